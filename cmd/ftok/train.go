package main

import (
	"io"

	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
	"treegraft/lib/tokenizer"
)

type train struct {
	cli.Training
	Text []string `sep:"none" placeholder:"FILE" help:"Raw text to learn from too; may be repeated. With no treebank named, it is all that is read."`
	cli.Input
}

func (c *train) Run(env *cli.Env) error {
	var corpus tokenizer.Corpus
	var trees *conll.Reader
	var text *conll.TextReader
	var position stream.Position
	var err error
	// All inputs are opened before any is read, in case one process writes them.
	if len(c.Text) > 0 {
		text, err = env.OpenRawText(c.Text...)
		if err != nil {
			return err
		}
		text.AnyShape = c.Sentences() == conll.Text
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
	out, err := env.Create(c.Model, stream.ByName)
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
		if err := readText(env, advised{text}, &corpus); err != nil {
			return err
		}
	}
	options := tokenizer.Options{Epochs: c.EpochsOrZero(), Seed: env.Seed, Log: env.Logf}
	options.Warn = func(doubt error) { env.Warn(position.Errorf("%w", doubt)) }
	m, err := tokenizer.Train(&corpus, options)
	if err != nil {
		return position.Fatalf("%w", err)
	}
	return m.Save(out)
}

func readText(env *cli.Env, lines tokenizer.Lines, corpus *tokenizer.Corpus) error {
	isFull := false
	filter := cli.Filter[struct{}]{Read: func(*struct{}) (int, error) {
		line, err := lines.Line()
		if err == nil && !corpus.AddText(string(line)) {
			isFull = true
			return 0, io.EOF
		}
		return 0, err
	}}
	err := filter.Run(env, cli.Range{}, nil)
	if err == nil && isFull {
		env.Notef("only the first %d MiB of raw text are used", tokenizer.MaxText>>20)
	}
	return err
}
