package main

import (
	"errors"
	"fmt"
	"slices"

	"treegraft/internal/syntax/voting"
	"treegraft/lib/cli"
	"treegraft/lib/eval"
	"treegraft/lib/graph"
)

type vote struct {
	Files []string `arg:"" help:"Analyses of the same sentences. The first gives the other columns, and wins ties."`
	cli.Streaming
	Weights  []float64 `placeholder:"W" help:"The weight of each file's vote (default: 1 each)."`
	Table    string    `placeholder:"FILE" help:"Weights for each file and each kind of arc and tag, as fmst weigh writes them. They multiply --weights."`
	MinVotes float64   `placeholder:"N" help:"Leave as FRAG the arcs with fewer votes, or less weight, than this."`
	MinShare float64   `placeholder:"SHARE" help:"Leave unknown the arcs and tags with less than this share of the weight of the files that vote on the sentence."`
}

// maxWeight keeps the sums of weights finite and precise.
const maxWeight = 1e12

// outOfRange is true of NaN too.
func outOfRange(weight float64) bool { return !(weight >= 0 && weight < maxWeight) }

func (v *vote) Validate() error {
	if len(v.Weights) > 0 && len(v.Weights) != len(v.Files) {
		return fmt.Errorf("--weights has %d numbers for %d files", len(v.Weights), len(v.Files))
	}
	if !(v.MinShare >= 0 && v.MinShare <= 1) {
		return errors.New("--min-share takes a share from 0 to 1")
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
	case v.Table == "" && v.MinVotes > total*(1+rounding):
		env.Warn(fmt.Errorf("--min-votes is over the total weight of %g, so every arc becomes FRAG; lower it", total))
	}
}

func (v *vote) ballot(env *cli.Env) (graph.Ballot, error) {
	ballot := graph.Ballot{Weights: v.Weights, MinVotes: v.MinVotes, MinShare: v.MinShare}
	v.warnOfUselessWeights(env)
	if v.Table == "" {
		return ballot, nil
	}
	in, err := env.Open(v.Table)
	if err != nil {
		return ballot, err
	}
	table, err := voting.ReadTable(in)
	if err != nil {
		return ballot, err
	}
	if len(table.Names) != len(v.Files) {
		return ballot, fmt.Errorf("%s has weights for %d files, not %d", v.Table, len(table.Names), len(v.Files))
	}
	ballot.ArcWeight, ballot.TagWeight = table.Arcs.Of, table.Tags.Of
	return ballot, nil
}

// sameWords returns an error unless all the analyses are of one sentence.
func sameWords(a *cli.Analyses) error {
	for i := range a.Sentences {
		if err := eval.SameWords(&a.Sentences[0], &a.Sentences[i], a.N); err != nil {
			return err
		}
	}
	return nil
}

func (v *vote) Run(env *cli.Env) error {
	ballot, err := v.ballot(env)
	if err != nil {
		return err
	}
	read, trailer, err := env.OpenAnalysesWithTrailer(v.Files)
	if err != nil {
		return err
	}
	out, err := v.Create(env)
	if err != nil {
		return err
	}
	merge := func(dst []byte, a *cli.Analyses, _ int) ([]byte, error) {
		if err := sameWords(a); err != nil {
			return dst, err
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
