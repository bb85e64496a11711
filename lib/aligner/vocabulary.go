package aligner

import (
	"math/bits"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"treegraft/internal/base/spelling"
	"treegraft/internal/linear/feature"
	"treegraft/lib/conll"
)

// A word belongs to a class at each of these levels, and the lexicon backs off from each to the one before.
const (
	kindLevel  = iota // its tag, or for an untagged word its shape
	shortLevel        // its first few letters
	longLevel         // more of them
	wordLevel         // the word, in lower case
	levels
)

var prefixLength = [levels]int{shortLevel: 3, longLevel: 5}

// classes numbers the classes of one level and one language. Class 0 is for whatever training did not see.
type classes struct {
	ids   map[string]int32
	names []string
	// seen counts each class's words, and linked how many of them the model expects to have a link.
	seen, linked []float32
}

func newClasses() classes { return classes{ids: map[string]int32{}, names: []string{""}} }

// id returns the number of a class. One that is new gets the next number if add is set, and otherwise 0.
func (c *classes) id(name string, add bool) int32 {
	id := c.ids[name]
	if id == 0 && add {
		id = int32(len(c.names))
		name = strings.Clone(name) // so that it does not hold on to its whole line
		c.ids[name] = id
		c.names = append(c.names, name)
	}
	return id
}

// A language is one side's classes.
type language [levels]classes

func newLanguage() (l language) {
	for k := range l {
		l[k] = newClasses()
	}
	return l
}

// A token is all that the model knows of a word.
type token struct {
	class [levels]int32
	// letterPairs has a bit set for each two letters that are adjacent in the word.
	letterPairs uint64
	// tails are hashes of the word's last letter, last two, last three, and all of it.
	tails   [tailLevels]uint32
	letters int32
}

// fold returns a form in lower case, as models of the given format version know it.
func fold(form string, version int) string {
	rules := spelling.Of(version)
	if rules != spelling.Present && !utf8.ValidString(form) {
		return rules.Normal(form) // older models keep the case of text that is not UTF-8
	}
	return rules.Lower(form)
}

// isAccent reports whether r is a combining accent of the European scripts. In other scripts a mark may be a vowel.
func isAccent(r rune) bool { return r >= 0x300 && r <= 0x36f }

// describe returns all of a folded word's token but its kind.
func (l *language) describe(word string, add bool) (t token) {
	t.class[wordLevel] = l[wordLevel].id(word, add)
	var room [32]rune
	t.tails = tailsOf(spelling.Version1.AppendLower(room[:0], word)) // the word is folded already
	letters := room[:0]
	for _, r := range norm.NFD.String(word) {
		if !isAccent(r) {
			letters = append(letters, r)
		}
	}
	for _, k := range [...]int{shortLevel, longLevel} {
		prefix := letters[:min(len(letters), prefixLength[k])]
		t.class[k] = l[k].id(string(prefix), add)
	}
	t.letters = int32(len(letters))
	t.letterPairs = letterPairs(letters)
	return t
}

// letterPairs hashes each pair of adjacent letters to one of 64 bits. The word's two edges count as letters.
func letterPairs(letters []rune) (set uint64) {
	const edge, spread, dropBits = 0, 31337, 32 - 6
	previous := rune(edge)
	for _, r := range append(letters, edge) {
		set |= 1 << (feature.Number(int(previous)*spread+int(r)) >> dropBits)
		previous = r
	}
	return set
}

// likeness is 1 for the same spelling, and falls to 0 where two words share half of their letter pairs or fewer.
func likeness(a, b uint64) float32 {
	shared := bits.OnesCount64(a & b)
	all := bits.OnesCount64(a) + bits.OnesCount64(b)
	if 4*shared <= all {
		return 0
	}
	// Dice's coefficient is 2*shared/all. This stretches its upper half over the range from 0 to 1.
	x := float32(4*shared-all) / float32(all)
	return x * x
}

// The shapes of untagged words. Each starts with a tab, which no tag can hold.
const (
	numberShape      = "\t0"
	punctuationShape = "\t."
	capitalShape     = "\tA"
	longestShape     = "\taaaaaaa" // other words go by their length, up to seven letters
)

// kindOf returns a word's tag, or else its shape. A capital says nothing in the first word of a sentence.
func kindOf(w *conll.Word, first bool, version int) string {
	tag := w.Tag()
	if tag != conll.None {
		return tag
	}
	form := spelling.Of(version).Normal(w.Form)
	initial, _ := utf8.DecodeRuneInString(form)
	switch {
	case unicode.IsDigit(initial):
		return numberShape
	case conll.Punctuation(form):
		return punctuationShape
	case unicode.IsUpper(initial) && !first:
		return capitalShape
	}
	return longestShape[:min(1+utf8.RuneCountInString(form), len(longestShape))]
}
