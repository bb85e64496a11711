package tagger

import (
	"strings"
	"unicode"

	"treegraft/internal/base/spelling"
	"treegraft/internal/linear/feature"
	"treegraft/lib/conll"
)

// A word's atoms are its folded form, its shape, its first and last letters, and the tags that training saw it with.
const (
	wordAtom = iota
	shapeAtom
	seenAtom
	firstAffix
)

// w is the word to tag, p1 and p2 stand before it, and n1 and n2 after. t1 to t3 are the tags just given.
var layout = feature.Layout{
	Words:     []string{"p2", "p1", "w", "n1", "n2"},
	WordAtoms: []string{"word", "shape", "seen", "start2", "start4", "end1", "end2", "end3", "end4", "end5"},
	Values:    []string{"t1", "t2", "t3"},
}

// templateText lists the features. Each is one atom or a combination of several.
const templateText = `
w.word, w.seen, w.shape, w.word w.shape, w.seen w.shape, w.start2, w.start4, w.end1, w.end2, w.end3, w.end4, w.end5
w.end1 w.shape, w.end2 w.shape, w.end3 w.shape, w.end4 w.shape
t1, t1 t2, t1 t2 t3, t1 w.word, t1 w.seen, t1 w.shape, t1 w.end2, t1 t2 w.seen
p1.word, p2.word, n1.word, n2.word, p1.end3, n1.end3, n1.end2, p1.end2 w.end2, w.end2 n1.end2
p1.word w.word, w.word n1.word, p1.word w.seen, w.seen n1.word, t1 n1.word
n1.seen, n2.seen, n1.seen n2.seen, w.seen n1.seen, w.word n1.seen, t1 w.seen n1.seen, w.word n1.seen n2.seen
t1 n1.seen, w.end2 n1.seen, w.word t1 t2
p1.shape w.shape, w.shape n1.shape, p1.shape w.shape n1.shape, w.seen p1.shape w.shape n1.shape
`

// outside is the token for the absent words before and after a sentence.
var outside = func() (t feature.Token) {
	for i := range t {
		t[i] = feature.Hash("\x00outside")
	}
	return t
}()

// edge is the number of absent words at each end of a sentence's tokens.
const edge = 2

// tokens returns all the atoms of s but the seen ones, reusing dst.
func tokens(dst []feature.Token, s *conll.Sentence, rules spelling.Rules) []feature.Token {
	dst = append(dst[:0], outside, outside)
	var room [64]rune
	for i := range s.Words {
		form := rules.Normal(s.Words[i].Form)
		letters := feature.FoldDigits(room[:0], form, rules)
		dst = append(dst, feature.Token{
			wordAtom:   feature.HashRunes(letters),
			shapeAtom:  shape(form, i == 0),
			firstAffix: feature.Prefix(letters, 2),
			feature.Prefix(letters, 4),
			feature.Suffix(letters, 1),
			feature.Suffix(letters, 2),
			feature.Suffix(letters, 3),
			feature.Suffix(letters, 4),
			feature.Suffix(letters, 5),
		})
	}
	return append(dst, outside, outside)
}

// All words of marks alone have one shape, so that an unfamiliar quotation mark is still punctuation.
var marksOnly = feature.Hash("\x00marks")

// shape is the atom for a word's runs of capitals, small letters, digits and other marks: "McCoy's" is AaAa'a.
// The first word of a sentence has shapes of its own, since its capital says little.
func shape(form string, first bool) uint32 {
	if !strings.ContainsFunc(form, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) }) {
		return marksOnly
	}
	var room [7]rune
	runs := room[:0]
	if first {
		runs = append(runs, '^')
	}
	for _, r := range form {
		switch {
		case unicode.IsUpper(r):
			r = 'A'
		case unicode.IsLetter(r), unicode.IsMark(r):
			r = 'a'
		case unicode.IsDigit(r):
			r = '0'
		}
		startsRun := len(runs) == 0 || runs[len(runs)-1] != r
		if startsRun && len(runs) < len(room) {
			runs = append(runs, r)
		}
	}
	return feature.HashRunes(runs)
}
