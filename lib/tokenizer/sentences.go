package tokenizer

// MaxSentence is the most words that SplitSentences leaves in one sentence, which is the most that the parsers take.
const MaxSentence = 1000

// findSentences sets EndsSentence on the tokens.
func (s *Splitter) findSentences() {
	for t := range s.tokens {
		if t == len(s.tokens)-1 {
			s.tokens[t].EndsSentence = true
			break
		}
		s.tokens[t].EndsSentence = s.endsByRule(t)
	}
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
	if p.class != quote {
		return p.class == closing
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
	return p.first == '”' || p.first == '’' || p.first == '»' || p.first == '」' || p.first == '』' || s.tokens[t].Form == "''"
}

// stopBefore returns the stop that token t is, or follows after closing marks only. It is -1 if there is none.
func (s *Splitter) stopBefore(t int) int {
	const mostClosers = 3
	for closers := 0; t >= 0 && closers < mostClosers && s.closes(t); closers++ {
		t--
	}
	if s.isStop(t) {
		return t
	}
	return -1
}

// endsByRule reports whether a sentence ends after token t, which is not the last.
func (s *Splitter) endsByRule(t int) bool {
	stopToken := s.stopBefore(t)
	if stopToken < 0 || s.closes(t+1) {
		return false
	}
	mark, next := &s.pieces[s.firsts[stopToken]], &s.pieces[s.firsts[t+1]]
	switch {
	case next.class == stop, next.class == pause:
		return false
	case next.class == lower:
		// Text may be all in lower case, so a period that is no abbreviation's still ends a sentence.
		return stopToken == t && next.spaced && s.tokens[t].Form == "."
	case !next.spaced && mark.first < 0x80:
		return next.class == capital || next.class == character && mark.first != '.'
	}
	return true
}
