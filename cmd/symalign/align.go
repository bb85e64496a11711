package main

import (
	"errors"
	"io"

	"treegraft/lib/align"
	"treegraft/lib/aligner"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

type alignCommand struct {
	Source string `arg:"" optional:"" help:"The source sentences, as text or CoNLL; or, alone, lines of 'source ||| target' (default: standard input)."`
	Target string `arg:"" optional:"" help:"The target sentences."`
	linkOutput
	Model   string `short:"m" placeholder:"MODEL" help:"Align with this model, as a stream, instead of learning one."`
	Save    string `placeholder:"MODEL" help:"Write the model here."`
	Lexicon string `placeholder:"FILE" help:"Write the word translations here."`
	cli.Input
}

func (*alignCommand) Examples() string {
	return `
symalign align en.txt de.txt > links
symalign align --method both --save en-de.model --lexicon en-de.lex en.conll de.conll > pairs
symalign align -m en-de.model < new.en-de.txt`
}

type sides = [2]conll.Sentence

func (c *alignCommand) Run(env *cli.Env) error {
	read, err := c.open(env)
	if err != nil {
		return err
	}
	out, err := c.Create(env)
	if err != nil {
		return err
	}
	var extras [2]*stream.Writer
	for i, name := range []string{c.Save, c.Lexicon} {
		if name != "" {
			if extras[i], err = env.Create(name, stream.ByName); err != nil {
				return err
			}
		}
	}
	var model *aligner.Model
	if c.Model != "" {
		model, err = cli.Load(env, c.Model, aligner.Load)
	} else if model, read, err = learn(env, read); errors.Is(err, aligner.ErrNoWords) && extras == [2]*stream.Writer{} {
		err = nil // empty pairs have empty links, with no model
	}
	if err == nil && extras[0] != nil {
		err = model.Save(extras[0])
	}
	if err == nil && extras[1] != nil {
		err = model.WriteLexicon(extras[1])
	}
	if err != nil {
		return err
	}
	return cli.Filter[numbered]{
		Read:   counted(read),
		Worker: func() func([]byte, *numbered, int) ([]byte, error) { return c.worker(model) },
		Filler: func(dst []byte, p *numbered) []byte { return c.blank(dst, p.n) },
	}.Run(env, c.Range, out)
}

type numbered struct {
	sides
	n int
}

func counted(read func(*sides) error) func(*numbered) (int, error) {
	n := 0
	return func(p *numbered) (int, error) {
		n++
		p.n = n
		err := read(&p.sides)
		return len(p.sides[0].Words) + len(p.sides[1].Words), err
	}
}

func (c *alignCommand) worker(model *aligner.Model) func([]byte, *numbered, int) ([]byte, error) {
	a, format := model.NewAligner(), c.formatter()
	var links align.Pair
	return func(dst []byte, p *numbered, n int) ([]byte, error) {
		links.Reset()
		links.Number, links.Position = n, p.sides[0].Position
		links.Source, links.Target = p.sides[0].Forms(links.Source), p.sides[1].Forms(links.Target)
		a.Align(&links, &p.sides[0], &p.sides[1])
		return format(dst, &links)
	}
}

// open returns the function that reads the next pair.
func (c *alignCommand) open(env *cli.Env) (func(*sides) error, error) {
	var read func(*sides) error
	if c.Target == "" {
		in, err := env.Open(c.Source)
		if err != nil {
			return nil, err
		}
		r := conll.NewBitextReader(in)
		read = func(p *sides) error { return r.Read(&p[0], &p[1]) }
	} else {
		source, target, err := openSides(env, c.Sentences(), c.Source, c.Target)
		if err != nil {
			return nil, err
		}
		n := 0
		read = func(p *sides) error {
			n++
			return cli.InStep(n, cli.Step{Err: source.Read(&p[0]), At: source}, cli.Step{Err: target.Read(&p[1]), At: target})
		}
	}
	return func(p *sides) error {
		if err := read(p); err != nil {
			return err
		}
		return aligner.CheckLength(&p[0], &p[1])
	}, nil
}

// learn trains on all the input, and returns a function that reads it again from memory, bad pairs too.
func learn(env *cli.Env, read func(*sides) error) (*aligner.Model, func(*sides) error, error) {
	var corpus aligner.Corpus
	bad := map[int]error{}
	for p := new(sides); ; corpus.Add(&p[0], &p[1]) {
		if err := read(p); err == io.EOF {
			break
		} else if env.Skips(err) {
			bad[corpus.Len()], *p = err, sides{}
		} else if err != nil {
			return nil, nil, err
		}
	}
	model, err := aligner.Train(&corpus, env.Jobs, env.Logf)
	n := 0
	return model, func(p *sides) error {
		if n == corpus.Len() {
			return io.EOF
		}
		corpus.Pair(n, &p[0], &p[1])
		n++
		return bad[n-1]
	}, err
}
