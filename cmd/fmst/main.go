// Fmst is the accurate parser. It learns from fragments, completes them, and merges analyses.
package main

import (
	"errors"
	"os"

	"treegraft/lib/cli"
	"treegraft/lib/graph"
)

type grammar struct {
	Train train `cmd:"" help:"Train a model on trees or fragments."`
	Parse parse `cmd:"" help:"Parse tagged sentences, or complete fragments."`
	Vote  vote  `cmd:"" help:"Merge several analyses of the same sentences."`
	Weigh weigh `cmd:"" help:"Find weights for a vote among projections from several sources."`
	Match match `cmd:"" help:"Carry tags and arcs over to the same text, cut into other sentences."`
	cli.Flags
}

func (*grammar) Examples() string {
	return `
fragfilter --min-attached 0.6 projected.conll | fmst train --noisy --epochs 3 -m de.model
fmst parse -m de.model --keep-arcs projected.conll > completed.conll
fmst vote --weights 2,1,1 fmst.conll fmalt.conll projected.conll | uas gold.conll
fmst weigh from-en.conll from-es.conll from-fr.conll > weights.tsv
fmst match --onto from-en.conll from-es-bible.conll > from-es.conll`
}

type train struct {
	cli.Train
	Order     int    `enum:"1,2" default:"2" placeholder:"1|2" help:"Score arcs alone, or with siblings and grandparents (default: 2)."`
	Decoder   string `enum:"eisner,cle" default:"eisner" placeholder:"eisner|cle" help:"Projective with lifting (default), or non-projective."`
	K         int    `name:"k" default:"1" placeholder:"N" help:"Trees in each MIRA update (default: 1)."`
	Fragments string `enum:"complete,omit" default:"complete" placeholder:"complete|omit" help:"Learn toward the best tree that has the known arcs (default), or count only words whose head is known."`
	Noisy     bool   `help:"The known arcs are often wrong, as projected ones are: take smaller steps, and let the model overrule some."`
}

func (t *train) options() graph.Options {
	return graph.Options{
		FirstOrder:    t.Order == 1,
		NonProjective: t.Decoder == "cle",
		K:             t.K,
		Omit:          t.Fragments == "omit",
		Noisy:         t.Noisy,
	}
}

func (t *train) Validate() error {
	if t.K < 1 {
		return errors.New("--k must be at least 1")
	}
	return errors.Join(t.Training.Validate(), t.options().Validate())
}

func (t *train) Run(env *cli.Env) error {
	options := t.options()
	if options.NonProjective {
		env.Unused("with --decoder cle, which lifts no arcs", "--marking")
	}
	if options.Noisy && options.Omit {
		env.Warn(errors.New("with --fragments omit, --noisy only takes smaller steps, and overrules no known arc"))
	}
	return t.Train.Train(env, options)
}

type parse struct {
	cli.Parse
	MinConfidence float64 `placeholder:"SHARE" help:"Leave as FRAG the arcs with a lower confidence than this, from 0 to 1."`
}

func (p *parse) Validate() error {
	if !(p.MinConfidence >= 0 && p.MinConfidence <= 1) {
		return errors.New("--min-confidence takes a share from 0 to 1")
	}
	return nil
}

func (p *parse) Run(env *cli.Env) error { return p.Parse.Parse(env, graph.Load, p.MinConfidence) }

func main() {
	const description = "An accurate graph-based parser that learns from incomplete trees."
	os.Exit(cli.Main("fmst", description, new(grammar), os.Args[1:]))
}
