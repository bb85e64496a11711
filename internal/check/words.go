package check

import (
	"treegraft/internal/wordlist"
	"treegraft/lib/cli"
	"treegraft/lib/stream"
)

// A wordList is a speaker's list of words and their tags.
type wordList struct {
	name       string
	vocabulary counts
	in         *stream.Reader
	copy       cleanCopy
}

// openWords returns nil if no file is named.
func (r *run) openWords() (w *wordList, err error) {
	if r.Words == "" {
		return nil, nil
	}
	w = &wordList{name: r.Words, vocabulary: counts{}}
	w.in, err = r.env.Open(r.Words)
	if err != nil {
		return nil, err
	}
	w.copy, err = r.create("words.tsv")
	return w, err
}

func (w *wordList) read(env *cli.Env, tags []string) error {
	list, err := wordlist.Read(w.in, tags)
	if err != nil {
		return err
	}
	for _, warning := range list.Warnings {
		env.Warn(warning)
	}
	var lines []byte
	for _, word := range list.Words() {
		lines = wordlist.Entry{Word: word, Tags: list.Allowed(word)}.Append(lines)
		for _, bare := range appendBareWords(nil, word) {
			w.vocabulary.add(bare)
		}
	}
	return w.copy.write(lines)
}
