package spelling

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Lower-casing letter by letter leaves two differences between a word in capitals and in small letters.
const (
	finalSigma, sigma = 'ς', 'σ' // they have one capital
	dotAbove          = '\u0307' // other programs leave it on the i that they make of İ
)

// Lower returns the one spelling of word in lower case. It is the same for a word in any letter case.
// Bytes that are not UTF-8 pass through, and a word that is so spelt already costs no allocation.
func Lower(word string) string { return Present.Lower(word) }

// Lower returns the one spelling of word in lower case, by these rules.
func (rules Rules) Lower(word string) string {
	word = rules.Normal(word)
	if rules != Present {
		return strings.ToLower(word)
	}
	for _, r := range word {
		if r == finalSigma || r == dotAbove || r == utf8.RuneError {
			return lowerByLetter(word)
		}
	}
	return strings.ToLower(word)
}

// lowerByLetter is Lower for the few words that strings.ToLower gets wrong.
func lowerByLetter(word string) string {
	var runeRoom [64]rune
	var byteRoom [128]byte
	lower := byteRoom[:0]
	for _, r := range Present.AppendLower(runeRoom[:0], word) {
		if r > unicode.MaxRune {
			lower = append(lower, byte(r-unicode.MaxRune))
		} else {
			lower = utf8.AppendRune(lower, r)
		}
	}
	if string(lower) == word {
		return word
	}
	return string(lower)
}

// AppendLower appends the letters of Lower, for a word that has been through Normal.
// A byte that is not UTF-8 keeps its identity, as a number above unicode.MaxRune.
func (rules Rules) AppendLower(dst []rune, normal string) []rune {
	start := len(dst)
	for i, r := range normal {
		switch {
		case r < utf8.RuneSelf:
			if 'A' <= r && r <= 'Z' {
				r += 'a' - 'A'
			}
		case r == utf8.RuneError && (rules != Present || !strings.HasPrefix(normal[i:], string(utf8.RuneError))):
			r = unicode.MaxRune + rune(normal[i])
		case r == finalSigma && rules == Present:
			r = sigma
		case r == dotAbove && rules == Present && len(dst) > start && dst[len(dst)-1] == 'i':
			continue
		default:
			r = unicode.ToLower(r)
		}
		dst = append(dst, r)
	}
	return dst
}
