package pieces

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/unicode/rangetable"
)

// isIn says whether a character is of one of some categories, in the tables of the tokenizers library.
// Those are of Unicode 8, and to them any later character is like a letter.
func isIn(r rune, categories ...*unicode.RangeTable) bool {
	return unicode.In(r, categories...) && unicode.Is(unicode8, r)
}

var unicode8 = rangetable.Assigned("8.0.0")

// A normalizer respells text.
type normalizer func(string) string

// bertSettings are the switches of BERT's normalizer.
type bertSettings struct {
	clean, spaceIdeographs, lowercase bool
	// stripAccents, where it is not given, goes with lowercase.
	stripAccents *bool
}

func (s bertSettings) normalizers() []normalizer {
	var steps []normalizer
	if s.clean {
		steps = append(steps, clean)
	}
	if s.spaceIdeographs {
		steps = append(steps, spaceIdeographs)
	}
	if orDefault(s.stripAccents, s.lowercase) {
		steps = append(steps, norm.NFD.String, without(unicode.Mn))
	}
	if s.lowercase {
		steps = append(steps, lowercase)
	}
	return steps
}

func orDefault(setting *bool, otherwise bool) bool {
	if setting == nil {
		return otherwise
	}
	return *setting
}

// dropped is what a function given to strings.Map returns for no character.
const dropped = -1

// clean drops control and format characters, and turns every kind of space into the plain one.
func clean(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t' || r == '\n' || r == '\r':
			return ' '
		case r == unicode.ReplacementChar || isIn(r, unicode.Cc, unicode.Cf, unicode.Co):
			return dropped
		case unicode.IsSpace(r):
			return ' '
		}
		return r
	}, text)
}

// ideographs are the blocks that BERT takes for Chinese. The gap before U+2B920 is the tokenizers library's own.
var ideographs = &unicode.RangeTable{
	R16: []unicode.Range16{
		{Lo: 0x3400, Hi: 0x4dbf, Stride: 1},
		{Lo: 0x4e00, Hi: 0x9fff, Stride: 1},
		{Lo: 0xf900, Hi: 0xfaff, Stride: 1},
	},
	R32: []unicode.Range32{
		{Lo: 0x20000, Hi: 0x2a6df, Stride: 1},
		{Lo: 0x2a700, Hi: 0x2b81f, Stride: 1},
		{Lo: 0x2b920, Hi: 0x2ceaf, Stride: 1},
		{Lo: 0x2f800, Hi: 0x2fa1f, Stride: 1},
	},
}

// spaceIdeographs makes each Chinese character a word.
func spaceIdeographs(text string) string {
	var spaced strings.Builder
	for _, r := range text {
		if unicode.Is(ideographs, r) {
			spaced.WriteString(" " + string(r) + " ")
		} else {
			spaced.WriteRune(r)
		}
	}
	return spaced.String()
}

func without(class *unicode.RangeTable) normalizer {
	keep := func(r rune) rune {
		if isIn(r, class) {
			return dropped
		}
		return r
	}
	return func(text string) string { return strings.Map(keep, text) }
}

// lowercase takes each character alone, so a final Σ is σ. Only İ becomes two characters.
func lowercase(text string) string {
	return strings.ToLower(strings.ReplaceAll(text, "İ", "i\u0307"))
}

func strip(left, right bool) normalizer {
	return func(text string) string {
		if left {
			text = strings.TrimLeftFunc(text, unicode.IsSpace)
		}
		if right {
			text = strings.TrimRightFunc(text, unicode.IsSpace)
		}
		return text
	}
}
