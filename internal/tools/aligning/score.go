package aligning

import (
	"fmt"

	"treegraft/lib/align"
	"treegraft/lib/cli"
)

// Score compares links with gold ones.
type Score struct {
	Gold, Links string
	// OneBased says that the gold links count words from 1.
	OneBased bool
	// JSON and LikeAtools are other ways to print the figures.
	JSON, LikeAtools bool
	cli.Output
}

// Run prints the scores.
func (c *Score) Run(env *cli.Env) error {
	gold, err := env.OpenLinks(c.Gold, "")
	if err != nil {
		return err
	}
	links, err := env.OpenLinks(c.Links, "")
	if err != nil {
		return err
	}
	gold.OneBased, gold.Warn = c.OneBased, env.Warn
	var s align.Score
	z := align.Symmetrizer{Method: align.GrowDiagFinalAnd()}
	err = cli.Filter[[2]align.Pair]{
		Read: func(p *[2]align.Pair) (int, error) {
			steps := []cli.Step{
				{Err: gold.Read(&p[0]), At: gold},
				{Err: links.Read(&p[1]), At: links},
			}
			return len(p[0].Forward), cli.InStep(p[0].Number, steps...)
		},
		Keep: func(p *[2]align.Pair, _ []byte) error {
			s.Add(&p[0], z.Append(nil, &p[1]))
			return nil
		},
	}.Run(env, cli.Range{}, nil)
	if err != nil {
		return err
	}
	if s.Sure == 0 {
		return gold.Position().Fatalf("there is nothing to score; give a gold file with at least one sure link")
	}
	format := "precision %.2f\nrecall    %.2f\nF1        %.2f\nAER       %.2f\n"
	if c.JSON {
		format = `{"precision":%.2f,"recall":%.2f,"f1":%.2f,"aer":%.2f}` + "\n"
	} else if c.LikeAtools {
		return c.Print(env, fmt.Appendf(nil, "P: %.6g\nR: %.6g\nF: %.6g\n", s.Precision(), s.Recall(), s.F1()))
	}
	return c.Print(env, fmt.Appendf(nil, format, 100*s.Precision(), 100*s.Recall(), 100*s.F1(), 100*s.AER()))
}
