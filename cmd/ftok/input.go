package main

import (
	"os"
	"slices"

	"treegraft/internal/tools/splitting"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// input is the flags that say what to read.
type input struct {
	Files []string `arg:"" optional:"" help:"Text files (default: standard input)."`
	cli.Bitext
	Side string `enum:",source,target" default:"" placeholder:"source|target" help:"The side of the bitext to take."`
	cli.Input

	countsCharacters bool // the lines are to know their offsets
}

// open returns either sentences of CoNLL or lines of text. Unless takesCoNLL is set, CoNLL is an error.
func (c *input) open(env *cli.Env, takesCoNLL bool) (*conll.Reader, splitting.Lines, error) {
	if c.Bitext.Bitext != "" {
		lines, err := c.openSide(env)
		return nil, lines, err
	}
	c.WarnUnused(env)
	env.Unused("without --bitext", "--side")
	in, err := env.Open(c.Files...)
	if err != nil {
		return nil, nil, err
	}
	if c.countsCharacters {
		in.CountCharacters()
	}
	format := c.Sentences()
	if format == conll.Detect {
		format, err = conll.DetectFormat(in)
		if err != nil {
			return nil, nil, err
		}
	}
	if format == conll.Text {
		return nil, splitting.TextLines(in, c.Sentences() == conll.Text), nil
	}
	if !takesCoNLL {
		return nil, nil, stream.Position{File: in.Position().File}.Fatalf(
			"this is CoNLL, which is split already; give --tokenize auto to pass it through")
	}
	sentences := conll.NewReader(in)
	sentences.IgnoreHeads = true
	return sentences, nil, nil
}

func (c *input) openSide(env *cli.Env) (splitting.Lines, error) {
	if len(c.Files) > 0 || c.Side == "" {
		return nil, cli.Usagef("--bitext takes the place of the text files, and needs --side source or --side target")
	}
	env.Unused("with --bitext", "--input-format")
	pairs, err := c.Bitext.Open(env)
	return splitting.SideLines(pairs, c.Side == "target"), err
}

// mayStall reports whether any input is a pipe or a device.
func (c *input) mayStall() bool {
	names := c.Files
	if len(names) == 0 {
		names = []string{c.Bitext.Bitext}
	}
	return slices.ContainsFunc(names, func(name string) bool {
		info, err := os.Stat(name)
		if name == "" || name == "-" {
			info, err = os.Stdin.Stat()
		}
		return err != nil || !info.Mode().IsRegular()
	})
}

type detect struct {
	input
	cli.Output
}

func (c *detect) Run(env *cli.Env) error {
	sentences, lines, err := c.open(env, true)
	if err != nil {
		return err
	}
	if sentences != nil {
		return c.Print(env, []byte("conll\n"))
	}
	found, err := splitting.Survey(lines, env.Skips)
	if err != nil {
		return err
	}
	env.Notef("judged from the first %d lines of text", found.Lines())
	switch {
	case found.Lines() == 0:
		return c.Print(env, []byte("empty\n"))
	case found.Tokenized():
		return c.Print(env, []byte("tokenized\n"))
	}
	return c.Print(env, []byte("raw\n"))
}
