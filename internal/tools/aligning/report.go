package aligning

import (
	"fmt"

	"treegraft/lib/aligner"
	"treegraft/lib/cli"
	"treegraft/lib/stream"
)

// Review says what to do about pairs that are not translations.
type Review struct {
	// Report names a file for each pair's score.
	Report string
	// DropUnrelated gives such stretches no links. If they are most pairs it stops, or with Force keeps all links.
	DropUnrelated, Force bool
}

// review warns of the stretches that w found, and returns those that are to get no links.
func (f *Review) review(env *cli.Env, w *aligner.Watch) ([]aligner.Stretch, error) {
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
