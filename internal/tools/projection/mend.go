package projection

import (
	"treegraft/internal/tools/survey"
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
	if err := survey.Read(env, name, finder.Add); err != nil {
		return err
	}
	survey.Note(env, finder.Learn(), kind)
	return nil
}
