package tokenizer

import (
	"strings"
	"unicode"

	"treegraft/internal/base/spelling"
)

// Some marks have a meaning that their Unicode properties do not give. Most stand in for one that the keyboard lacks.

const (
	// wordspace parts the words of Ethiopic. Two of them look like its full stop, and are typed for that.
	wordspace = '፡'
	// NFC turns these two into the semicolon and the middle dot, so each pair must be read alike.
	greekQuestionMark, anoTeleia = '\u037e', '\u0387'
)

// rereadMarks gives each mark the class that it has in its place.
func (s *Splitter) rereadMarks() {
	hasMerged := false
	for i := range s.pieces {
		p := &s.pieces[i]
		if p.class < stop || isPlainMark(p.first) {
			continue
		}
		switch {
		case p.class != stop && len(s.writing.stops) > 0 && s.isLearntStop(i):
			p.class = stop
		case p.first == wordspace && s.isDoubled(i):
			p.class = stop
		case p.first == wordspace || p.first == s.writing.separator:
			hasMerged = s.attachSeparator(i) || hasMerged
		case p.first == ';' || p.first == greekQuestionMark:
			p.first, p.class = ';', pause
			if s.isInGreek(i) {
				p.class = stop
			}
		case p.first == '·' || p.first == anoTeleia:
			p.first, p.class = '·', symbol
			if s.isInGreek(i) {
				p.class = pause
			}
		case s.isInsideWord(i) && isApostrophe(p.first):
			p.first, p.class = '\'', quote
		}
	}
	if hasMerged {
		s.removeVoidPieces()
	}
}

func (s *Splitter) isInsideWord(i int) bool {
	return !s.pieces[i].spaced && s.pieces[i-1].class.isWordlike() && s.isTouchingLetters(i+1)
}

// isDoubled reports whether piece i touches another of the same mark.
func (s *Splitter) isDoubled(i int) bool {
	p, next := &s.pieces[i], s.at(i+1)
	return !p.spaced && s.pieces[i-1].first == p.first || !next.spaced && next.first == p.first
}

// attachSeparator makes the mark that is piece i the end of the word before it, and reports whether it did.
// Where words are parted by spaces, a wordspace before a space is a comma.
func (s *Splitter) attachSeparator(i int) bool {
	p := &s.pieces[i]
	if p.spaced || !s.pieces[i-1].class.isWordlike() || s.isDoubled(i) {
		return false
	}
	word, next := &s.pieces[i-1], s.at(i+1)
	isInNumber := word.class == digits && next.class == digits && !next.spaced
	if isInNumber || p.first != s.writing.separator && !s.isTouchingLetters(i+1) {
		return false
	}
	word.end, p.class = p.end, none
	if next.class.isWordlike() {
		s.pieces[i+1].spaced = true
	}
	return true
}

// isInGreek reports whether a word near piece i is Greek. A single letter may be a symbol in any language.
func (s *Splitter) isInGreek(i int) bool {
	const reach = 3
	for near := i - reach; near <= i+reach; near++ {
		if p := s.at(near); p.first > unicode.MaxLatin1 && p.length > 1 && unicode.Is(unicode.Greek, p.first) {
			return true
		}
	}
	return false
}

// isGershayim recognises the double quotation mark, in any style, before the last letter of a Hebrew acronym.
func isGershayim(left, mark, right *piece) bool {
	return mark.class == quote && right.length == 1 && spelling.Plain(mark.first) == '"' &&
		unicode.Is(unicode.Hebrew, left.first) && unicode.Is(unicode.Hebrew, right.first)
}

// isTsheg recognises the dot that ends a syllable of Tibetan script.
func isTsheg(r rune) bool { return r == '་' || r == '༌' }

func isTibetan(r rune) bool { return '\u0f00' <= r && r <= '\u0fff' }

// endOfSyllable finds the end of the Tibetan syllable that goes on at text[at], with its tsheg.
func (t *classTable) endOfSyllable(text string, at int) int {
	hasEnded := false
	length := strings.IndexFunc(text[at:], func(r rune) bool {
		hasEnded = hasEnded || isTsheg(r) || r == zeroWidthSpace
		c := t.of(r)
		return c != extender && (hasEnded || c != character || !isTibetan(r))
	})
	if length < 0 {
		return len(text)
	}
	return at + length
}

// withVowels extends the letter of the given size that starts text over the vowels that Thai and Lao write beside it.
// Unicode calls them letters, but one that comes before its consonant ends no word, and one that comes after starts none.
func (t *classTable) withVowels(text string, first rune, size int) int {
	const followingVowels = "ะาๅະາ"
	isPreposed := unicode.Is(unicode.Logical_Order_Exception, first)
	for at, r := range text[size:] {
		switch c := t.of(r); {
		case c == extender && r != zeroWidthSpace:
		case c == character && isPreposed:
			isPreposed = unicode.Is(unicode.Logical_Order_Exception, r)
		case c != character || !strings.ContainsRune(followingVowels, r):
			return size + at
		}
	}
	return len(text)
}

// findNotes flags the marks of footnotes that follow a stop, as in "old.[1]" and "old.¹". They belong to its sentence.
func (s *Splitter) findNotes() {
	if s.isOld() {
		return
	}
	for i := 0; i < len(s.pieces); i++ {
		if s.pieces[i].class != stop {
			continue
		}
		from := i + 1
		for p := s.at(from); !p.spaced && (p.class == quote || p.class == closing); p = s.at(from) {
			from++
		}
		to := from
		for !s.at(to).spaced && s.endOfNote(to) > to {
			to = s.endOfNote(to)
		}
		if next := s.at(to); !next.spaced && next.class.isLetters() && s.at(to-1).class != closing {
			continue // it marks the word that follows, as a verse's number does
		}
		for ; from < to; from++ {
			s.pieces[from].isNote = true
		}
		i = to - 1
	}
}

// endOfNote returns the piece after the note mark that starts at piece i, or i if none does.
func (s *Splitter) endOfNote(i int) int {
	const longestBracket, longestNumber = 8, 3 // "[citation needed]", "[12, 14-16]"
	switch p := &s.pieces[i]; {
	case isRaisedDigit(p.first), strings.ContainsRune("*†‡⁽⁾", p.first):
		return i + 1
	case p.first == '[' || p.first == '［':
		for end := i + 1; end <= i+longestBracket && s.at(end).class != stop; end++ {
			if s.at(end).class == closing {
				return end + 1
			}
		}
	case p.first == '(' && s.at(i+1).class == digits && s.at(i+2).first == ')' && s.at(i+3).spaced:
		return i + 3
	case p.class == digits && p.length <= longestNumber:
		// Text from print loses the raising. A short word before the period may be an abbreviation, as in "p.12".
		word, next := s.at(i-2), s.at(i+1)
		if word.class == lower && word.length > longestNumber && next.spaced && next.class.isCapital() {
			return i + 1
		}
	}
	return i
}
