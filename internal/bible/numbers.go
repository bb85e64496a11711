package bible

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"treegraft/internal/base/digits"
)

// maxNumber bounds the number of a chapter or a verse.
const maxNumber = 999

// leadingNumber reads the digits, of any script, that text starts with. Without any, or past maxNumber, n is -1.
func leadingNumber(text string) (n int, rest string) {
	rest = strings.TrimLeftFunc(text, unicode.IsDigit)
	if rest == text {
		return -1, rest
	}
	for _, r := range text[:len(text)-len(rest)] {
		n = 10*n + digits.Value(r)
		if n > maxNumber {
			return -1, rest
		}
	}
	return n, rest
}

// verseNumbers returns the first and last verse that a number such as "4", "4a", "1-3" or "1,3" covers.
// It is partial if it may leave some of the text between them to another number.
func verseNumbers(number string) (first, last int, partial, ok bool) {
	// Right-to-left Bibles put direction marks around the hyphen.
	rest := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Cf, r) {
			return -1
		}
		return r
	}, number)
	first, rest = leadingNumber(rest)
	for last = first; last >= 0; {
		if letter, size := utf8.DecodeRuneInString(rest); unicode.IsLetter(letter) {
			partial, rest = true, rest[size:]
		}
		if rest == "" {
			return first, last, partial, true
		}
		separator, size := utf8.DecodeRuneInString(rest)
		var next int
		next, rest = leadingNumber(rest[size:])
		if next < last || separator != ',' && !unicode.Is(unicode.Pd, separator) {
			break
		}
		last, partial = next, partial || separator == ','
	}
	return 0, 0, false, false
}
