package tokenizer

import "strings"

// Text that has been tokenized sets its commas and stops apart; raw text sticks them to words.
// This file tells the two apart, for one line and for a file.

// evidence counts the signs for and against a text's being tokenized.
type evidence struct {
	apart int // periods and commas with space on both sides, and any stop so set off at the end
	stuck int // marks that are written against a word, where every tokenizer would part them
}

func (s *Splitter) weighEvidence(enough int) (e evidence) {
	for i := 0; i < len(s.pieces) && e.stuck < enough; i++ {
		p := &s.pieces[i]
		if p.class < stop || p.class > quote {
			continue
		}
		left, right := s.at(i-1), s.at(i+1)
		isLast := right.class == none
		if p.spaced && right.spaced {
			if p.first == '.' || p.first == ',' || p.first == '，' || p.class == stop && isLast {
				e.apart++
			}
			continue
		}
		if isStuck(left, p, right) {
			e.stuck++
		}
	}
	return e
}

// isStuck reports whether a mark with a neighbour is a sign of raw text. An abbreviation's period, an apostrophe
// and a mark inside a word are not.
func isStuck(left, mark, right *piece) bool {
	afterWord := !mark.spaced && (left.class.isWordlike() || left.class == character)
	beforeWord := !right.spaced && (right.class.isWordlike() || right.class == character)
	switch {
	case mark.isApostrophe(), mark.first == '`':
		return false
	case afterWord && left.class == character, beforeWord && right.class == character:
		return true
	case mark.first == '.':
		afterClosing := !mark.spaced && (left.class == closing || left.class == quote)
		return afterClosing || afterWord && right.class == none
	case mark.class == opening, mark.class == quote && !afterWord:
		return beforeWord && !afterWord
	}
	afterClosing := !mark.spaced && mark.class == pause && left.class > character && left.first != mark.first
	return afterClosing || afterWord && !beforeWord
}

// isTokenized reports whether the line has signs of being tokenized, and none of being raw.
func (s *Splitter) isTokenized() bool {
	e := s.weighEvidence(1)
	if e.stuck > 0 || e.apart == 0 {
		return false
	}
	// Some scripts without spaces do put one before their stop.
	chunks, characters := s.countChunks()
	return s.isOld() || characters <= charactersPerWord*chunks
}

// countChunks counts the stretches between visible spaces, and the characters of scripts without spaces.
func (s *Splitter) countChunks() (chunks, characters int) {
	for i := range s.pieces {
		p := &s.pieces[i]
		chunks += int(bit(p.spaced && (i == 0 || !s.hasHiddenGaps || strings.ContainsFunc(s.gapBefore(i), IsSpace))))
		characters += int(bit(p.class == character))
	}
	return chunks, characters
}

// A Survey judges whether a whole text is tokenized, from as many lines as it is given.
// Its zero value is ready to use.
type Survey struct {
	splitter   Splitter
	lines      int
	evidence   evidence
	chunks     int
	characters int // of scripts without spaces
}

// Add takes a line into account.
func (v *Survey) Add(line string) {
	s := &v.splitter
	s.scan(line)
	if len(s.pieces) == 0 {
		return
	}
	v.lines++
	e := s.weighEvidence(len(s.pieces))
	v.evidence.apart += e.apart
	v.evidence.stuck += e.stuck
	chunks, characters := s.countChunks()
	v.chunks += chunks
	v.characters += characters
	for i := 1; i < len(s.pieces); i++ {
		isParted := s.pieces[i].spaced && !strings.ContainsFunc(s.gapBefore(i), IsSpace)
		v.evidence.stuck += int(bit(isParted)) // by something that other tools do not take for a space
	}
}

// Lines is the number of lines added that were not blank.
func (v *Survey) Lines() int { return v.lines }

// Tokenized reports whether the text needs no splitting. Text with spaces and no punctuation needs none.
func (v *Survey) Tokenized() bool {
	const apartPerStuck = 4 // tokenizers and treebanks leave a few marks stuck, as in "Yahoo!" and "1)"
	return v.evidence.apart >= apartPerStuck*v.evidence.stuck && v.characters <= charactersPerWord*v.chunks
}
