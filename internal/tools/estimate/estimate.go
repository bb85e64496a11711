// Package estimate measures a parser's accuracy on a speaker's corrections, from which it has also learnt.
//
// A parser knows its own training sentences by heart. So each sentence is scored as it was parsed by a stand-in:
// a parser that has learnt from the other sentences only (cross-validation).
package estimate

import (
	"slices"

	"treegraft/internal/syntax/corrections"
	"treegraft/lib/conll"
	"treegraft/lib/neural"
)

// FewestSentences are needed for an estimate.
const FewestSentences = 3

// Accuracy is how the parser does on the corrections, before it has seen any and after it has seen the others.
type Accuracy struct {
	// Before and After have the same sentences.
	Before, After Scores
	// Untouched has a warning for each stretch of the corrections that is still the parser's own work.
	// Those sentences are not scored, since a parser agrees with itself.
	Untouched []error
}

// Measure scores the stand-ins' parses, and base's. Base must not have seen the gold trees.
// The parses may come in any order, and a gold tree that has none is left out.
func Measure(base *neural.Model, gold, heldOut []*conll.Sentence) (*Accuracy, error) {
	gold = corrections.Latest(gold)
	before, err := ParseWords(base, gold)
	if err != nil {
		return nil, err
	}
	a := new(Accuracy)
	isUntouched := a.findUntouched(gold, before)
	after := map[string]*conll.Sentence{}
	for _, s := range heldOut {
		after[wordsOf(s)] = s
	}
	for i, tree := range gold {
		parsed := after[wordsOf(tree)]
		if parsed != nil && !isUntouched[i] {
			a.Before.add(tree, before[i])
			a.After.add(tree, parsed)
		}
	}
	return a, nil
}

// findUntouched knows the parser's work by pick's stamp, or by being just what the base model gives.
func (a *Accuracy) findUntouched(gold, parsed []*conll.Sentence) (isUntouched []bool) {
	unchanged := make([]bool, len(gold))
	for i, tree := range gold {
		unchanged[i] = corrections.AsStamped(tree) || corrections.SameAnalysis(tree, parsed[i])
	}
	isUntouched = make([]bool, len(gold))
	for _, stretch := range corrections.Untouched(gold, unchanged) {
		for i := stretch.First; i <= stretch.Last; i++ {
			isUntouched[i] = true
		}
		a.Untouched = append(a.Untouched, stretch.Warning(gold))
	}
	return isUntouched
}

func wordsOf(s *conll.Sentence) string { return string(s.AppendText(nil)) }

// ParseWords returns new sentences, parsed from their words alone.
func ParseWords(m *neural.Model, sentences []*conll.Sentence) (parsed []*conll.Sentence, err error) {
	const batch = 64 // sentences at a time, which bounds the parser's memory
	for _, s := range sentences {
		words := new(conll.Sentence)
		words.SetForms(s.Forms(nil))
		parsed = append(parsed, words)
	}
	parser := m.NewParser()
	for some := range slices.Chunk(parsed, batch) {
		if err := parser.Parse(some...); err != nil {
			return nil, err
		}
	}
	return parsed, nil
}
