package tokenizer

import (
	"html"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/clipperhouse/uax29/v2/graphemes"
)

// A class is what kind of thing a character or a piece is. Models store features of these numbers.
type class uint8

const (
	none      class = iota // beyond either end of the text
	lower                  // a lower-case letter, or a run of letters that starts with one
	capital                // a capital, or a run that starts with one and has lower case too
	capitals               // a run with no lower case that starts with a capital
	caseless               // letters of a script that has spaces but no capitals
	digits                 // a digit, or a run of them
	character              // one letter of a script that is written without spaces
	stop                   // a mark that can end a sentence
	pause                  // a comma, colon or semicolon
	opening                // a bracket
	closing                // a bracket
	quote                  // a quotation mark or apostrophe
	dash                   // a hyphen or dash
	symbol                 // anything else that is visible
	space
	extender // a combining mark, joiner or other invisible character, which belongs to what it follows
)

func (c class) isLetters() bool { return lower <= c && c <= caseless }
func (c class) isCapital() bool { return c == capital || c == capitals }

// isWordlike reports whether c is letters or digits that are normally set off by spaces.
func (c class) isWordlike() bool { return lower <= c && c <= digits }

// A piece is a stretch of text that is never cut by itself: a run of letters, a run of digits,
// one character of a script without spaces, or one mark. A token is one or more pieces.
type piece struct {
	start, end   int32  // in bytes
	first        rune   // the first character, or the one that an escape such as &apos; stands for
	atom         uint32 // the hash of the piece's spelling; 0 until a model asks for it
	class        class
	length       uint8 // letters or digits, without their combining marks, up to 255
	spaced       bool  // white space or the start of the text comes before it
	joined       bool  // it is in the same token as the piece before
	isSettled    bool  // no model may change joined, as inside a URL
	isDoubtful   bool  // it has a mark as a letter, in a place where that could be punctuation
	isNote       bool  // it is in the mark of a footnote, after a stop
	endsDeclared bool  // it is the period of a declared abbreviation
}

func (p *piece) isHyphen() bool     { return p.first == '-' || p.first == '\u2010' || p.first == '\u2011' }
func (p *piece) isApostrophe() bool { return p.first == '\'' || p.first == '’' }

// unspacedScripts are written without spaces between words.
var unspacedScripts = []*unicode.RangeTable{
	unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Bopomofo, unicode.Yi, unicode.Thai, unicode.Lao,
	unicode.Khmer, unicode.Myanmar, unicode.Tai_Le, unicode.New_Tai_Lue, unicode.Tai_Tham, unicode.Tai_Viet,
	unicode.Balinese, unicode.Javanese,
}

// IsSpace reports whether the tokenizer takes r for white space.
func IsSpace(r rune) bool {
	const firstSeparator, lastSeparator = '\x1c', '\x1f' // control codes that many programs take for white space
	return unicode.IsSpace(r) || firstSeparator <= r && r <= lastSeparator
}

// classify works out a character's class from its Unicode properties.
func classify(r rune) class {
	switch {
	case IsSpace(r):
		return space
	case unicode.IsMark(r), unicode.Is(unicode.Cf, r):
		return extender
	case unicode.IsLower(r):
		return lower
	case unicode.IsUpper(r), unicode.IsTitle(r):
		return capital
	case unicode.IsDigit(r):
		return digits
	case unicode.IsLetter(r) && unicode.In(r, unspacedScripts...), r == 'ー', r == '〇':
		return character
	case unicode.IsLetter(r), unicode.Is(unicode.Nl, r):
		return caseless
	case r == utf8.RuneError: // most likely a letter of some code page
		return caseless
	case unicode.Is(unicode.Sentence_Terminal, r), strings.ContainsRune("…།\u037e។", r):
		return stop
	case unicode.Is(unicode.Terminal_Punctuation, r):
		return pause
	case unicode.Is(unicode.Quotation_Mark, r), r == '`':
		return quote
	case unicode.Is(unicode.Ps, r), r == '¿', r == '¡':
		return opening
	case unicode.Is(unicode.Pe, r):
		return closing
	case unicode.Is(unicode.Pd, r):
		return dash
	}
	return symbol
}

// A variant is a set of changes to classify.
type variant uint8

const (
	unchanged          variant = 1 << iota // as models from before writingEdition have it; otherwise see classifyAs
	apostrophesAsMarks                     // even those that are letters to Unicode
	zeroWidthAsSpace
	variants
)

// classifyAs is classify, with what Unicode's properties say only in a roundabout way.
func classifyAs(v variant, r rune) class {
	c := classify(r)
	switch {
	case v&unchanged != 0:
	case c == lower && unicode.ToTitle(r) == r && unicode.ToUpper(r) != r:
		return caseless // Georgian has capitals for headings, but none to start a word with
	case c == caseless && isTibetan(r):
		return character // each syllable is one
	case isTsheg(r):
		return extender
	case v&apostrophesAsMarks != 0 && isApostrophe(r):
		return quote
	case v&zeroWidthAsSpace != 0 && r == zeroWidthSpace:
		return space
	}
	return c
}

// A classTable caches classifyAs for the first 65,536 characters, in blocks that are filled when first needed.
// Each goroutine has its own.
type classTable struct {
	blocks  [256]*[256]class
	variant variant
	// sawOddMark is set if the last text scanned had a mark that is not plain, or a character of a script without spaces.
	sawOddMark bool
}

var classBlocks [variants][256]struct {
	once    sync.Once
	classes [256]class
}

