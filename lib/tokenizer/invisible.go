package tokenizer

import (
	"slices"
	"strings"
	"unicode"
)

// Invisible characters normally belong to the word that they touch. Two kinds count as white space instead:
// those that stand alone between spaces, and the zero-width spaces that part the words of a script without spaces.

const (
	zeroWidthSpace = '\u200b'
	softHyphen     = '\u00ad'
)

// isInvisible recognises format and control characters. A few of the first, such as Arabic's number sign, do show.
func isInvisible(r rune) bool {
	const lastEscapable = 0xffff // in SpacesAfter
	if ' ' <= r && r <= '~' || r > lastEscapable {
		return false
	}
	return unicode.In(r, unicode.Cf, unicode.Cc, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point) &&
		!unicode.Is(unicode.Prepended_Concatenation_Mark, r)
}

// showsNothing reports whether text is all white space and invisible characters.
func showsNothing(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return !IsSpace(r) && !isInvisible(r) })
}

// dropInvisibleWords removes the pieces that show nothing and stand alone.
func (s *Splitter) dropInvisibleWords() {
	if s.KeepTokens && !s.running {
		return // links may count them
	}
	found := false
	for i := range s.pieces {
		p := &s.pieces[i]
		if p.class == symbol && p.spaced && s.at(i+1).spaced && showsNothing(s.span(i, i+1)) {
			p.class, found = none, true
		}
	}
	if found {
		s.removeVoidPieces()
		s.hasHiddenGaps = true
	}
}

// removeVoidPieces removes those that have been given the class none.
func (s *Splitter) removeVoidPieces() {
	s.pieces = slices.DeleteFunc(s.pieces, func(p piece) bool { return p.class == none })
}

// partAtZeroWidthSpaces makes a gap of each zero-width space beside a character of a script without spaces.
func (s *Splitter) partAtZeroWidthSpaces() {
	const mark = string(zeroWidthSpace)
	if s.KeepTokens || !strings.Contains(s.text, mark) {
		return
	}
	for i := range s.pieces {
		p, next := &s.pieces[i], s.at(i+1)
		if p.class != character && next.class != character {
			continue
		}
		text := s.span(i, i+1)
		if rest := strings.TrimLeft(text, mark); p.class == character && rest != text {
			p.start, text = p.end-int32(len(rest)), rest
			s.hasHiddenGaps = true
		}
		if rest := strings.TrimRight(text, mark); rest != "" && rest != text {
			p.end = p.start + int32(len(rest))
			s.hasHiddenGaps = true
			if next.class != none {
				s.pieces[i+1].spaced = true
			}
		}
	}
}

// joinPartedWords makes a word of the characters between two gaps, where zero-width spaces show the words.
// Many texts have them only here and there, as hints for breaking lines. So they are trusted where they are close
// together: in the whole text, or else between two visible spaces.
func (s *Splitter) joinPartedWords() {
	if !s.hasHiddenGaps {
		return
	}
	if s.writing.separator == zeroWidthSpace || s.isParted(0, len(s.pieces)) {
		s.joinStretches(0, len(s.pieces))
		return
	}
	for from := 0; from < len(s.pieces); {
		to := s.chunkEnd(from)
		for to < len(s.pieces) && !strings.ContainsFunc(s.gapBefore(to), IsSpace) {
			to = s.chunkEnd(to)
		}
		if s.isParted(from, to) {
			s.joinStretches(from, to)
		}
		from = to
	}
}

// charactersPerWord is a length that few words pass, and few phrases in a script without spaces fall short of.
const charactersPerWord = 5

// isParted reports whether zero-width spaces cut the characters among these pieces into stretches as short as words.
func (s *Splitter) isParted(from, to int) bool {
	var characters, stretches, marks int
	for i := from; i < to; i++ {
		if s.pieces[i].class == character {
			characters++
			stretches += int(bit(!s.continuesStretch(i)))
			marks += int(bit(i > from && strings.ContainsRune(s.gapBefore(i), zeroWidthSpace)))
		}
	}
	return 3*marks >= stretches && characters <= charactersPerWord*stretches
}

// continuesStretch reports whether piece i and the one before it are characters with no gap between.
func (s *Splitter) continuesStretch(i int) bool {
	p := s.at(i)
	return p.class == character && !p.spaced && s.pieces[i-1].class == character
}

// joinStretches makes a word of each stretch of characters, unless it is too long to be one.
func (s *Splitter) joinStretches(from, to int) {
	const longestWord = 12
	for from < to {
		end := from + 1
		for s.continuesStretch(end) {
			end++
		}
		if end-from <= longestWord {
			s.settle(from, end)
		}
		from = end
	}
}

// noteHiddenGaps tells the tokens where the gaps around them end, since those hold more than white space.
func (s *Splitter) noteHiddenGaps() {
	for t := range s.tokens {
		s.tokens[t].isFirst = t == 0
		s.tokens[t].gapEnd = int32(len(s.text))
		if t+1 < len(s.tokens) {
			s.tokens[t].gapEnd = int32(s.tokens[t+1].Start)
		}
	}
}
