// Package spelling gives each word one spelling, so that models and word checks
// do not tell apart what a reader of the text would not.
//
// The same word reaches us in several shapes, depending on the keyboard that
// typed it and the tools that it went through. Normal undoes these differences:
//
//   - Accents are composed (Unicode NFC).
//   - Moses' escapes, such as &apos; and &#124;, become the characters that they stand for.
//   - A space inside a word becomes "_", as it must in tokenized text.
//   - Invisible characters go: byte-order marks, soft hyphens, zero-width
//     spaces and direction marks. The zero-width joiner and non-joiner stay,
//     because Persian and the Indic scripts spell with them.
//   - Every style of double quotation mark becomes ", and every style of single one or apostrophe becomes '.
//   - The mark that ends a syllable of Tibetan, or a word of Ethiopic, goes, as it does before a stop.
//
// Normal keeps case, and Lower drops that too. Both are only for looking words up: outputs write FORM as it came.
//
// Models store hashes of these spellings, so a change to the rules needs a new model.Version,
// and a model that was loaded spells by the Rules of its own version.
package spelling

import (
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Rules are the spelling of one model format. The zero value is that of the present one.
type Rules uint8

const (
	// Present is the spelling of newly trained models, and of all that is no model.
	Present Rules = iota
	// Version1 takes words as they were typed.
	Version1
	// Version2 lacks the rarer apostrophes. In lower case it tells the two sigmas apart, and i from i with a second dot.
	Version2
)

// Of returns the rules of a model format. As in model.WriteVersion, 0 is the present one.
func Of(version int) Rules {
	switch version {
	case 1:
		return Version1
	case 2:
		return Version2
	}
	return Present
}

// Normal returns the one spelling of word. It does not allocate for a word that is already so spelt.
// Bytes that are not UTF-8 pass through, and only the empty word gives the empty string.
func Normal(word string) string { return Present.Normal(word) }

// Normal returns the one spelling of word by these rules.
func (rules Rules) Normal(word string) string {
	if rules == Version1 {
		return word
	}
	for i := range len(word) {
		if !ordinary[word[i]] {
			return rules.inspect(word)
		}
	}
	return word
}

// Same reports whether a and b are spellings of one word.
func Same(a, b string) bool { return a == b || Normal(a) == Normal(b) }

// ordinary marks the bytes that no rule looks at. Most words of most ASCII texts have no others.
var ordinary = func() (table [256]bool) {
	for c := range utf8.RuneSelf {
		table[c] = !strings.ContainsRune(" &`'", rune(c))
	}
	return table
}()

// firstCombining is the first character that NFC can change or join to the one before.
const firstCombining = '\u0300'

// inspect is Normal for a word that may need a change. It finds out which steps apply, and takes only those.
func (rules Rules) inspect(word string) string {
	var hasVariant, hasAmpersand, mayCompose bool
	for _, r := range word {
		hasVariant = hasVariant || rules.plain(r) != r
		hasAmpersand = hasAmpersand || r == '&'
		mayCompose = mayCompose || r >= firstCombining
	}
	if hasVariant {
		word = rules.replaceVariants(word)
	}
	if hasAmpersand {
		word = unescape(word)
	}
	if mayCompose {
		word = compose(word)
	}
	if mayCompose && rules == Present {
		word = trimSeparator(word)
	}
	if word == "''" { // the Penn Treebank's and TeX's double quotation marks, `` and ''
		return `"`
	}
	return word
}

// trimSeparator drops the Tibetan tsheg or the Ethiopic wordspace from the end of a word.
func trimSeparator(word string) string {
	for _, separator := range [...]string{"་", "༌", "፡"} {
		if stem, found := strings.CutSuffix(word, separator); found {
			if last, _ := utf8.DecodeLastRuneInString(stem); unicode.In(last, unicode.Letter, unicode.Mark, unicode.Number) {
				return stem
			}
		}
	}
	return word
}

// invisible is what plain returns for a character that is left out.
const invisible = -1

// plain returns the character that stands for r and its other styles.
func (rules Rules) plain(r rune) rune {
	switch r {
	case ' ', '\u00a0', '\u202f': // the space, and the two that do not break
		return '_'
	case '\ufeff', '\u00ad', '\u200b', '\u2060': // byte-order mark, soft hyphen, zero-width space, word joiner
		return invisible
	case '\u200e', '\u200f', '\u061c', '\u202a', '\u202b', '\u202c', '\u202d', '\u202e',
		'\u2066', '\u2067', '\u2068', '\u2069': // marks of writing direction
		return invisible
	case '“', '”', '„', '‟', '«', '»', '＂', '「', '」', '〝', '〞', '〟':
		return '"'
	case '‘', '’', '‚', '‛', '‹', '›', '＇', '『', '』', 'ʼ', 'ʻ', '`', '´':
		return '\''
	case '\u1fef', '\u1ffd': // Greek accents, which NFC would turn into ` and ´
		return '\''
	case '\u037e': // the Greek question mark, which NFC would turn into the end of an escape
		return ';'
	case 'ʽ', 'ʾ', 'ʿ', 'ʹ', '\u0374', '′', 'ꞌ', 'Ꞌ', '՚', '׳', '᾽', '᾿':
		// Modifier letters, primes, the saltillo, and the apostrophes of Armenian, Hebrew and Greek.
		if rules != Version2 {
			return '\''
		}
	case '״': // Hebrew's gershayim, for which keyboards have "
		if rules != Version2 {
			return '"'
		}
	}
	return r
}

// Plain returns the character that Normal writes for r, such as ' for any apostrophe. It is negative for one left out.
func Plain(r rune) rune { return Present.plain(r) }

// replaceVariants applies plain to each character. A word that is all invisible stays as it is.
func (rules Rules) replaceVariants(word string) string {
	out := make([]byte, 0, len(word))
	for rest := word; rest != ""; {
		r, size := utf8.DecodeRuneInString(rest)
		switch replacement := rules.plain(r); replacement {
		case r:
			out = append(out, rest[:size]...) // the bytes and not r, in case they are not UTF-8
		case invisible:
		default:
			out = utf8.AppendRune(out, replacement)
		}
		rest = rest[size:]
	}
	if len(out) == 0 {
		return word
	}
	return string(out)
}

// escapes are those of Moses' tokenizer, old and new, without their opening "&".
var escapes = []struct {
	name      string
	character byte
}{
	{"apos;", '\''}, {"quot;", '"'}, {"lt;", '<'}, {"gt;", '>'}, {"#124;", '|'}, {"#91;", '['}, {"#93;", ']'},
	{"bar;", '|'}, {"bra;", '['}, {"ket;", ']'},
}

// unescape undoes Moses' escapes, however many times the text was escaped: "&amp;apos;" is an apostrophe too.
func unescape(word string) string {
	if !strings.Contains(word, ";") {
		return word
	}
	out := make([]byte, 0, len(word))
	for {
		before, after, found := strings.Cut(word, "&")
		out = append(out, before...)
		if !found {
			return string(out)
		}
		for strings.HasPrefix(after, "amp;") {
			after = after[len("amp;"):]
		}
		character := byte('&')
		for _, e := range escapes {
			if strings.HasPrefix(after, e.name) {
				character, after = e.character, after[len(e.name):]
				break
			}
		}
		out = append(out, character)
		word = after
	}
}

// compose returns word in NFC.
func compose(word string) string {
	if norm.NFC.QuickSpanString(word) == len(word) {
		return word
	}
	// The quick test cannot vouch for many ordinary words of the Indic scripts.
	// Composing them in a reused buffer, to find them unchanged, spares an allocation.
	c := composers.Get().(*composer)
	defer composers.Put(c)
	c.out = c.out[:0]
	c.segments.InitString(norm.NFC, word)
	for !c.segments.Done() {
		c.out = append(c.out, c.segments.Next()...)
	}
	if string(c.out) == word {
		return word
	}
	return string(c.out)
}

// A composer is the scratch space of compose.
type composer struct {
	segments norm.Iter
	out      []byte
}

var composers = sync.Pool{New: func() any { return new(composer) }}
