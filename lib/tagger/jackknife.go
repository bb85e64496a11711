package tagger

import (
	"cmp"
	"errors"

	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// Jackknife retags each fold of the sentences with a model trained on the other
// folds, so that their tags have the errors that new text will have. A fold is a run
// of neighbouring sentences, since those of one document share their rare words.
func Jackknife(sentences []*conll.Sentence, folds, jobs int, o Options) error {
	var all Corpus
	for _, s := range sentences {
		all.Add(s)
	}
	if folds = min(folds, len(sentences)); folds < 2 {
		return errors.New("there is nothing to train on; jackknifing needs at least two tagged sentences")
	}
	log, errs := o.Log, make([]error, folds)
	o.Log = nil
	stream.Each(jobs, folds, func(_, fold int) {
		from, to := fold*len(sentences)/folds, (fold+1)*len(sentences)/folds
		rest := all
		rest.examples = append(all.examples[:from:from], all.examples[to:]...)
		var m *Model
		if m, errs[fold] = Train(&rest, o); errs[fold] != nil {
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
