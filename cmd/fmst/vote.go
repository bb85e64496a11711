package main

import (
	"errors"
	"fmt"
	"slices"

	"treegraft/lib/cli"
	"treegraft/lib/eval"
	"treegraft/lib/graph"
)

type vote struct {
	Files []string `arg:"" help:"Analyses of the same sentences. The first gives the other columns, and wins ties."`
	cli.Streaming
	Weights  []float64 `placeholder:"W" help:"The weight of each file's vote (default: 1 each)."`
	MinVotes float64   `placeholder:"N" help:"Leave as FRAG the arcs with fewer votes, or less weight, than this."`
}

// maxWeight keeps the sums of weights finite and precise.
const maxWeight = 1e12

// outOfRange is true of NaN too.
func outOfRange(weight float64) bool { return !(weight >= 0 && weight < maxWeight) }

func (v *vote) Validate() error {
	if len(v.Weights) > 0 && len(v.Weights) != len(v.Files) {
		return fmt.Errorf("--weights has %d numbers for %d files", len(v.Weights), len(v.Files))
	}
	if outOfRange(v.MinVotes) || slices.ContainsFunc(v.Weights, outOfRange) {
		return errors.New("--weights and --min-votes take numbers from 0 up")
	}
	return nil
}

// warnOfUselessWeights speaks up where no arc can win on its votes.
func (v *vote) warnOfUselessWeights(env *cli.Env) {
	total := 0.0
	for _, weight := range v.Weights {
		total += weight
	}
	if len(v.Weights) == 0 {
		total = float64(len(v.Files))
	}
	const rounding = 1e-9
	switch {
	case total == 0:
		env.Warn(errors.New("all the --weights are 0, so no vote counts; give some file a weight"))
	case v.MinVotes > total*(1+rounding):
		env.Warn(fmt.Errorf("--min-votes is over the total weight of %g, so every arc becomes FRAG; lower it", total))
	}
}

func (v *vote) Run(env *cli.Env) error {
	v.warnOfUselessWeights(env)
	read, trailer, err := env.OpenAnalysesWithTrailer(v.Files)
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
	filter := cli.Filter[cli.Analyses]{
		Read:    read,
		Prepare: (*cli.Analyses).Prepare,
		Worker:  func() func([]byte, *cli.Analyses, int) ([]byte, error) { return merge },
		Filler:  func(dst []byte, a *cli.Analyses) []byte { return cli.Unattached(dst, &a.Sentences[0]) },
	}
	if err := filter.Run(env, v.Range, out); err != nil {
		return err
	}
	_, err = out.Write(trailer())
	return err
}
