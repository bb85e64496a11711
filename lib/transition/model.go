package transition

import (
	"errors"
	"fmt"
	"io"

	"treegraft/internal/base/choice"
	"treegraft/internal/linear/feature"
	"treegraft/internal/linear/weights"
	"treegraft/internal/model"
	"treegraft/lib/parser"
)

const kind = "fmalt"

// maxBeam is the widest beam.
const maxBeam = 256

// System is a parsing algorithm. Models store its number.
type System int

// The systems.
const (
	ArcHybrid System = iota
	ArcEager
	ArcStandard
	EasyFirst
)

var systemNames = []string{"arc-hybrid", "arc-eager", "arc-standard", "easy-first"}

// UnmarshalText accepts arc-hybrid, arc-eager, arc-standard and easy-first.
func (s *System) UnmarshalText(text []byte) error {
	return choice.Set(s, text, ArcHybrid, systemNames...)
}

// moves is nil for EasyFirst, which has no stack.
func (s System) moves() system {
	switch s {
	case ArcHybrid:
		return arcHybrid{}
	case ArcEager:
		return arcEager{}
	case ArcStandard:
		return arcStandard{}
	}
	return nil
}

func (s System) layout() *feature.Layout {
	if s == EasyFirst {
		return &easyLayout
	}
	return &stackLayout
}

// Options are a parser.Method.
type Options struct {
	System System
	// Omit trains on the static oracle's moves alone, leaving out those that would attach a fragment.
	// Otherwise the parser explores, and only known arcs have a cost. Greedy ArcStandard always omits.
	Omit bool
	// Beam over 1 trains and parses with that many hypotheses.
	Beam int
	// Contiguous makes EasyFirst plain GNPPA, which never looks past a word whose head is unknown.
	Contiguous bool
}

// Validate refuses options that do not go together.
func (o Options) Validate() error {
	switch {
	case o.Beam < 0 || o.Beam > maxBeam:
		return fmt.Errorf("the beam must be from 1 to %d", maxBeam)
	case o.Beam > 1 && o.System == EasyFirst:
		return errors.New("easy-first has no beam")
	case o.Beam > 1 && o.Omit:
		return errors.New("a beam learns from whole sequences of moves, so it cannot omit some")
	case o.Contiguous && o.System != EasyFirst:
		return errors.New("GNPPA is a form of easy-first")
	}
	return nil
}

// Projective implements parser.Method.
func (Options) Projective() bool { return true }

// DefaultEpochs implements parser.Method.
func (Options) DefaultEpochs() int { return 10 }

type attacher struct {
	system    System
	beam      int
	templates *feature.Templates
	weights   weights.Scorer
	// lexical and unlexical are the templates again, parted by whether they have one of the lexicalAtoms.
	lexical, unlexical *feature.Templates
}

func (a *attacher) setTemplates(templates *feature.Templates) {
	a.templates = templates
	a.lexical, a.unlexical = a.system.layout().Split(templates, lexicalAtoms...)
}

func (*attacher) Kind() string     { return kind }
func (*attacher) Projective() bool { return true }

func (a *attacher) NewDecoder() parser.Decoder {
	switch {
	case a.system == EasyFirst:
		return newEasy(a)
	case a.beam > 1:
		return &beam{greedy: newGreedy(a)}
	}
	return newGreedy(a)
}

// String names the method, for the model's description.
func (a *attacher) String() string {
	method := "transition-based, " + systemNames[a.system]
	if a.beam > 1 {
		method += fmt.Sprintf(", beam %d", a.beam)
	}
	return method
}

func (a *attacher) Encode(e *model.Encoder) {
	e.Int(int(a.system))
	e.Int(a.beam)
	a.templates.Encode(e)
	a.weights.(*weights.Table).Encode(e)
}

// Load reads a model. A beam other than 0 replaces the one that it was trained with.
func Load(r io.Reader, beam int) (*parser.Model, error) {
	a := new(attacher)
	m, err := parser.Load(r, kind, func(d *model.Decoder) parser.Attacher {
		a.system = System(d.Int(int(EasyFirst)))
		a.beam = d.Int(maxBeam)
		a.setTemplates(a.system.layout().Decode(d))
		a.weights = weights.Decode(d, int(moves))
		return a
	})
	if err != nil || beam == 0 {
		return m, err
	}
	a.beam = beam
	return m, Options{System: a.system, Beam: beam}.Validate()
}
