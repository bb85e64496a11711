package cli

import (
	"cmp"
	"slices"

	"treegraft/lib/conll"
)

// Analyses is the nth sentence of several files that hold the same text.
type Analyses struct {
	N         int
	Sentences []conll.Sentence
}

// Prepare parses the sentences, and returns the first error. It serves as a Filter's Prepare.
func (a *Analyses) Prepare() (err error) {
	for i := range a.Sentences {
		err = cmp.Or(err, Prepare(&a.Sentences[i]))
	}
	return err
}

// OpenAnalyses opens files to be read side by side, and returns a Filter.Read for them.
func (e *Env) OpenAnalyses(names []string) (func(*Analyses) (int, error), error) {
	readers, steps := make([]*conll.Reader, len(names)), make([]Step, len(names))
	for i, name := range names {
		r, err := e.OpenSentences(conll.CoNLL, name)
		if err != nil {
			return nil, err
		}
		readers[i], steps[i].At = r, r
	}
	n := 0
	return func(a *Analyses) (int, error) {
		n++
		a.N, a.Sentences = n, slices.Grow(a.Sentences[:0], len(names))[:len(names)]
		words := 0
		for i, r := range readers {
			words, steps[i].Err = Gather(r, &a.Sentences[i])
		}
		return len(names) * words, InStep(n, steps...)
	}, nil
}
