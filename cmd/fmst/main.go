// Fmst is the accurate parser. It learns from fragments, completes them, and merges analyses.
package main

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"treegraft/lib/cli"
	"treegraft/lib/eval"
	"treegraft/lib/graph"
)

type grammar struct {
	Train train `cmd:"" help:"Train a model on trees or fragments."`
	Parse parse `cmd:"" help:"Parse tagged sentences, or complete fragments."`
	Vote  vote  `cmd:"" help:"Merge several analyses of the same sentences."`
	cli.Flags
}

func (*grammar) Examples() string {
	return `
fragfilter --min-attached 0.6 projected.conll | fmst train --noisy --epochs 3 -m de.model
fmst parse -m de.model --keep-arcs projected.conll > completed.conll
fmst vote --weights 2,1,1 fmst.conll fmalt.conll projected.conll | uas gold.conll`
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
	return graph.Options{FirstOrder: t.Order == 1, NonProjective: t.Decoder == "cle", K: t.K, Omit: t.Fragments == "omit", Noisy: t.Noisy}
}

func (t *train) Validate() error {
	if t.K < 1 {
		return errors.New("--k must be at least 1")
	}
	return errors.Join(t.Training.Validate(), t.options().Validate())
}

func (t *train) Run(env *cli.Env) error { return t.Train.Train(env, t.options()) }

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

type vote struct {
	Files []string `arg:"" help:"Analyses of the same sentences. The first gives the other columns, and wins ties."`
	cli.Streaming
	Weights  []float64 `placeholder:"W" help:"The weight of each file's vote (default: 1 each)."`
	MinVotes float64   `placeholder:"N" help:"Leave as FRAG the arcs with fewer votes, or less weight, than this."`
}

func (v *vote) Validate() error {
	if len(v.Weights) > 0 && len(v.Weights) != len(v.Files) {
		return fmt.Errorf("--weights has %d numbers for %d files", len(v.Weights), len(v.Files))
	}
	if slices.ContainsFunc(append([]float64{v.MinVotes}, v.Weights...), func(w float64) bool { return !(w >= 0 && w < 1e12) }) {
		return errors.New("--weights and --min-votes take numbers from 0 up")
	}
	return nil
}

func (v *vote) Run(env *cli.Env) error {
	read, err := env.OpenAnalyses(v.Files)
	if err != nil {
		return err
	}
	out, err := v.Create(env)
	if err != nil {
		return err
	}
	ballot := graph.Ballot{Weights: v.Weights, MinVotes: v.MinVotes}
	merge := func(dst []byte, a *cli.Analyses, n int) ([]byte, error) {
		for i := range a.Sentences {
			if err := eval.SameWords(&a.Sentences[0], &a.Sentences[i], n); err != nil {
				return dst, err
			}
		}
		ballot.Vote(a.Sentences)
		return a.Sentences[0].Append(dst), nil
	}
	return cli.Filter[cli.Analyses]{
		Read:    read,
		Prepare: (*cli.Analyses).Prepare,
		Worker:  func() func([]byte, *cli.Analyses, int) ([]byte, error) { return merge },
		Filler:  func(dst []byte, a *cli.Analyses) []byte { return cli.Unattached(dst, &a.Sentences[0]) },
	}.Run(env, v.Range, out)
}

func main() {
	os.Exit(cli.Main("fmst", "An accurate graph-based parser that learns from incomplete trees.", new(grammar), os.Args[1:]))
}
