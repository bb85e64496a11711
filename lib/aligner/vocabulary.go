package aligner

import (
	"math/bits"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"treegraft/lib/conll"
	"treegraft/lib/internal/feature"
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

func (c *classes) id(name string, add bool) int32 {
	id := c.ids[name]
	if id == 0 && add {
		id, name = int32(len(c.names)), strings.Clone(name)
		c.ids[name], c.names = id, append(c.names, name)
	}
	return id
}

// A language is one side's classes.
type language [levels]classes

func newLanguage() (l language) {
	for k := range l {
		l[k] = classes{ids: map[string]int32{}, names: []string{""}}
	}
	return l
}

type token struct {
	class    [levels]int32
	spelling uint64
}

// lower is strings.ToLower for text that need not be UTF-8.
func lower(word string) string {
	if utf8.ValidString(word) {
		return strings.ToLower(word)
	}
	return word
}

// describe returns all of a lower-cased word's token but its kind.
func (l *language) describe(word string, add bool) (t token) {
	t.class[wordLevel] = l[wordLevel].id(word, add)
	var room [32]rune
	letters := room[:0]
	for _, r := range norm.NFD.String(word) {
		// Only the accents of European scripts are dropped: elsewhere a mark may be a vowel.
		if r < 0x300 || r > 0x36f {
			letters = append(letters, r)
		}
	}
	for _, k := range [...]int{shortLevel, longLevel} {
		t.class[k] = l[k].id(string(letters[:min(len(letters), prefixLength[k])]), add)
	}
	previous := rune(0)
	for _, r := range append(letters, 0) {
		t.spelling |= 1 << (feature.Number(int(previous)*31337+int(r)) >> 26)
		previous = r
	}
	return t
}

// likeness is 1 for the same spelling, and falls to 0 where two words share half of their letter pairs or fewer.
func likeness(a, b uint64) float32 {
	shared, all := 4*bits.OnesCount64(a&b), bits.OnesCount64(a)+bits.OnesCount64(b)
	if shared <= all {
		return 0
	}
	x := float32(shared-all) / float32(all)
	return x * x
}

func kindOf(w *conll.Word, first bool) string {
	if tag := w.Tag(); tag != conll.None {
		return tag
	}
	switch r, _ := utf8.DecodeRuneInString(w.Form); {
	case unicode.IsDigit(r):
		return "\t0"
	case conll.Punctuation(w.Form):
		return "\t."
	case unicode.IsUpper(r) && !first:
		return "\tA"
	}
	return "\taaaaaaa"[:1+min(utf8.RuneCountInString(w.Form), 7)]
}
