package main

import (
	"errors"

	"treegraft/internal/tools/judge"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/parser"
	"treegraft/lib/stream"
)

type judgeCommand struct {
	Files []string `arg:"" optional:"" help:"Tokenized text, or CoNLL with projected arcs, all in one language (default: standard input)."`
	modelFlags
	cli.Output
	MaxSentences int `default:"1000" placeholder:"N" help:"Read a random sample of this many sentences (default: 1000)."`
}

func (c *judgeCommand) Validate() error {
	if c.MaxSentences < 1 {
		return errors.New("--max-sentences must be at least 1")
	}
	return nil
}

func (c *judgeCommand) Run(env *cli.Env) error {
	in, err := env.OpenSentences(conll.Detect, c.Files...)
	if err != nil {
		return err
	}
	m, err := c.load(env)
	if err != nil {
		return err
	}
	var sentences []*conll.Sentence
	sample := cli.Training{MaxSentences: &c.MaxSentences}
	keep := func(s *conll.Sentence) { sentences = append(sentences, s.Clone()) }
	if err := sample.Read(env, in, parser.CheckLength, keep); err != nil {
		return err
	}
	evidence, err := judge.Gather(m, sentences, env.Jobs)
	if err != nil {
		return stream.Position{File: c.Model}.Fatalf("%w", err)
	}
	if evidence.Empty() {
		return in.Position().Fatalf("there is nothing to judge by; give some whole sentences")
	}
	return c.Print(env, evidence.Facts())
}
