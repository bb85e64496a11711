package main

import (
	"errors"

	"treegraft/internal/base/files"
	"treegraft/internal/syntax/corrections"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/neural"
	"treegraft/lib/scheme"
	"treegraft/lib/stream"
)

type pick struct {
	Files []string `arg:"" optional:"" help:"Tokenized text or CoNLL files (default: standard input)."`
	modelFlags
	cli.Output
	Number       int      `short:"n" default:"50" placeholder:"N" help:"How many sentences to pick (default: 50)."`
	Except       []string `sep:"none" placeholder:"FILE" help:"Pass over the sentences of this file, such as those already corrected. May be repeated."`
	MaxSentences int      `default:"20000" placeholder:"N" help:"Choose among a random sample of this many sentences (default: 20000)."`
	cli.Input
}

func (p *pick) Validate() error {
	if p.Number < 1 || p.MaxSentences < 1 {
		return errors.New("-n and --max-sentences must be at least 1")
	}
	return nil
}

func (p *pick) Run(env *cli.Env) error {
	for _, name := range p.Except {
		if files.Same(name, p.Output.Output) {
			return cli.Usagef("-o names %s, whose corrections would be lost; give the new sentences a file of their own", name)
		}
	}
	in, err := env.OpenWords(p.Sentences(), p.Files...)
	if err != nil {
		return err
	}
	m, err := p.load(env)
	if err != nil {
		return err
	}
	out, err := p.Create(env)
	if err != nil {
		return err
	}
	var pool neural.Pool
	var offered corrections.Set
	for _, name := range p.Except {
		err := env.ReadAll(conll.Detect, []string{name}, func(s *conll.Sentence) error {
			pool.Exclude(s)
			offered.Add(s)
			return nil
		})
		if err != nil {
			return err
		}
	}
	sample := cli.Training{MaxSentences: new(max(p.MaxSentences, p.Number))}
	if err := sample.Read(env, in, acceptAny, pool.Add); err != nil {
		return err
	}
	picked := pool.Pick(m, p.Number, env.Jobs)
	if err := pool.Err(); err != nil {
		return stream.Position{File: p.Model}.Fatalf("%w", err)
	}
	if len(picked) == 0 {
		return in.Position().Fatalf("there is nothing to pick; give some text that is not yet corrected")
	}
	if len(picked) < p.Number {
		env.Warn(in.Position().Errorf("there are only %d different sentences to pick", len(picked)))
	}
	var file scheme.Treebank
	for i, s := range picked {
		offered.AddWithOwnID(s)
		corrections.DropCopiedTags(s)
		scheme.ToCoNLLU(s, i+1)
		file.Add(s)
		corrections.Stamp(s)
		if err := env.Emit(out, s.Append(nil)); err != nil {
			return err
		}
	}
	return nil
}

func acceptAny(*conll.Sentence) error { return nil }
