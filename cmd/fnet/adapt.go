package main

import (
	"errors"

	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/neural"
	"treegraft/lib/stream"
)

type adapt struct {
	Files []string `arg:"" optional:"" help:"Tokenized text or CoNLL files, all in one language (default: standard input)."`
	modelFlags
	Output       string `short:"o" output:"" required:"" placeholder:"MODEL" help:"The model to write."`
	MaxSentences int    `default:"1000" placeholder:"N" help:"Read a random sample of this many sentences (default: 1000)."`
}

func (a *adapt) Validate() error {
	if a.MaxSentences < 1 {
		return errors.New("--max-sentences must be at least 1")
	}
	return nil
}

func (a *adapt) Run(env *cli.Env) error {
	in, err := env.OpenWords(conll.Detect, a.Files...)
	if err != nil {
		return err
	}
	teacher, err := a.load(env)
	if err != nil {
		return err
	}
	out, err := env.CreateModel(a.Output)
	if err != nil {
		return err
	}
	var corpus neural.Corpus
	sample := cli.Training{MaxSentences: &a.MaxSentences}
	if err := sample.Read(env, in, acceptAny, corpus.AddText); err != nil {
		return err
	}
	m, err := teacher.Adapt(&corpus, neural.Options{Jobs: env.Jobs, Log: env.Logf, Encoding: progress(env, "encoding")})
	if err != nil {
		return stream.Position{File: stream.DisplayName(a.Model)}.Fatalf("%w", err)
	}
	env.Notef("%s", m.Summary)
	return m.Save(out)
}
