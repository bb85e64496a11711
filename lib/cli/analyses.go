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
	read, _, err := e.OpenAnalysesWithTrailer(names)
	return read, err
}

// OpenAnalysesWithTrailer is OpenAnalyses for a command that writes sentences.
// After the last one, trailer returns the comments that end the first file.
func (e *Env) OpenAnalysesWithTrailer(
	names []string,
) (read func(*Analyses) (int, error), trailer func() []byte, err error) {
	readers, steps := make([]*conll.Reader, len(names)), make([]Step, len(names))
	for i, name := range names {
		readers[i], err = e.OpenSentences(conll.CoNLL, name)
		if err != nil {
			return nil, nil, err
		}
		steps[i].At = readers[i]
	}
	n := 0
	read = func(a *Analyses) (int, error) {
		n++
		a.N = n
		a.Sentences = slices.Grow(a.Sentences[:0], len(names))[:len(names)]
		words := 0
		for i, r := range readers {
			words, steps[i].Err = Gather(r, &a.Sentences[i])
		}
		return len(names) * words, InStep(n, steps...)
	}
	return read, func() []byte { return readers[0].Trailer() }, nil
}
