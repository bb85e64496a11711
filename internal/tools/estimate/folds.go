package estimate

import (
	"errors"
	"slices"

	"treegraft/internal/syntax/corrections"
	"treegraft/lib/conll"
	"treegraft/lib/neural"
	"treegraft/lib/stream"
)

const (
	folds, foldEpochs = 3, 20
	// mostDealt bounds the time for a large file, of which only so many sentences are used.
	mostDealt = 300
)

// HoldOut makes the stand-ins' parses for a parser that is base, plainly fine-tuned on the gold trees.
// induce does more than that, and so trains stand-ins of its own.
func HoldOut(base *neural.Model, gold []*conll.Sentence, seed uint64, jobs int) ([]*conll.Sentence, error) {
	parts, dealt := deal(gold)
	if dealt < folds {
		return nil, nil
	}
	var parses [folds][]*conll.Sentence
	var errs [folds]error
	stream.Each(jobs, folds, func(_, fold int) {
		var others neural.Corpus
		for _, s := range slices.Concat(slices.Concat(parts[:fold]...), slices.Concat(parts[fold+1:]...)) {
			others.Add(s)
		}
		standIn, err := neural.Train(&others, neural.Options{From: base, Epochs: foldEpochs, Seed: seed})
		if err == nil {
			parses[fold], err = ParseWords(standIn, parts[fold])
		}
		errs[fold] = err
	})
	return slices.Concat(parses[:]...), errors.Join(errs[:]...)
}

// deal deals out the annotated sentences. A repeat is left out, or it would be scored by a model that knows it.
func deal(gold []*conll.Sentence) (parts [folds][]*conll.Sentence, dealt int) {
	for _, s := range corrections.Latest(gold) {
		if dealt < mostDealt && neural.HasAnnotation(s) {
			parts[dealt%folds] = append(parts[dealt%folds], s)
			dealt++
		}
	}
	return parts, dealt
}
