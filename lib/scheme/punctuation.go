package scheme

import (
	"treegraft/internal/base/choice"
	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// Punctuation is where punctuation attaches. The zero value leaves it where it is.
type Punctuation int

// Punctuation attaches to the previous word that is not punctuation, to the root,
// or to the head of the phrase that it sets off.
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
	if where == unspecified {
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
		switch where {
		case ToPrevious:
			head = previous
		case ToPhrase:
			head = e.phraseAt(previous, e.nextWord(w))
		}
		if e.heads[w] == 0 && head != 0 && !e.is(w, punctuationLabel) {
			e.relabel(w, e.name(punctuationLabel))
		}
		e.move(w, head)
	}
}

// nextWord returns the first word after w that is not punctuation, or 0.
func (e *edit) nextWord(w int) int {
	for next := w + 1; next < len(e.heads); next++ {
		if !e.is(next, punctuationTag) {
			return next
		}
	}
	return 0
}

// phraseAt returns the head of the phrase that punctuation between two words sets off: the largest that starts just
// after it, or else the largest that ends just before it. Either word may be 0, at an end of the sentence.
func (e *edit) phraseAt(before, after int) int {
	for _, w := range [2]int{e.largestPhrase(after, before), e.largestPhrase(before, after)} {
		if w == 0 {
			continue
		}
		// If the phrase after the mark depends on a word further on, the mark more likely closes the phrase before.
		leansAway := w >= after && e.heads[w] > w && before != 0 && !tree.Dominates(e.heads, before, w)
		if !leansAway {
			return w
		}
	}
	return max(before, after)
}

// largestPhrase returns the head of the largest phrase that has the word inside but not the word outside, or 0.
func (e *edit) largestPhrase(inside, outside int) int {
	excludes := func(w int) bool { return outside == 0 || !tree.Dominates(e.heads, w, outside) }
	if inside == 0 || !excludes(inside) {
		return 0
	}
	w := inside
	for e.heads[w] > 0 && excludes(e.heads[w]) {
		w = e.heads[w]
	}
	return w
}
