package graph

import (
	"fmt"
	"io"

	"treegraft/internal/linear/weights"
	"treegraft/internal/model"
	"treegraft/lib/parser"
)

const kind = "fmst"

// maxK is the most trees that one update can use.
const maxK = 64

// Options are a parser.Method. The zero value is the default.
type Options struct {
	// FirstOrder scores arcs alone, without siblings and grandparents.
	FirstOrder bool
	// NonProjective decodes with Chu-Liu-Edmonds, or at second order by hill climbing, in place of Eisner's algorithm.
	NonProjective bool
	// K is the number of trees in each MIRA update; 0 means 1.
	K int
	// Omit is the thesis's rule: score and loss count only words whose head is
	// known. Otherwise the target is the best tree that contains the known arcs.
	Omit bool
	// Noisy is for known arcs that are often wrong, as projected ones are. Steps are
	// smaller, and the target may drop a known arc that the model scores well below another.
	// With Omit there is no such target, and only the steps change.
	Noisy bool
}

// Validate refuses a K out of range.
func (o Options) Validate() error {
	if o.K < 0 || o.K > maxK {
		return fmt.Errorf("k must be from 1 to %d", maxK)
	}
	return nil
}

// Projective implements parser.Method.
func (o Options) Projective() bool { return !o.NonProjective }

// DefaultEpochs implements parser.Method.
func (Options) DefaultEpochs() int { return 12 }

type attacher struct {
	Options
	templates
	pruner  *weights.Table
	weights weights.Scorer
}

func (*attacher) Kind() string                 { return kind }
func (a *attacher) NewDecoder() parser.Decoder { return newDecoder(a) }

// String names the method, for the model's description.
func (a *attacher) String() string {
	order, trees := "second-order", "projective"
	if a.FirstOrder {
		order = "first-order"
	}
	if a.NonProjective {
		trees = "non-projective"
	}
	return "graph-based, " + order + ", " + trees
}

func (a *attacher) Encode(e *model.Encoder) {
	e.Bool(a.FirstOrder)
	e.Bool(a.NonProjective)
	a.templates.encode(e)
	a.pruner.Encode(e)
	a.weights.(*weights.Table).Encode(e)
}

// Load reads a model.
func Load(r io.Reader) (*parser.Model, error) {
	return parser.Load(r, kind, func(d *model.Decoder) parser.Attacher {
		a := new(attacher)
		a.FirstOrder = d.Bool()
		a.NonProjective = d.Bool()
		for kind := range a.templates {
			a.templates[kind] = layout.Decode(d)
		}
		a.pruner = weights.Decode(d, spans)
		a.weights = weights.Decode(d, spans)
		return a
	})
}
