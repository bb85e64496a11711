package main

import (
	"errors"

	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
	"treegraft/lib/tagger"
)

type words struct {
	Files []string `arg:"" optional:"" help:"Tagged CoNLL files (default: standard input)."`
	cli.Output
	Number int  `short:"n" default:"100" placeholder:"N" help:"How many words to list (default: 100)."`
	BOM    bool `help:"Start with a byte-order mark, by which Excel knows UTF-8."`
	cli.Input
}

func (*words) Examples() string {
	return `
ftag words -n 100 --no-clobber -o words.tsv tagged.conll
ftag train --words words.tsv -m de.tagger projected.conll`
}

func (w *words) Validate() error {
	if w.Number < 1 {
		return errors.New("-n must be at least 1")
	}
	return nil
}

func (w *words) Run(env *cli.Env) error {
	in, err := env.OpenWords(w.Sentences(), w.Files...)
	if err != nil {
		return err
	}
	var counter tagger.WordCounter
	tagged := false
	err = readAll(env, in, func(s *conll.Sentence) {
		counter.Add(s)
		tagged = tagged || tagger.HasTags(s)
	})
	if err != nil {
		return err
	}
	lines := counter.Lines(w.Number)
	if len(lines) > 0 && !tagged {
		whole := stream.Position{File: in.Position().File}
		env.Warn(whole.Errorf("no word has a tag, so the list has none to correct; ftag tag guesses them"))
	}
	out, err := w.Create(env)
	if err != nil {
		return err
	}
	for i, line := range lines {
		if i == 0 && w.BOM {
			line = append([]byte("\ufeff"), line...)
		}
		if err := env.Emit(out, line); err != nil {
			return err
		}
	}
	return nil
}
