// Fmalt is the fast parser. It learns from incomplete trees.
package main

import (
	"errors"
	"io"
	"os"

	"treegraft/lib/cli"
	"treegraft/lib/parser"
	"treegraft/lib/transition"
)

type grammar struct {
	Train train `cmd:"" help:"Train a model on trees or fragments."`
	Parse parse `cmd:"" help:"Parse tagged sentences."`
	cli.Flags
}

func (*grammar) Examples() string {
	return `
fragfilter --min-attached 0.6 projected.conll | fmalt train -m de.model
fmalt train -m en.model --system arc-eager --beam 8 --dev dev.conll train.conll.zst
fmalt parse -m de.model test.conll | uas test.conll`
}

type train struct {
	cli.Train
	System    transition.System `placeholder:"arc-hybrid|arc-eager|arc-standard|easy-first" help:"The parsing algorithm (default: arc-hybrid)."`
	Fragments string            `enum:",oracle,omit" default:"" placeholder:"oracle|omit" help:"Learn with a dynamic oracle in which only known arcs count (default, where the system has one), or omit the moves that attach fragments."`
	Beam      int               `default:"1" placeholder:"N" help:"Train and parse with this many hypotheses (default: 1)."`
	GNPPA     bool              `name:"gnppa" help:"For easy-first: plain GNPPA, which learns no arc that passes over an unattached word."`
}

func (t *train) options() transition.Options {
	return transition.Options{System: t.System, Omit: t.Fragments == "omit", Beam: t.Beam, Contiguous: t.GNPPA}
}

func (t *train) Validate() error {
	hasDynamicOracle := t.System == transition.ArcHybrid || t.System == transition.ArcEager
	if t.Fragments == "oracle" && !hasDynamicOracle {
		return errors.New("only arc-hybrid and arc-eager have a dynamic oracle; leave out --fragments")
	}
	if t.Beam < 1 {
		return errors.New("--beam must be at least 1")
	}
	return errors.Join(t.Training.Validate(), t.options().Validate())
}

func (t *train) Run(env *cli.Env) error {
	switch {
	case t.System == transition.EasyFirst:
		env.Unused("with --system easy-first, which has its own way to learn from fragments", "--fragments")
	case t.Beam > 1:
		env.Unused("with --beam, which has its own way to learn from fragments", "--fragments")
	}
	return t.Train.Train(env, t.options())
}

type parse struct {
	cli.Parse
	Beam int `placeholder:"N" help:"Parse with this many hypotheses (default: as in training)."`
}

func (p *parse) Validate() error { return transition.Options{Beam: p.Beam}.Validate() }

func (p *parse) Run(env *cli.Env) error {
	if p.Beam == 0 {
		env.Unused("when it is 0; the model's own beam is used", "--beam")
	}
	load := func(r io.Reader) (*parser.Model, error) { return transition.Load(r, p.Beam) }
	return p.Parse.Parse(env, load, 0)
}

func main() {
	const description = "A fast transition-based parser that learns from incomplete trees."
	os.Exit(cli.Main("fmalt", description, new(grammar), os.Args[1:]))
}
