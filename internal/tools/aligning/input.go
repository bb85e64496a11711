package aligning

import (
	"treegraft/lib/aligner"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
)

// Pairs names the sentences to align.
type Pairs struct {
	// Source and Target are in this Format. Without a Target, Source is a bitext.
	Source, Target string
	Format         conll.Format
	// Bitext says how to read one, and may name it.
	Bitext cli.Bitext
}

// A pair is one record of align.
type pair struct {
	source, target conll.Sentence
	number         int    // from 1
	reordered      []byte // the source for --reordered
	fit            aligner.Fit
	unrelated      bool // --drop-unrelated gives it no links
}

// A pairReader reads the sentences of the next pair, or returns io.EOF.
type pairReader func(*pair) error

// open opens the two sides or the bitext. The source's heads are read and checked only withTrees.
func (in *Pairs) open(env *cli.Env, withTrees bool) (pairReader, error) {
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

func (in *Pairs) openBitext(env *cli.Env) (pairReader, error) {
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

func (in *Pairs) openTwoFiles(env *cli.Env, withTrees bool) (pairReader, error) {
	in.Bitext.WarnUnused(env)
	source, target, err := openSides(env, in.Format, in.Source, in.Target)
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
