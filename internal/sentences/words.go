package sentences

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"treegraft/internal/base/digits"
	"treegraft/internal/base/spelling"
)

// A "word" here is whatever recurs when a sentence's content does: the first letters of a word, a number,
// a punctuation mark, a Chinese character, or two letters in a row of another script without spaces.
// Cutting words short lets their inflected forms pool their counts, and makes many names and loans look alike.

const (
	stemLetters = 5
	// maxWords is how many of a sentence's different words count. It bounds the work for one pair.
	maxWords = 100
)

// A vocabulary numbers the words of both languages.
type vocabulary struct {
	numbers map[string]int32
	found   []int32 // in the present sentence
	stem    []byte
}

// A class is what a character does in words.
type class int

const (
	ignored class = iota
	space
	letter
	digit
	unspacedLetter
	single // a word by itself
)

var unspacedScripts = []*unicode.RangeTable{
	unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar, unicode.Hiragana, unicode.Katakana,
}

func isAccent(r rune) bool { return r >= '\u0300' && r <= '\u036f' }

func classOf(r rune) class {
	const firstUnspaced = '\u0e00'
	switch {
	case r >= 'a' && r <= 'z':
		return letter
	case unicode.IsSpace(r), r == '_', r == '\u200b':
		return space
	case unicode.IsDigit(r):
		return digit
	case isAccent(r), unicode.Is(unicode.Cf, r): // names lose their accents in translation
		return ignored
	case !unicode.IsLetter(r) && !unicode.IsMark(r), r >= firstUnspaced && unicode.Is(unicode.Han, r):
		return single
	case r >= firstUnspaced && unicode.In(r, unspacedScripts...):
		return unspacedLetter
	}
	return letter
}

// words returns the numbers of a text's different words.
func (v *vocabulary) words(text string) []int32 {
	v.found = v.found[:0]
	for chunk := range strings.FieldsSeq(text) {
		v.addChunk(decomposed(spelling.Lower(chunk)))
	}
	return slices.Clone(v.found)
}

// decomposed parts letters from their accents, but leaves Korean syllables whole.
func decomposed(chunk string) string {
	if first, _ := utf8.DecodeRuneInString(chunk); unicode.Is(unicode.Hangul, first) {
		return chunk
	}
	return norm.NFKD.String(chunk)
}

// addChunk adds the words of some text without spaces.
func (v *vocabulary) addChunk(chunk string) {
	run, letters, previous := space, 0, rune(0)
	for _, r := range chunk {
		class := classOf(r)
		if class == ignored {
			continue
		}
		if class != run || class == single || class == unspacedLetter {
			v.endWord()
			letters = 0
		}
		switch {
		case class == digit:
			v.stem = append(v.stem, byte('0'+digits.Value(r)))
		case class == unspacedLetter && run == unspacedLetter:
			v.stem = utf8.AppendRune(utf8.AppendRune(v.stem, previous), r)
		case class == single, class == letter && letters < stemLetters:
			v.stem = utf8.AppendRune(v.stem, r)
		}
		run, letters, previous = class, letters+1, r
	}
	v.endWord()
}

func (v *vocabulary) endWord() {
	stem := v.stem
	v.stem = v.stem[:0]
	if len(stem) == 0 || len(v.found) == maxWords {
		return
	}
	number, known := v.numbers[string(stem)]
	if !known {
		if v.numbers == nil {
			v.numbers = map[string]int32{}
		}
		number = int32(len(v.numbers))
		v.numbers[string(stem)] = number
	}
	if !slices.Contains(v.found, number) {
		v.found = append(v.found, number)
	}
}
