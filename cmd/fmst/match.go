package main

import (
	"fmt"

	"treegraft/internal/syntax/voting"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
)

type match struct {
	Files []string `arg:"" optional:"" help:"The analysis whose tags and arcs are carried over (default: standard input)."`
	cli.Output
	Onto string `required:"" placeholder:"FILE" help:"The sentences to write, as CoNLL. Their own tags and arcs are dropped."`
}

func (m *match) Run(env *cli.Env) error {
	var text voting.Text
	err := env.ReadAll(conll.CoNLL, m.Files, func(s *conll.Sentence) error {
		text.Add(s)
		return nil
	})
	if err != nil {
		return err
	}
	in, err := env.OpenSentences(conll.CoNLL, m.Onto)
	if err != nil {
		return err
	}
	out, err := m.Create(env)
	if err != nil {
		return err
	}
	words, found := 0, 0
	var record []byte
	// Where a sentence is found depends on the one before it, so this is done in order.
	filter := cli.Sentences(in)
	filter.Keep = func(s *conll.Sentence, _ []byte) error {
		found += text.CopyTo(s)
		words += len(s.Forms(nil))
		record = s.Append(record[:0])
		return env.Emit(out, record)
	}
	if err := filter.Run(env, cli.Range{}, nil); err != nil {
		return err
	}
	if found == 0 && words > 0 {
		env.Warn(fmt.Errorf("%s: none of its sentences is in the analysis, so no word gets a tag or a head", m.Onto))
	}
	env.Notef("found %d of %d words", found, words)
	_, err = out.Write(in.Trailer())
	return err
}
