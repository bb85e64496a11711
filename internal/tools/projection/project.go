package projection

import (
	"treegraft/lib/align"
	"treegraft/lib/cli"
	"treegraft/lib/draw"
	"treegraft/lib/project"
)

// Trees is a run that projects trees.
type Trees struct {
	Inputs
	cli.Streaming
	// Projector has the settings, and is copied for each goroutine.
	Projector project.Projector
	// LightVerbs and Particles, if not empty, name earlier projections to find them in.
	LightVerbs, Particles string
	// Words, if not empty, names a speaker's list, whose tags that mending respects.
	Words string
	// KeepAll writes a rejected sentence unattached.
	KeepAll bool
	// HTML draws each pair in place of writing its tree.
	HTML bool
}

// Run projects all the pairs.
func (j Trees) Run(env *cli.Env) error {
	in, err := j.open(env)
	if err != nil {
		return err
	}
	if err := j.learnMending(env); err != nil {
		return err
	}
	out, err := j.Create(env)
	if err != nil {
		return err
	}
	watch := watch{env: env, watchesTags: j.Projector.MatchTags, watchesTokens: !j.SurfaceTokens}
	filter := cli.Filter[triple]{
		Read: func(t *triple) (int, error) {
			words, err := in.read(t)
			if err == nil {
				err = watch.add(t)
			}
			return words, err
		},
		Prepare: (*triple).prepare,
		Worker:  func() func([]byte, *triple, int) ([]byte, error) { return j.worker(env) },
		Release: (*triple).release,
	}
	if j.HTML {
		return draw.Page(out, "Projection", func() error { return filter.Run(env, j.Range, out) })
	}
	if j.KeepAll {
		filter.Filler = func(dst []byte, t *triple) []byte { return cli.Unattached(dst, &t.target) }
	}
	if err := filter.Run(env, j.Range, out); err != nil {
		return err
	}
	return watch.tags.Check()
}

func (j Trees) worker(env *cli.Env) func([]byte, *triple, int) ([]byte, error) {
	projector := j.Projector
	var checker cli.LinkChecker
	return func(dst []byte, t *triple, n int) ([]byte, error) {
		if err := j.fitLinks(env, &checker, t); err != nil {
			return dst, err
		}
		if j.HTML {
			before := t.target.Clone()
			rejection := projector.Project(&t.source, &t.target, &t.links)
			return draw.AppendPair(dst, n, string(rejection), &t.source, before, &t.target, &t.links), nil
		}
		switch rejection := projector.Project(&t.source, &t.target, &t.links); {
		case rejection == project.Accepted:
			return t.target.Append(dst), nil
		case j.KeepAll:
			env.Count(string(rejection) + ", written unattached")
			return cli.Unattached(dst, &t.target), nil
		default:
			return dst, cli.Drop(rejection)
		}
	}
}

// A watch looks for inputs that do not suit the flags. It sees the pairs in order, before projection changes them.
type watch struct {
	env                        *cli.Env
	watchesTags, watchesTokens bool

	tags   project.TagOverlap
	tokens align.TokenWatch
	pairs  int
}

func (w *watch) add(t *triple) error {
	const tokenPairs = 2000 // after these, parsing is left to the workers
	if len(t.links.Forward) > 0 {
		w.pairs++
	}
	watchTags := w.watchesTags && !w.tags.Done()
	watchTokens := w.watchesTokens && w.pairs <= tokenPairs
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
