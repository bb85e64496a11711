// Package projection is the work of projdep: it reads source trees, target sentences and links in step, and either
// projects the trees (project.go) or glosses the sentences for publishing (gloss.go).
package projection

import (
	"cmp"

	"treegraft/lib/align"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
)

// Inputs name and describe the three parallel inputs.
type Inputs struct {
	Source string
	// Target may be empty if the links carry words.
	Target       string
	TargetFormat conll.Format
	// Links and Reverse are as cli.Env.OpenLinks takes them.
	Links, Reverse string

	Invert, OneBased, ReverseTargetFirst bool
	// SurfaceTokens says that the links count a multiword token as one.
	SurfaceTokens bool
}

// A triple is one record of the three inputs.
type triple struct {
	source, target conll.Sentence
	links          align.Pair
}

func (t *triple) prepare() error { return cmp.Or(cli.Prepare(&t.source), cli.Prepare(&t.target)) }

func (t *triple) release() {
	t.source.Release()
	t.target.Release()
}

// A tripleReader reads the inputs in step.
type tripleReader struct {
	source, target *conll.Reader
	links          *align.Reader
	invert         bool
	steps          []cli.Step
}

func (in Inputs) open(env *cli.Env) (r *tripleReader, err error) {
	r = &tripleReader{invert: in.Invert}
	if r.source, err = env.OpenSentences(conll.CoNLL, in.Source); err != nil {
		return nil, err
	}
	if in.Target != "" {
		if r.target, err = env.OpenWords(in.TargetFormat, in.Target); err != nil {
			return nil, err
		}
	}
	if r.links, err = env.OpenLinks(in.Links, in.Reverse); err != nil {
		return nil, err
	}
	r.links.OneBased, r.links.ReverseTargetFirst = in.OneBased, in.ReverseTargetFirst
	r.links.Warn = env.Warn
	return r, nil
}

// read is a cli.Filter's Read. The further steps are those of other inputs, which must keep in step too.
func (r *tripleReader) read(t *triple, further ...cli.Step) (words int, err error) {
	words, err = cli.Gather(r.source, &t.source)
	r.steps = append(r.steps[:0], cli.Step{At: r.source, Err: err}, cli.Step{At: r.links, Err: r.links.Read(&t.links)})
	if r.invert {
		t.links.Invert()
	}
	if r.target != nil {
		_, err = cli.Gather(r.target, &t.target)
		r.steps = append(r.steps, cli.Step{At: r.target, Err: err})
	} else {
		t.target.SetForms(t.links.Target)
		t.target.Position = t.links.Position
	}
	r.steps = append(r.steps, further...)
	err = cli.InStep(t.links.Number, r.steps...)
	hasLinks := !t.links.Missing && len(t.links.Forward)+len(t.links.Reverse) > 0
	if err == nil && r.target == nil && hasLinks && !t.links.HasWords() {
		err = t.links.Position.Fatalf("these links carry no words; give the sentences with --target")
	}
	return 2 * words, err
}

// fitLinks makes the links count words, and checks that they belong to the sentences.
func (in Inputs) fitLinks(env *cli.Env, checker *cli.LinkChecker, t *triple) error {
	if in.SurfaceTokens {
		if err := t.links.TokensToWords(&t.source, &t.target); err != nil {
			return err
		}
	}
	return checker.Check(env, &t.links, &t.source, &t.target)
}
