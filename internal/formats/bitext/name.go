package bitext

import (
	"slices"
	"strings"

	"treegraft/internal/formats/shape"
)

var (
	// shortName matches one or two words with no punctuation.
	shortName = shape.Lazily(`^#? ?\pL[\pL\pM\d_-]*( [\pL\pM\d_-]+)?$`)
	// longName also allows more words, brackets, apostrophes and a colon, as in "Translation (K'iche'):".
	longName = shape.Lazily(`^#? ?\pL[\pL\pM\d_'’()/-]*( [\pL\pM\d_'’()/-]+){0,4}:?$`)
	// usualName matches the names that corpora commonly give to a column of sentences.
	usualName = shape.Lazily(`(?i)^#? ?(source|target|src|tgt|trg|text|sentence|translation|original|lang)([ _-]\w+|\d)?$`)
	// languageCode matches "en", "deu", "pt-BR" and "hin_Deva".
	languageCode = shape.Lazily(`^([a-z]{2,3}|[A-Z]{2,3})([_-][A-Za-z]{2,4})?$`)
)

// The words that a column's name is commonly made of, besides that of a language.
var (
	sourceWords  = strings.Fields("source src original")
	targetWords  = strings.Fields("target tgt trg translation translations translated")
	neutralWords = strings.Fields("text texts sentence sentences segment segments language lang version")
	linkingWords = strings.Fields("the in into of")
)

// A name is what a cell says of its column, if it is in a header.
type name struct {
	text               string
	isSource, isTarget bool
	language           string // the code of a language that it spells out, as "German" does
	// isTelling is set if the cell is hardly anything but a column's name, as "Text in German" is.
	isTelling bool
}

func nameOf(cell string) name {
	n := name{text: shape.Unquoted(cell)}
	if !longName().MatchString(n.text) {
		return n
	}
	usual := 0
	var others []string
	for _, word := range wordsOf(n.text) {
		n.isSource = n.isSource || slices.Contains(sourceWords, word)
		n.isTarget = n.isTarget || slices.Contains(targetWords, word)
		switch {
		case slices.Contains(slices.Concat(sourceWords, targetWords, neutralWords), word):
			usual++
		case !slices.Contains(linkingWords, word):
			others = append(others, word)
		}
	}
	beforeBracket, _, _ := strings.Cut(n.text, "(") // as in "Portuguese (Brazil)"
	for _, words := range [][]string{others, wordsOf(beforeBracket)} {
		if n.language == "" && len(words) > 0 {
			n.language = languageCodes()[strings.Join(words, " ")]
		}
	}
	// One other word may be a language that we do not know.
	n.isTelling = n.language != "" || usual > 0 && len(others) <= 1
	return n
}

func (n name) isShort() bool { return shortName().MatchString(n.text) }
func (n name) isUsual() bool { return usualName().MatchString(n.text) }
func (n name) isCode() bool  { return languageCode().MatchString(n.text) }

// mayBeName reports whether the cell could be in a header at all.
func (n name) mayBeName() bool { return n.isTelling || n.isShort() }

// closenessTo says how well the name fits a language that --languages gives.
func (n name) closenessTo(wanted string) closeness {
	spelt := primaryTag(wanted)
	hasWord := n.isTelling && slices.Contains(wordsOf(n.text), plainTag(wanted)) && !slices.Contains(linkingWords, spelt)
	if hasWord || n.language != "" && n.language == shortestCode(spelt) {
		return max(variety, closenessOf(n.text, wanted))
	}
	return closenessOf(n.text, wanted)
}
