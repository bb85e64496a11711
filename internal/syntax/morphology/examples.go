package morphology

import (
	"strings"

	"treegraft/internal/nn/network"
	"treegraft/lib/conll"
)

// An Analysis is a form with what is known of it. Lemma and Feats are empty if unknown. Feats is "_" for none.
type Analysis struct {
	Form, Lemma, Feats string
	Tag                int16
}

// An Example is an analysis that training data has. Model.Take fills in its Morphology.
type Example struct {
	Analysis
	network.Morphology
	Count int
}

// Examples gathers the different analyses of a corpus. The zero value is empty.
type Examples struct {
	List []*Example
	// Lemmas and Features count the words for which those are known.
	Lemmas, Features int

	byAnalysis map[Analysis]*Example
}

// Add takes in the lemmas and features of s, and gives them to its words, which have their tags.
//
// FEATS has one spelling, "_", for a word with no features and for one that nobody has looked at. It counts as none
// if other words of the sentence have features, and the word has a tag and a lemma wherever any of the others do.
func (e *Examples) Add(s *conll.Sentence, words network.Sentence) {
	var anyTag, anyLemma, anyFeats bool
	for i := range s.Words {
		anyTag = anyTag || words[i].Tag != network.Unknown
		anyLemma = anyLemma || given(s.Words[i].Lemma) != ""
		anyFeats = anyFeats || given(s.Words[i].Feats) != ""
	}
	for i := range s.Words {
		w := &s.Words[i]
		a := Analysis{Form: w.Form, Lemma: given(w.Lemma), Feats: given(w.Feats), Tag: words[i].Tag}
		passedOver := anyTag && a.Tag == network.Unknown || anyLemma && a.Lemma == ""
		if a.Feats == "" && anyFeats && !passedOver {
			a.Feats = conll.None
		}
		if a.Lemma != "" || a.Feats != "" {
			words[i].Morphology = &e.count(a).Morphology
		}
	}
}

func given(column string) string {
	if column == conll.None {
		return ""
	}
	return column
}

func (e *Examples) count(a Analysis) *Example {
	x := e.byAnalysis[a]
	if x == nil {
		if e.byAnalysis == nil {
			e.byAnalysis = map[Analysis]*Example{}
		}
		// The columns are parts of a reader's buffer.
		a.Form, a.Lemma, a.Feats = strings.Clone(a.Form), strings.Clone(a.Lemma), strings.Clone(a.Feats)
		x = &Example{Analysis: a}
		e.byAnalysis[a], e.List = x, append(e.List, x)
	}
	x.Count++
	if a.Lemma != "" {
		e.Lemmas++
	}
	if a.Feats != "" {
		e.Features++
	}
	return x
}
