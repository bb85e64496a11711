package main

import (
	"cmp"
	"io"
	"strings"

	"treegraft/lib/align"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/draw"
	"treegraft/lib/project"
)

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

func (c *command) Run(env *cli.Env) error {
	c.warnOfUnusedFlags(env)
	read, err := c.open(env)
	if err != nil {
		return err
	}
	lightVerbs, err := c.findLightVerbs(env)
	if err != nil {
		return err
	}
	out, err := c.Create(env)
	if err != nil {
		return err
	}
	watch := watch{command: c, env: env}
	filter := cli.Filter[triple]{
		Read: func(t *triple) (int, error) {
			words, err := read(t)
			if err == nil {
				err = watch.add(t)
			}
			return words, err
		},
		Prepare: (*triple).prepare,
		Worker:  func() func([]byte, *triple, int) ([]byte, error) { return c.worker(env, lightVerbs) },
		Release: (*triple).release,
	}
	if c.Format == "html" {
		return draw.Page(out, "Projection", func() error { return filter.Run(env, c.Range, out) })
	}
	if c.KeepAll {
		filter.Filler = func(dst []byte, t *triple) []byte { return cli.Unattached(dst, &t.target) }
	}
	if err := filter.Run(env, c.Range, out); err != nil {
		return err
	}
	return watch.tags.Check()
}

// A watch looks for inputs that do not suit the flags. It sees the pairs in order, before projection changes them.
type watch struct {
	*command
	env    *cli.Env
	tags   project.TagOverlap
	tokens align.TokenWatch
	pairs  int
}

func (w *watch) add(t *triple) error {
	const tokenPairs = 2000 // after these, parsing is left to the workers
	if len(t.links.Forward) > 0 {
		w.pairs++
	}
	watchTags := w.MatchTags && !w.tags.Done()
	watchTokens := !w.SurfaceTokens && w.pairs <= tokenPairs
	if !watchTags && !watchTokens {
		return nil
	}
	if err := t.prepare(); err != nil {
		return err
	}
	if watchTokens {
		if warning := w.tokens.Add(&t.links, &t.source, &t.target); warning != nil {
			w.env.Warn(warning)
		}
	}
	if watchTags {
		return w.tags.Add(&t.source, &t.target)
	}
	return nil
}

// findLightVerbs returns nil if none are asked for.
func (c *command) findLightVerbs(env *cli.Env) (*project.LightVerbs, error) {
	if c.LightVerbs == "" {
		return nil, nil
	}
	in, err := env.OpenSentences(conll.CoNLL, c.LightVerbs)
	if err != nil {
		return nil, err
	}
	var lightVerbs project.LightVerbs
	var s conll.Sentence
	for err != io.EOF {
		err = in.Read(&s)
		switch {
		case err == nil:
			lightVerbs.Add(&s)
		case env.Skips(err):
			env.Warn(err)
		case err != io.EOF:
			return nil, err
		}
	}
	const shown = 5
	if found := lightVerbs.Learn(); len(found) > 0 {
		env.Notef("%d light verbs, such as %s", len(found), strings.Join(found[:min(shown, len(found))], " "))
	} else {
		env.Notef("too few light verbs to mend")
	}
	return &lightVerbs, nil
}

// open returns the function that reads the three inputs in step.
func (c *command) open(env *cli.Env) (func(*triple) (int, error), error) {
	source, err := env.OpenSentences(conll.CoNLL, c.Source)
	if err != nil {
		return nil, err
	}
	var target *conll.Reader
	if c.Target != "" {
		if target, err = env.OpenWords(c.Sentences(), c.Target); err != nil {
			return nil, err
		}
	}
	links, err := env.OpenLinks(c.Links, c.Reverse)
	if err != nil {
		return nil, err
	}
	links.OneBased, links.ReverseTargetFirst = c.OneBased, c.ReverseTargetFirst
	links.Warn = env.Warn
	steps := []cli.Step{{At: source}, {At: links}, {At: target}}
	return func(t *triple) (words int, err error) {
		words, steps[0].Err = cli.Gather(source, &t.source)
		steps[1].Err = links.Read(&t.links)
		if c.Invert {
			t.links.Invert()
		}
		if target != nil {
			_, steps[2].Err = cli.Gather(target, &t.target)
			return 2 * words, cli.InStep(t.links.Number, steps...)
		}
		t.target.SetForms(t.links.Target)
		t.target.Position = t.links.Position
		err = cli.InStep(t.links.Number, steps[:2]...)
		if err == nil && !t.links.HasWords() && !t.links.Missing && len(t.links.Forward)+len(t.links.Reverse) > 0 {
			err = t.links.Position.Fatalf("these links carry no words; give the sentences with --target")
		}
		return 2 * words, err
	}, nil
}

func (c *command) worker(env *cli.Env, lightVerbs *project.LightVerbs) func([]byte, *triple, int) ([]byte, error) {
	projector := project.Projector{
		Method: c.Method, MatchTags: c.MatchTags, MatchLabels: c.MatchLabels, LightVerbs: lightVerbs,
		ProjectTags: c.ProjectTags, MinDensity: 1 - c.MaxSparseness,
		PunctToRoot: c.Punct == "root", RemoveDummies: c.Dummies == "remove",
	}
	var checker cli.LinkChecker
	return func(dst []byte, t *triple, n int) ([]byte, error) {
		if c.SurfaceTokens {
			if err := t.links.TokensToWords(&t.source, &t.target); err != nil {
				return dst, err
			}
		}
		if err := checker.Check(env, &t.links, &t.source, &t.target); err != nil {
			return dst, err
		}
		if c.Format == "html" {
			before := t.target.Clone()
			rejection := projector.Project(&t.source, &t.target, &t.links)
			return draw.AppendPair(dst, n, string(rejection), &t.source, before, &t.target, &t.links), nil
		}
		switch rejection := projector.Project(&t.source, &t.target, &t.links); {
		case rejection == project.Accepted:
			return t.target.Append(dst), nil
		case c.KeepAll:
			env.Count(string(rejection) + ", written unattached")
			return cli.Unattached(dst, &t.target), nil
		default:
			return dst, cli.Drop(rejection)
		}
	}
}
