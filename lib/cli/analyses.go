package cli

import (
	"slices"

	"treegraft/lib/conll"
)

// Analyses is the nth sentence of several files that hold the same text.
type Analyses struct {
	N         int
	Sentences []conll.Sentence
}

// OpenAnalyses opens files to be read side by side, and returns a Filter.Read for them.
func (e *Env) OpenAnalyses(names []string) (func(*Analyses) (int, error), error) {
	readers, steps := make([]func(*conll.Sentence) (int, error), len(names)), make([]Step, len(names))
	for i, name := range names {
		r, err := e.OpenSentences(conll.CoNLL, name)
		if err != nil {
			return nil, err
		}
		readers[i], steps[i].At = Sentences(r), r
	}
	n := 0
	return func(a *Analyses) (int, error) {
		n++
		a.N, a.Sentences = n, slices.Grow(a.Sentences[:0], len(names))[:len(names)]
		for i, read := range readers {
			_, steps[i].Err = read(&a.Sentences[i])
		}
		return len(names) * len(a.Sentences[0].Words), InStep(n, steps...)
	}, nil
}
