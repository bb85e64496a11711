package joined

import (
	"iter"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// A side is one end of a noun.
type side int

const (
	behind side = iota
	inFront
)

// These limits are in characters, of which a vowel sign is one.
const shortestStem, longestAffix = 2, 7

// A cut parts a form into two that can each be written alone.
type cut struct {
	stem, affix string
	// joint is the affix's character that touches the stem.
	joint rune
}

// cuts yields every way to take an affix from this side of a form.
func (where side) cuts(form string) iter.Seq[cut] {
	return func(yield func(cut) bool) {
		before, after := 0, utf8.RuneCountInString(form)
		var previous rune
		for at, next := range form {
			c, stemLength, affixLength := cut{stem: form[:at], affix: form[at:], joint: next}, before, after
			if where == inFront {
				c, stemLength, affixLength = cut{stem: form[at:], affix: form[:at], joint: previous}, after, before
			}
			fits := stemLength >= shortestStem && affixLength > 0 && affixLength <= longestAffix
			if fits && canPart(previous, next) && !yield(c) {
				return
			}
			before, after, previous = before+1, after-1, next
		}
	}
}

// canPart is false before a vowel sign or an accent, and after a virama, which ties two consonants into one shape.
func canPart(previous, next rune) bool {
	const viramaClass = 9 // among Unicode's canonical combining classes
	isVirama := unicode.IsMark(previous) && norm.NFC.PropertiesString(string(previous)).CCC() == viramaClass
	endsLetter := unicode.IsLetter(previous) || unicode.IsMark(previous)
	return endsLetter && !isVirama && unicode.IsLetter(next)
}
