package tokenizer

import (
	"strings"
	"unicode"
)

// MaxSentence is the most words that SplitSentences leaves in one sentence, which is the most that the parsers take.
const MaxSentence = 1000

// findSentences sets EndsSentence on the tokens.
func (s *Splitter) findSentences() {
	s.findNotes()
	start := 0
	for t := range s.tokens {
		isLast := t == len(s.tokens)-1
		ends := isLast || s.endsByRule(t) || s.endsBare(start, t)
		if !isLast && s.hasWeights() && s.mayEnd(t) {
			ends = s.model.score(s.sentenceKeys(start, t, ends), ends) > 0
		}
		if ends {
			s.tokens[t].EndsSentence = true
			start = t + 1
		}
	}
}

// mayEnd reports whether a model decides on the gap after token t. It leaves out most gaps, where too little
// would show that a sentence ends: before a lower-case word, and inside a chunk with no stop.
func (s *Splitter) mayEnd(t int) bool {
	last, next := &s.pieces[s.firsts[t+1]-1], &s.pieces[s.firsts[t+1]]
	if last.endsDeclared || last.isNote || next.isNote {
		return false
	}
	if !next.spaced {
		return s.stopBefore(t) >= 0
	}
	return last.class != lower || next.class != lower
}

// limitSentences ends any sentence that would pass MaxSentence words.
func (s *Splitter) limitSentences() {
	words := 0
	for t := range s.tokens {
		size := max(len(s.tokens[t].Words), 1)
		words += size
		if words > MaxSentence {
			s.tokens[t-1].EndsSentence = true
			words = size
		}
		if s.tokens[t].EndsSentence {
			words = 0
		}
	}
}

// isStop reports whether token t is made of marks that can end a sentence.
func (s *Splitter) isStop(t int) bool { return t >= 0 && s.pieces[s.firsts[t]].class == stop }

// closes reports whether token t closes a bracket or a quotation.
func (s *Splitter) closes(t int) bool {
	p := &s.pieces[s.firsts[t]]
	if p.class != quote || p.isNote {
		return p.class == closing || p.isNote
	}
	next := s.at(s.firsts[t+1])
	switch {
	case s.pieces[s.firsts[t+1]-1].class != quote: // a word that starts with an apostrophe
		return false
	case p.spaced != next.spaced: // it is written against what it quotes
		return next.spaced
	case next.class >= stop && next.class <= closing && !next.spaced:
		return true
	}
	// Spaces do not tell, as in tokenized text and in scripts without them. That leaves the mark's shape.
	return strings.ContainsRune("”’»」』", p.first) || s.tokens[t].Form == "''"
}

// stopBefore returns the stop that token t is, or follows after closing marks only. It is -1 if there is none.
func (s *Splitter) stopBefore(t int) int {
	const mostClosers = 3
	for t >= 0 && s.pieces[s.firsts[t]].isNote {
		t--
	}
	for closers := 0; t >= 0 && closers < mostClosers && s.closes(t); closers++ {
		t--
	}
	if s.isStop(t) {
		return t
	}
	return -1
}

// opensSentence reports whether piece i has a capital although the model has mostly seen it in lower case.
func (s *Splitter) opensSentence(i int) bool {
	p := s.at(i)
	return s.model != nil && p.spaced && p.class.isCapital() && s.model.vocabulary[s.atom(i)] == mostlyLower
}

// endsByRule reports whether a sentence ends after token t, which is not the last.
func (s *Splitter) endsByRule(t int) bool {
	stopToken := s.stopBefore(t)
	if stopToken < 0 {
		// The period of "etc." may end a sentence as well. Titles, which have a capital, never do.
		first, next := s.firsts[t], s.firsts[t+1]
		isAbbreviation := s.pieces[first].class == lower && s.pieces[next-1].first == '.'
		return isAbbreviation && !s.pieces[next-1].endsDeclared && s.opensSentence(next)
	}
	if s.closes(t + 1) {
		return false
	}
	mark, next := &s.pieces[s.firsts[stopToken]], &s.pieces[s.firsts[t+1]]
	switch {
	case next.class == stop, next.class == pause, s.isFalseStop(s.firsts[stopToken]):
		return false
	case stopToken < t && len(s.writing.sequels) > 0 && s.writing.sequels[s.atom(s.firsts[t+1])]:
		return false
	case next.class == lower:
		// Text may be all in lower case, so a period that is no abbreviation's still ends a sentence.
		return stopToken == t && next.spaced && s.tokens[t].Form == "."
	case !next.spaced && mark.first <= unicode.MaxASCII:
		hasNoCapitals := next.class == character || next.class == caseless && !s.isOld()
		followsNote := s.pieces[s.firsts[t]].isNote
		return next.class == capital || hasNoCapitals && (mark.first != '.' || followsNote)
	}
	return true
}
