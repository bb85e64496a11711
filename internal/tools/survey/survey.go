// Package survey is for a filter that learns from one file of trees before it changes its input.
package survey

import (
	"io"
	"strings"

	"treegraft/lib/cli"
	"treegraft/lib/conll"
)

// Read gives each sentence of a file to add. They do not count as the tool's input.
func Read(env *cli.Env, name string, add func(*conll.Sentence)) error {
	in, err := env.OpenSentences(conll.CoNLL, name)
	if err != nil {
		return err
	}
	var s conll.Sentence
	for {
		err := in.Read(&s)
		switch {
		case err == nil:
			add(&s)
		case err == io.EOF:
			return nil
		case env.Skips(err):
			env.Warn(err)
		default:
			return err
		}
	}
}

// Note tells the summary how many words of a kind were found, and the first few.
func Note(env *cli.Env, found []string, kind string) {
	const shown = 5
	if len(found) == 0 {
		env.Notef("too few %s to mend", kind)
		return
	}
	env.Notef("%d %s, such as %s", len(found), kind, strings.Join(found[:min(shown, len(found))], " "))
}
