package main

import (
	"errors"
	"io"

	"treegraft/lib/aligner"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// pairInput is the arguments and flags that name align's sentences.
type pairInput struct {
	Source string `arg:"" optional:"" help:"The source sentences, as text or CoNLL; or, alone, a bitext (default: standard input)."`
	Target string `arg:"" optional:"" help:"The target sentences."`
	cli.Bitext
	cli.Input
}

// A pair is one record of align.
type pair struct {
	source, target conll.Sentence
	number         int    // from 1
	reordered      []byte // the source for --reordered
}

// A pairReader reads the sentences of the next pair, or returns io.EOF.
type pairReader func(*pair) error

// open opens the two sides or the bitext. The source's heads are read and checked only withTrees.
func (in *pairInput) open(env *cli.Env, withTrees bool) (pairReader, error) {
	var read pairReader
	var err error
	if in.Target == "" {
		read, err = in.openBitext(env)
	} else {
		read, err = in.openTwoFiles(env, withTrees)
	}
	if err != nil {
		return nil, err
	}
	return func(p *pair) error {
		err := read(p)
		if err != nil {
			return err
		}
		return aligner.CheckLength(&p.source, &p.target)
	}, nil
}

func (in *pairInput) openBitext(env *cli.Env) (pairReader, error) {
	env.Unused("with a bitext", "--input-format")
	bitext := in.Bitext
	if in.Source != "" {
		bitext.Bitext = in.Source
	}
	r, err := bitext.Open(env)
	if err != nil {
		return nil, err
	}
	return func(p *pair) error { return r.Read(&p.source, &p.target) }, nil
}

func (in *pairInput) openTwoFiles(env *cli.Env, withTrees bool) (pairReader, error) {
	in.WarnUnused(env)
	source, target, err := openSides(env, in.Sentences(), in.Source, in.Target)
	if err != nil {
		return nil, err
	}
	source.IgnoreHeads = !withTrees
	n := 0
	return func(p *pair) error {
		n++
		return cli.InStep(n,
			cli.Step{Err: source.Read(&p.source), At: source},
			cli.Step{Err: target.Read(&p.target), At: target})
	}, nil
}

// learn trains on all the input, and returns a function that reads it again from memory, bad pairs too.
func learn(env *cli.Env, read pairReader, withTrees bool) (*aligner.Model, pairReader, error) {
	corpus := aligner.Corpus{UseTrees: withTrees}
	faults := map[int]error{}
	var start stream.Position
	var p pair
	for {
		err := read(&p)
		if err == io.EOF {
			break
		}
		if env.Skips(err) {
			faults[corpus.Len()] = err
			p = pair{}
		} else if err != nil {
			return nil, nil, err
		}
		if start.File == "" {
			start.File = p.source.Position.File
		}
		corpus.Add(&p.source, &p.target)
	}
	model, err := aligner.Train(&corpus, env.Jobs, env.Logf)
	if errors.Is(err, aligner.ErrNoTrees) {
		err = start.Fatalf("%w", err)
	}
	n := 0
	return model, func(p *pair) error {
		if n == corpus.Len() {
			return io.EOF
		}
		corpus.Pair(n, &p.source, &p.target)
		fault := faults[n]
		n++
		return fault
	}, err
}
