package scheme

import (
	"treegraft/lib/conll"
	"treegraft/lib/internal/choice"
	"treegraft/lib/tree"
)

// Punctuation is where punctuation attaches. The zero value leaves it where it is.
type Punctuation int

// Punctuation attaches to the previous word that is not punctuation, to the root, or to the head of the phrase that it sets off.
const (
	ToPrevious Punctuation = iota + 1
	ToRoot
	ToPhrase
)

// UnmarshalText accepts previous, root and phrase.
func (p *Punctuation) UnmarshalText(text []byte) error {
	return choice.Set(p, text, ToPrevious, "previous", "root", "phrase")
}

// punctuate moves the punctuation that has a known head and no dependents, so a coordinating comma stays.
func (e *edit) punctuate(where Punctuation) {
	if where == 0 {
		return
	}
	previous := 0
	for w := 1; w < len(e.heads); w++ {
		if !e.is(w, punctuationTag) {
			previous = w
			continue
		}
		if e.heads[w] == conll.Unknown || e.eldest[w] != 0 {
			continue
		}
		head := 0
		if where == ToPrevious {
			head = previous
		} else if where == ToPhrase {
			next := w
			for next < len(e.heads) && e.is(next, punctuationTag) {
				next++
			}
			head = e.phraseAt(previous, next%len(e.heads))
		}
		if e.heads[w] == 0 && head != 0 && !e.is(w, punctuationLabel) {
			e.relabel(w, e.name(punctuationLabel))
		}
		e.move(w, head)
	}
}

// phraseAt returns the head of the largest phrase that starts just after a gap, or else ends
// just before it, and is a dependent there. Either word may be 0, at an end of the sentence.
func (e *edit) phraseAt(before, after int) int {
	for _, side := range [2][2]int{{after, before}, {before, after}} {
		w, other := side[0], side[1]
		if w == 0 || other != 0 && tree.Dominates(e.heads, w, other) {
			continue
		}
		for e.heads[w] > 0 && (other == 0 || !tree.Dominates(e.heads, e.heads[w], other)) {
			w = e.heads[w]
		}
		// A phrase whose head lies across the gap is the one set off.
		if h := e.heads[w]; w < after || h < w || before == 0 || tree.Dominates(e.heads, before, w) {
			return w
		}
	}
	return max(before, after)
}
