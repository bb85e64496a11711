package tagger

import (
	"cmp"
	"errors"
	"slices"

	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// Jackknife retags each fold of the sentences with a model trained on the other
// folds, so that their tags have the errors that new text will have. A fold is a run
// of neighbouring sentences, since those of one document share their rare words.
func Jackknife(sentences []*conll.Sentence, folds, jobs int, o Options) error {
	folds = min(folds, len(sentences))
	if folds < 2 {
		return errors.New("there is nothing to train on; jackknifing needs at least two tagged sentences")
	}
	var all Corpus
	for _, s := range sentences {
		all.Add(s)
	}
	log := o.Log
	o.Log = nil // the folds' epochs would be mixed up
	errs := make([]error, folds)
	stream.Each(jobs, folds, func(_, fold int) {
		from, to := fold*len(sentences)/folds, (fold+1)*len(sentences)/folds
		others := all
		others.examples = slices.Concat(all.examples[:from], all.examples[to:])
		m, err := Train(&others, o)
		if err != nil {
			errs[fold] = err
			return
		}
		t := m.NewTagger()
		for _, s := range sentences[from:to] {
			t.Tag(s)
		}
		if log != nil {
			log("fold %d of %d tagged", fold+1, folds)
		}
	})
	return cmp.Or(errs...)
}
