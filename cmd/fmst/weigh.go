package main

import (
	"errors"
	"fmt"
	"slices"

	"treegraft/internal/syntax/voting"
	"treegraft/lib/cli"
)

type weigh struct {
	Files []string `arg:"" help:"Projections onto the same sentences."`
	cli.Output
	Name []string `sep:"none" placeholder:"NAME" help:"What the table calls a file, once for each (default: its own name)."`
}

func (w *weigh) Validate() error {
	if len(w.Files) < 2 {
		return errors.New("give at least two files")
	}
	if len(w.Name) > 0 && len(w.Name) != len(w.Files) {
		return fmt.Errorf("--name is given %d times for %d files", len(w.Name), len(w.Files))
	}
	if slices.Contains(w.Name, "") {
		return errors.New("a --name is empty")
	}
	return nil
}

func (w *weigh) Run(env *cli.Env) error {
	read, err := env.OpenAnalyses(w.Files)
	if err != nil {
		return err
	}
	names := w.Name
	if len(names) == 0 {
		names = w.Files
	}
	tally := voting.NewTally(names)
	filter := cli.Filter[cli.Analyses]{
		Read: read,
		Prepare: func(a *cli.Analyses) error {
			if err := a.Prepare(); err != nil {
				return err
			}
			return sameWords(a)
		},
		Keep: func(a *cli.Analyses, _ []byte) error {
			tally.Add(a.Sentences)
			return nil
		},
	}
	if err := filter.Run(env, cli.Range{}, nil); err != nil {
		return err
	}
	return w.Print(env, tally.Table().Append(nil))
}
