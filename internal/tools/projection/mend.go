package projection

import (
	"treegraft/internal/tools/survey"
	"treegraft/internal/wordlist"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/project"
)

// learnMending gives the projector what it is to mend.
func (j *Trees) learnMending(env *cli.Env) error {
	words, err := readWordList(env, j.Words)
	if err != nil {
		return err
	}
	if j.LightVerbs != "" {
		j.Projector.LightVerbs = &project.LightVerbs{Words: words}
		if err := findWords(env, j.LightVerbs, j.Projector.LightVerbs, "light verbs"); err != nil {
			return err
		}
	}
	if j.Particles != "" {
		j.Projector.Particles = &project.Particles{Words: words}
		return findWords(env, j.Particles, j.Projector.Particles, "particles")
	}
	return nil
}

// readWordList returns nil if there is no name.
func readWordList(env *cli.Env, name string) (project.WordList, error) {
	if name == "" {
		return nil, nil
	}
	in, err := env.Open(name)
	if err != nil {
		return nil, err
	}
	// Any tag is accepted, since the target's tags are not known until it has been read.
	list, err := wordlist.Read(in, nil)
	if err != nil {
		return nil, err
	}
	for _, warning := range list.Warnings {
		env.Warn(warning)
	}
	return list.Allowed, nil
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
