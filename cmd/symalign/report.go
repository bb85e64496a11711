package main

import (
	"fmt"

	"treegraft/lib/aligner"
	"treegraft/lib/cli"
	"treegraft/lib/stream"
)

// reportFlags are align's flags about whether the two sides are translations.
type reportFlags struct {
	Report        string `placeholder:"FILE" help:"Write each pair's score here; translations score near 1."`
	DropUnrelated bool   `help:"Unlink stretches that are not translations, or stop if they are most pairs."`
	Force         bool   `help:"With --drop-unrelated, keep all links instead of stopping."`
}

// warnUnused also switches off what cannot be done.
func (f *reportFlags) warnUnused(env *cli.Env, streaming bool) {
	if streaming {
		env.Unused("with -m, which writes each pair's links before it has seen the next", "--drop-unrelated", "--force")
		f.DropUnrelated = false
	} else if !f.DropUnrelated {
		env.Unused("without --drop-unrelated", "--force")
	}
}

// review warns of the stretches that w found, and returns those that are to get no links.
func (f *reportFlags) review(env *cli.Env, w *aligner.Watch) ([]aligner.Stretch, error) {
	stretches, bad := w.Stretches(), 0
	for _, s := range stretches {
		env.Warn(s.Err())
		bad += s.Pairs
	}
	mostAreBad := 2*bad > w.Pairs()
	switch {
	case !f.DropUnrelated, mostAreBad && f.Force:
		return nil, nil
	case mostAreBad:
		return nil, stretches[0].Position.Fatalf(
			"%d of %d pairs do not seem to be translations; mend the corpus, or give --force to use them all the same",
			bad, w.Pairs())
	}
	return stretches, nil
}

func writeScore(out *stream.Writer, fit aligner.Fit) error {
	_, err := fmt.Fprintf(out, "%.3f\n", fit.Score)
	return err
}