func (t *classTable) of(r rune) class {
	if r <= 0xffff && t.blocks[uint8(r>>8)] != nil {
		return t.blocks[uint8(r>>8)][uint8(r)]
	}
	return t.fill(r)
}

func (t *classTable) fill(r rune) class {
	if r <= 0xffff {
		block := &classBlocks[t.variant][r>>8]
		block.once.Do(func() {
			for low := range block.classes {
				block.classes[low] = classifyAs(t.variant, r&^0xff|rune(low))
			}
		})
		t.blocks[r>>8] = &block.classes
	}
	return classifyAs(t.variant, r)
}

// scan appends the pieces of text to dst.
func (t *classTable) scan(dst []piece, text string) []piece {
	spaced := true
	t.sawOddMark = false
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRuneInString(text[at:])
		if t.of(r) == space {
			spaced = true
			at += size
			continue
		}
		p := piece{start: int32(at), length: 1, spaced: spaced}
		// An invisible character that follows nothing, such as a direction mark, belongs to what it precedes.
		for t.of(r) == extender && at+size < len(text) {
			next, nextSize := utf8.DecodeRuneInString(text[at+size:])
			if t.of(next) == space {
				break
			}
			at, r, size = at+size, next, nextSize
		}
		p.first, p.class = r, t.of(r)
		if p.class == caseless && r <= lastModifier && t.variant&unchanged == 0 {
			p.class = t.caseAfterModifier(text[at+size:])
		}
		if p.class.isWordlike() {
			at = t.endOfRun(&p, text, at+size)
		} else {
			at = t.endOfMark(&p, text, at, size)
			t.sawOddMark = t.sawOddMark || !isPlainMark(p.first)
		}
		p.end = int32(at)
		dst = append(dst, p)
		spaced = false
	}
	return dst
}

// isPlainMark recognises the commonest marks, which are never read otherwise by rule. Most lines have no others.
func isPlainMark(r rune) bool {
	return r == '.' || r == ',' || r == '"' || r == '-' || r == '\'' || r == '(' || r == ')' || r == '?'
}

// lastModifier is the last of the modifier letters, such as ʼ, that alphabets with capitals use.
const lastModifier = '\u02ff'

// caseAfterModifier returns the class of a word that starts with such a letter, given the rest of it.
func (t *classTable) caseAfterModifier(rest string) class {
	second, _ := utf8.DecodeRuneInString(rest)
	if c := t.of(second); c.isLetters() {
		return c
	}
	return caseless
}

// endOfRun finds the end of the letters or digits that p starts, and sets p's length and class.
func (t *classTable) endOfRun(p *piece, text string, at int) int {
	// Most alphabets take two bytes of UTF-8 a letter. Decoding those in place saves a call in the hottest loop.
	const firstLead, lastLead, leadBits, tailBits, tailWidth = 0xc2, 0xdf, 0x1f, 0x3f, 6
	length, hasLower := 1, false
	for at < len(text) {
		r, size := rune(text[at]), 1
		switch {
		case r < utf8.RuneSelf:
		case firstLead <= r && r <= lastLead && at+1 < len(text) && !utf8.RuneStart(text[at+1]):
			r, size = r&leadBits<<tailWidth|rune(text[at+1])&tailBits, 2
		default:
			r, size = utf8.DecodeRuneInString(text[at:])
		}
		c := t.of(r)
		if c != extender {
			continues := c.isWordlike() && (c == digits) == (p.class == digits)
			if !continues {
				break
			}
			length++
			hasLower = hasLower || c == lower
		}
		at += size
	}
	p.length = uint8(min(length, 255))
	if p.class == capital && !hasLower {
		p.class = capitals
	}
	return at
}

// endOfMark finds the end of the mark or unspaced character of the given size at text[at], with all that belongs to it.
func (t *classTable) endOfMark(p *piece, text string, at, size int) int {
	const firstHan, lastHan = '\u3400', '\u9fff'
	switch {
	case p.first == '&':
		r, length := escaped(text[at:])
		if length > 0 {
			p.first, p.class, size = r, t.of(r), length
		}
	case p.first < utf8.RuneSelf, firstHan <= p.first && p.first <= lastHan:
	case p.class == character && isTibetan(p.first):
		return t.endOfSyllable(text, at+size)
	case p.class == character || p.class == symbol:
		// A syllable of Thai or an emoji may be several characters.
		cluster := graphemes.FromString(text[at:]).First()
		if strings.IndexFunc(cluster, func(r rune) bool { return t.of(r) == space }) < 0 {
			size = max(size, len(cluster))
		}
		if t.variant&unchanged == 0 && p.class == character {
			size = t.withVowels(text[at:], p.first, size)
		}
	}
	if p.class >= space || p.class.isWordlike() {
		p.class = symbol
	}
	for at += size; at < len(text) && text[at] >= utf8.RuneSelf; at += size {
		var r rune
		r, size = utf8.DecodeRuneInString(text[at:])
		if t.of(r) != extender {
			break
		}
	}
	return at
}

// escaped reads an HTML or Moses escape, such as &quot;, at the start of text. Its length is 0 if there is none.
func escaped(text string) (r rune, length int) {
	const longest = len("&#x10ffff;")
	length = strings.IndexByte(text[:min(len(text), longest)], ';') + 1
	plain := html.UnescapeString(text[:length])
	r, size := utf8.DecodeRuneInString(plain)
	if length == 0 || size != len(plain) {
		return 0, 0
	}
	if unicode.IsLetter(r) || unicode.IsDigit(r) {
		return '_', length // like "_", it then holds a word together
	}
	return r, length
}
