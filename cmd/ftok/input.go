package main

import (
	"bytes"
	"errors"
	"io"

	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
	"treegraft/lib/tokenizer"
)

// input is the flags that say what to read.
type input struct {
	Files []string `arg:"" optional:"" help:"Text files (default: standard input)."`
	cli.Bitext
	Side string `enum:",source,target" default:"" placeholder:"source|target" help:"The side of the bitext to take."`
	cli.Input
}

// open returns either sentences of CoNLL or lines of text. Unless takesCoNLL is set, CoNLL is an error.
func (c *input) open(env *cli.Env, takesCoNLL bool) (*conll.Reader, tokenizer.Lines, error) {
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
	format := c.Sentences()
	if format == conll.Detect {
		format, err = conll.DetectFormat(in)
		if err != nil {
			return nil, nil, err
		}
	}
	if format == conll.Text {
		text := conll.NewTextReader(in)
		text.AnyShape = c.Sentences() == conll.Text
		return nil, text, nil
	}
	if !takesCoNLL {
		return nil, nil, stream.Position{File: in.Position().File}.Fatalf(
			"this is CoNLL, which is split already; give --tokenize auto to pass it through")
	}
	sentences := conll.NewReader(in)
	sentences.IgnoreHeads = true
	return sentences, nil, nil
}

func (c *input) openSide(env *cli.Env) (tokenizer.Lines, error) {
	if len(c.Files) > 0 || c.Side == "" {
		return nil, cli.Usagef("--bitext takes the place of the text files, and needs --side source or --side target")
	}
	env.Unused("with --bitext", "--input-format")
	pairs, err := c.Bitext.Open(env)
	return side{pairs, c.Side == "target"}, err
}

// A side is the lines of one language in a bitext.
type side struct {
	*conll.BitextReader
	isTarget bool
}

func (s side) Line() ([]byte, error) {
	source, target, err := s.ReadRaw()
	if s.isTarget {
		return []byte(target), err
	}
	return []byte(source), err
}

// advised gives the remedy that suits running text for a line that is too long.
type advised struct{ tokenizer.Lines }

func (a advised) Line() ([]byte, error) {
	line, err := a.Lines.Line()
	if errors.Is(err, stream.ErrLongLine) {
		const remedy = "break it into shorter lines, as fold -s does, and give --sentences"
		err = a.Position().Errorf("%w; %s", stream.ErrLongLine, remedy)
	}
	return line, err
}

// A replay is lines of which the first have been read already.
type replay struct {
	tokenizer.Lines
	held     []heldLine
	position stream.Position
}

type heldLine struct {
	text     []byte
	err      error
	position stream.Position
}

func (r *replay) Position() stream.Position { return r.position }

func (r *replay) Line() ([]byte, error) {
	if len(r.held) == 0 {
		line, err := r.Lines.Line()
		r.position = r.Lines.Position()
		return line, err
	}
	line := r.held[0]
	r.held, r.position = r.held[1:], line.position
	return line.text, line.err
}

// survey judges a text by its start, and returns all of its lines again.
func survey(env *cli.Env, lines tokenizer.Lines) (*tokenizer.Survey, tokenizer.Lines, error) {
	// Empty lines are no evidence, and a New Testament may come after tens of thousands of them.
	const enoughLines, mostLines, mostBytes = 1000, 100_000, 4 << 20
	found, again := new(tokenizer.Survey), &replay{Lines: lines}
	for size := 0; found.Lines() < enoughLines && len(again.held) < mostLines && size < mostBytes; {
		line, err := lines.Line()
		again.held = append(again.held, heldLine{bytes.Clone(line), err, lines.Position()})
		if err == io.EOF {
			break
		}
		if err != nil && !env.Skips(err) {
			return nil, nil, err
		}
		found.Add(string(line))
		size += len(line)
	}
	return found, again, nil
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
	found, _, err := survey(env, advised{lines})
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
