package projection

import (
	"io"
	"strings"

	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/project"
)

// learnMending gives the projector what it is to mend.
func (j *Trees) learnMending(env *cli.Env) error {
	if j.LightVerbs != "" {
		j.Projector.LightVerbs = new(project.LightVerbs)
		if err := findWords(env, j.LightVerbs, j.Projector.LightVerbs, "light verbs"); err != nil {
			return err
		}
	}
	if j.Particles != "" {
		j.Projector.Particles = new(project.Particles)
		return findWords(env, j.Particles, j.Projector.Particles, "particles")
	}
	return nil
}

// A wordFinder finds one kind of word in an earlier projection.
type wordFinder interface {
	Add(*conll.Sentence)
	Learn() []string
}

// findWords has a finder learn from the named file, and notes what it found.
func findWords(env *cli.Env, name string, finder wordFinder, kind string) error {
	in, err := env.OpenSentences(conll.CoNLL, name)
	if err != nil {
		return err
	}
	var s conll.Sentence
	for err != io.EOF {
		err = in.Read(&s)
		switch {
		case err == nil:
			finder.Add(&s)
		case env.Skips(err):
			env.Warn(err)
		case err != io.EOF:
			return err
		}
	}
	const shown = 5
	if found := finder.Learn(); len(found) > 0 {
		env.Notef("%d %s, such as %s", len(found), kind, strings.Join(found[:min(shown, len(found))], " "))
	} else {
		env.Notef("too few %s to mend", kind)
	}
	return nil
}
