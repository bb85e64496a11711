package main

import (
	"treegraft/internal/tools/splitting"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
	"treegraft/lib/tokenizer"
)

type train struct {
	cli.Training
	Text []string `sep:"none" placeholder:"FILE" help:"Raw text to learn from too; may be repeated. With no treebank named, it is all that is read."`
	From string   `placeholder:"MODEL" help:"Fine-tune this model on the treebank, instead of starting anew."`
	declarations
	cli.Input
}

func (c *train) Run(env *cli.Env) error {
	if c.From != "" && len(c.Text) > 0 {
		return cli.Usagef("--from keeps what that model learnt from raw text; to learn from --text, train a new one")
	}
	var corpus tokenizer.Corpus
	var trees *conll.Reader
	var text splitting.Lines
	var position stream.Position
	var err error
	// All inputs are opened before any is read, in case one process writes them.
	if len(c.Text) > 0 {
		in, err := env.Open(c.Text...)
		if err != nil {
			return err
		}
		text = splitting.TextLines(in, c.Sentences() == conll.Text)
		position.File = text.Position().File
	} else {
		env.Unused("without --text", "--input-format")
	}
	if len(c.Files) > 0 || text == nil {
		trees, err = env.OpenWords(conll.CoNLL, c.Files...)
		if err != nil {
			return err
		}
		position.File = trees.Position().File
	} else {
		env.Unused("without a treebank", "--epochs", "--max-sentences")
	}
	options := tokenizer.Options{Epochs: c.EpochsOrZero(), Seed: env.Seed, Log: env.Logf}
	options.Warn = func(doubt error) { env.Warn(position.Errorf("%w", doubt)) }
	options.Declared, err = c.declarations.read(env)
	if err != nil {
		return err
	}
	if c.From != "" {
		options.From, err = cli.Load(env, c.From, tokenizer.Load)
		if err != nil {
			return err
		}
	}
	out, err := env.CreateModel(c.Model)
	if err != nil {
		return err
	}
	if trees != nil {
		acceptAll := func(*conll.Sentence) error { return nil }
		if err := c.Read(env, trees, acceptAll, corpus.Add); err != nil {
			return err
		}
	}
	if text != nil {
		if err := splitting.Gather(env, text, &corpus); err != nil {
			return err
		}
	}
	m, err := tokenizer.Train(&corpus, options)
	if err != nil {
		return position.Fatalf("%w", err)
	}
	return m.Save(out)
}
