package aligning

import (
	"treegraft/lib/align"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// Merge symmetrizes or converts the links that an aligner has written.
type Merge struct {
	// Forward and Reverse name the links. Forward alone may hold both directions.
	Forward, Reverse             string
	OneBased, ReverseTargetFirst bool
	// Source and Target, if given, name sentences in this Format, to check the links against.
	Source, Target string
	Format         conll.Format
	// SurfaceTokens says that the links count a multiword token of those sentences as one.
	SurfaceTokens bool
	Output
}

type pairWithWords struct {
	align.Pair
	source, target conll.Sentence
}

// Run writes the links of every pair.
func (c *Merge) Run(env *cli.Env) error {
	links, err := c.openLinks(env)
	if err != nil {
		return err
	}
	links.OneBased = c.OneBased
	links.ReverseTargetFirst = c.ReverseTargetFirst
	links.Warn = env.Warn

	var filter cli.Filter[pairWithWords]
	if c.Source == "" {
		filter = c.linksAlone(env, links)
	} else {
		filter, err = c.linksWithSentences(env, links)
		if err != nil {
			return err
		}
	}
	filter.Filler = func(dst []byte, p *pairWithWords) []byte { return c.blank(dst, p.Number) }
	out, err := c.Create(env)
	if err != nil {
		return err
	}
	return filter.Run(env, c.Range, out)
}

func (c *Merge) openLinks(env *cli.Env) (*align.Reader, error) {
	if c.Forward != "-" || c.Reverse != "-" {
		return env.OpenLinks(c.Forward, c.Reverse)
	}
	// As in atools, the two directions then take turns.
	in, err := env.Open("-")
	if err != nil {
		return nil, err
	}
	return align.NewReader([]*stream.Reader{in}, []*stream.Reader{in}), nil
}

func (c *Merge) linksAlone(env *cli.Env, links *align.Reader) cli.Filter[pairWithWords] {
	return cli.Filter[pairWithWords]{
		Read: func(p *pairWithWords) (int, error) {
			words, err := links.Gather(&p.Pair)
			return c.cost(words), err
		},
		Prepare: (*pairWithWords).Parse,
		Worker: func() func([]byte, *pairWithWords, int) ([]byte, error) {
			format := c.formatter()
			return func(dst []byte, p *pairWithWords, _ int) ([]byte, error) {
				env.NoteMissing(&p.Pair)
				return format(dst, &p.Pair)
			}
		},
	}
}

func (c *Merge) linksWithSentences(env *cli.Env, links *align.Reader) (f cli.Filter[pairWithWords], err error) {
	source, target, err := openSides(env, c.Format, c.Source, c.Target)
	if err != nil {
		return f, err
	}
	var tokens align.TokenWatch
	f.Read = func(p *pairWithWords) (int, error) {
		linksErr := links.Read(&p.Pair)
		err := cli.InStep(p.Number,
			cli.Step{Err: linksErr, At: links},
			cli.Step{Err: source.Read(&p.source), At: source},
			cli.Step{Err: target.Read(&p.target), At: target})
		if err == nil && c.SurfaceTokens {
			err = p.TokensToWords(&p.source, &p.target)
		} else if err == nil {
			warning := tokens.Add(&p.Pair, &p.source, &p.target)
			if warning != nil {
				env.Warn(warning)
			}
		}
		return c.cost(len(p.source.Words) + len(p.target.Words)), err
	}
	f.Worker = func() func([]byte, *pairWithWords, int) ([]byte, error) {
		format := c.formatter()
		var checker cli.LinkChecker
		return func(dst []byte, p *pairWithWords, _ int) ([]byte, error) {
			err := checker.Check(env, &p.Pair, &p.source, &p.target)
			if err != nil {
				return dst, err
			}
			p.Source = p.source.Forms(p.Source[:0])
			p.Target = p.target.Forms(p.Target[:0])
			return format(dst, &p.Pair)
		}
	}
	return f, nil
}

func openSides(env *cli.Env, format conll.Format, source, target string) (s, t *conll.Reader, err error) {
	s, err = env.OpenWords(format, source)
	if err != nil {
		return nil, nil, err
	}
	t, err = env.OpenWords(format, target)
	return s, t, err
}
