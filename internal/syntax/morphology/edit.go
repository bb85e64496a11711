package morphology

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"treegraft/internal/base/spelling"
)

// A lemma is made from a form by an edit and a casing (Straka 2018). The edit keeps the longest run of letters that
// the two share, which is the stem, and replaces what stands before and after it. So one edit turns both "gemacht"
// into "machen" and "gesagt" into "sagen". It sees no difference between capitals and small letters, nor between
// styles of apostrophe. The casing then says which letters of the result are capitals.

// An edit replaces a form's beginning and ending.
type edit struct {
	cutFront, addFront string
	cutBack, addBack   string
	// whole is for a form with no stem in common with its lemma. The edit fits only the form that it cuts entirely.
	whole bool
}

// A casing says which letters of a lemma are capitals.
type casing int32

const (
	lowerCase casing = iota
	// asWritten leaves the stem as the form has it.
	asWritten
	titleCase
	upperCase
	casings
)

// maxLetters is the length of the longest form, or lemma, to learn an edit from. The time grows with its square.
const maxLetters = 64

// A word is a form, ready for edits.
type word struct {
	letters []rune
	// folded has a letter for each of those, as edits see it.
	folded string
}

// newWord fails for bytes that are not UTF-8, which have no letters to edit.
func newWord(form string) (w word, ok bool) {
	if !utf8.ValidString(form) {
		return w, false
	}
	form = norm.NFC.String(form)
	return word{letters: []rune(form), folded: strings.Map(fold, form)}, true
}

func fold(r rune) rune {
	if plain := spelling.Plain(r); plain >= 0 {
		r = plain
	}
	return unicode.ToLower(r)
}

func (w word) hasCapitals() bool {
	return slices.ContainsFunc(w.letters, func(r rune) bool { return unicode.ToLower(r) != r })
}

// editTo returns the edit that makes a lemma of w. It fails if either is too long.
func (w word) editTo(lemma word) (e edit, ok bool) {
	if w.folded == lemma.folded {
		return edit{}, true
	}
	if max(len(w.letters), len(lemma.letters)) > maxLetters {
		return e, false
	}
	from := []rune(w.folded)
	inForm, inLemma, length := longestCommon(from, []rune(lemma.folded))
	lower := func(letters []rune) string { return strings.ToLower(string(letters)) }
	// One shared letter is chance, as in "are" and "be", unless both words start with it.
	if length == 0 || length == 1 && inForm+inLemma > 0 {
		return edit{cutBack: w.folded, addBack: lower(lemma.letters), whole: true}, true
	}
	return edit{
		cutFront: string(from[:inForm]),
		addFront: lower(lemma.letters[:inLemma]),
		cutBack:  string(from[inForm+length:]),
		addBack:  lower(lemma.letters[inLemma+length:]),
	}, true
}

// longestCommon returns where the longest run that a and b share starts in each, and its length. The first wins a tie.
func longestCommon(a, b []rune) (inA, inB, length int) {
	for i := range a {
		for j := range b {
			n := 0
			for i+n < len(a) && j+n < len(b) && a[i+n] == b[j+n] {
				n++
			}
			if n > length {
				inA, inB, length = i, j, n
			}
		}
	}
	return inA, inB, length
}

// fits reports whether w has what the edit cuts, and a stem besides.
func (e edit) fits(w word) bool {
	if e.whole {
		return w.folded == e.cutBack
	}
	hasStem := len(w.folded) > len(e.cutFront)+len(e.cutBack)
	return hasStem && strings.HasPrefix(w.folded, e.cutFront) && strings.HasSuffix(w.folded, e.cutBack)
}

// apply makes the lemma of a word that the edit fits.
func (e edit) apply(w word, c casing) string {
	stem := w.letters[utf8.RuneCountInString(e.cutFront) : len(w.letters)-utf8.RuneCountInString(e.cutBack)]
	lemma := e.addFront + string(stem) + e.addBack
	switch c {
	case lowerCase:
		lemma = strings.ToLower(lemma)
	case titleCase:
		first, size := utf8.DecodeRuneInString(lemma)
		lemma = string(unicode.ToTitle(first)) + strings.ToLower(lemma[size:])
	case upperCase:
		lemma = strings.ToUpper(lemma)
	}
	return norm.NFC.String(lemma)
}

// casingTo returns the first casing with which the edit makes the lemma. It fails if there is none, as for "iPhone".
func (e edit) casingTo(w, lemma word) (c casing, ok bool) {
	capitalsAlike := func(a, b rune) bool { return unicode.IsUpper(a) == unicode.IsUpper(b) }
	for c := range casings {
		if slices.EqualFunc([]rune(e.apply(w, c)), lemma.letters, capitalsAlike) {
			return c, true
		}
	}
	return 0, false
}
