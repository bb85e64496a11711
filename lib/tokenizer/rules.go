package tokenizer

import (
	"slices"
	"strings"
	"unicode"

	"github.com/clipperhouse/uax29/v2/words"
)

// This file holds the rules that say which pieces make one token. They work on a chunk,
// which is the pieces between two stretches of white space. None of them knows any language's words.

// applyRules sets joined on every piece.
func (s *Splitter) applyRules() {
	s.lookUpRuns()
	if s.isTokenized() {
		s.keepChunks()
		return
	}
	for from := 0; from < len(s.pieces); {
		to := s.chunkEnd(from)
		if to-from > 1 {
			s.joinChunk(from, to)
		}
		if s.pieces[from].class == digits && s.at(from-1).class == digits {
			s.pieces[from].joined = isFixedSpace(s.gapBefore(from)) // the groups of 10 000
		}
		from = to
	}
	s.joinUnspacedWords()
	s.joinPartedWords()
}

// keepChunks makes a token of each chunk. In tokenized text, white space other than ASCII's is part of a word.
func (s *Splitter) keepChunks() {
	for i := 1; i < len(s.pieces); i++ {
		p, gap := &s.pieces[i], s.gapBefore(i)
		p.joined = !strings.ContainsAny(gap, " \t\r\n")
		if p.joined && p.spaced && !s.KeepTokens {
			p.joined = gap != "" && trimSpace(gap) == "" // or else it is the script's own way to part words
		}
	}
}

func (s *Splitter) gapBefore(i int) string { return s.text[s.pieces[i-1].end:s.pieces[i].start] }

// isFixedSpace recognises one no-break space or thin space.
func isFixedSpace(gap string) bool {
	return gap == "\u00a0" || gap == "\u202f" || gap == "\u2009"
}

// chunkEnd returns the index of the first piece after from that follows white space.
func (s *Splitter) chunkEnd(from int) int {
	to := from + 1
	for to < len(s.pieces) && !s.pieces[to].spaced {
		to++
	}
	return to
}

// beyond stands for the pieces before the start and after the end of the text.
var beyond = piece{spaced: true}

// at returns the ith piece, for any i. The result is for reading only.
func (s *Splitter) at(i int) *piece {
	if i < 0 || i >= len(s.pieces) {
		return &beyond
	}
	return &s.pieces[i]
}

// span returns the text of the pieces from up to, but not including, to.
func (s *Splitter) span(from, to int) string {
	return s.text[s.pieces[from].start:s.pieces[to-1].end]
}

// join makes one token of the pieces from up to to.
func (s *Splitter) join(from, to int) {
	for i := from + 1; i < to; i++ {
		s.pieces[i].joined = true
	}
}

// settle is join, where no model may overrule that.
func (s *Splitter) settle(from, to int) {
	for i := from + 1; i < to; i++ {
		s.pieces[i].joined, s.pieces[i].isSettled = true, true
	}
}

func (s *Splitter) joinChunk(from, to int) {
	if s.isWholeChunk(from, to) {
		s.join(from, to)
		return
	}
	s.joinUnicodeWords(from, to)
	for i := from; i < to; i++ {
		p := &s.pieces[i]
		if p.class.isWordlike() || p.class == character {
			continue
		}
		left, right := &beyond, &beyond
		if i > from {
			left = &s.pieces[i-1]
		}
		if i+1 < to {
			right = &s.pieces[i+1]
		}
		switch {
		case isMissingSpace(left, p, right):
			p.joined, right.joined = false, false
		case p.class == stop && p.first != '.' && !s.isOld() && left.class.isLetters() && right.class.isLetters():
			p.joined, right.joined = false, false // Unicode would join over a colon that is typed for a stop
		case isConnector(left, p, right):
			p.joined, right.joined = true, true
		case right.class.isWordlike() && !s.isOld() && (isGershayim(left, p, right) || s.isInDomain(i)):
			p.joined, right.joined = true, true
		case p.first == left.first && repeats(p):
			p.joined = true
		case p.first == '.' && right.first != '.' && left.class.isWordlike():
			p.joined = p.joined || s.endsAbbreviation(i)
		case p.isHyphen() && left.class.isLetters() && (right.class == none || right.first == ','):
			p.joined = true // the first half of a compound: "pre- and post-war"
		case p.isHyphen() && i == from && right.class == lower && s.at(i-1).class.isWordlike():
			right.joined = true // and the second half
		case (p.first == '#' || p.first == '@') && !left.class.isWordlike() && right.class.isLetters():
			right.joined = true
		}
	}
	s.joinAddresses(from, to)
	if len(s.writing.declared) > 0 {
		s.applyDeclared(from, to)
	}
}

// joinUnicodeWords joins what Unicode's annex 29 takes for one word: "can't", "3.14", "1,000", "A4", "a_b".
func (s *Splitter) joinUnicodeWords(from, to int) {
	if to-from == 2 && s.pieces[from].class.isWordlike() && s.pieces[from+1].class >= stop {
		s.pieces[from+1].joined = s.pieces[from+1].first == '_'
		return // the commonest chunk by far, a word and a mark, needs no more
	}
	if to-from < 2 {
		return
	}
	for i := from; i < to; i++ {
		// The annex would join a letter that has been found to close a quotation.
		if p := &s.pieces[i]; p.class == quote && s.writing.quotesWithLetter(p.first) {
			s.joinUnicodeWords(from, i)
			s.joinUnicodeWords(i+1, to)
			return
		}
	}
	offset := int(s.pieces[from].start)
	segments := words.FromString(s.span(from, to))
	i := from + 1
	for segments.Next() {
		for ; i < to && int(s.pieces[i].start) < offset+segments.End(); i++ {
			isInside := int(s.pieces[i].start) > offset+segments.Start()
			s.pieces[i].joined = isInside
		}
	}
}

// isWholeChunk recognises a smiley, and a clitic that has been split off already: 's, 'll or l'.
func (s *Splitter) isWholeChunk(from, to int) bool {
	const longestClitic = 2
	first, last := &s.pieces[from], &s.pieces[to-1]
	if first.first == ':' || first.first == ';' {
		mouth := strings.TrimPrefix(s.span(from+1, to), "-")
		return len(mouth) == 1 && strings.Contains(")(DPp/", mouth)
	}
	if to-from != 2 {
		return false
	}
	if first.isApostrophe() && last.class == lower && last.length <= longestClitic {
		return s.isOld() || !s.hasPartner(from, 1)
	}
	if last.isApostrophe() && first.class.isLetters() && first.length == 1 {
		return s.isOld() || !s.hasPartner(from+1, -1)
	}
	return false
}

// hasPartner reports whether the apostrophe that is piece i opens a quotation, as in 'go home', or with a step of -1
// closes one. The next apostrophe that way at the edge of a word must face it, and not look like a clitic's too.
func (s *Splitter) hasPartner(i, step int) bool {
	const reach = 20
	for at := i + step; at != i+step*reach && s.at(at).class != none; at += step {
		p, next := &s.pieces[at], s.at(at+1)
		touchesLeft, touchesRight := !p.spaced, !next.spaced && next.class.isWordlike()
		if p.class != quote || !isApostrophe(p.first) || touchesLeft && touchesRight {
			continue
		}
		if step > 0 {
			before := s.at(at - 1)
			return touchesLeft && (before.length > 1 || !before.class.isLetters())
		}
		return touchesRight && (next.length > 2 || next.class != lower)
	}
	return false
}

// isMissingSpace recognises the period of "the end.The next", which Unicode would keep inside a word.
func isMissingSpace(left, mark, right *piece) bool {
	return mark.first == '.' && left.class == lower && left.length > 2 && right.class == capital
}

// isConnector reports whether a mark holds together the letters or digits on both sides of it.
func isConnector(left, mark, right *piece) bool {
	if !left.class.isWordlike() || !right.class.isWordlike() {
		return false
	}
	switch {
	case mark.isHyphen(), mark.first == '_':
		return true
	case mark.isApostrophe(): // 1980's
		return true
	case mark.first == ':': // 10:30, and an ending on a number
		return left.class == digits && (right.class == digits || right.class == lower)
	case mark.first == '/': // 1/2, 9/11/2001
		return left.class == digits && right.class == digits
	case mark.first == '&': // AT&T
		return left.class == capitals && right.class == capitals
	}
	return false
}

// isInDomain recognises a dot of a domain's name that has a digit beside it, where Unicode would cut the name.
func (s *Splitter) isInDomain(i int) bool {
	if s.pieces[i].first != '.' || s.pieces[i].spaced || s.at(i+1).spaced {
		return false
	}
	isLabel := func(i int) bool {
		p := s.at(i)
		return !p.spaced && p.class.isLetters() && p.class != capital && p.length > 1 && p.first <= unicode.MaxASCII
	}
	left, right := &s.pieces[i-1], &s.pieces[i+1]
	if left.class == digits && isLabel(i+1) {
		// After a bare number the word may be what an ordinal counts, as in "3.klasse".
		isInName := !left.spaced && (s.pieces[i-2].class.isLetters() || left.joined && s.at(i-3).class.isLetters())
		goesOn := s.at(i+2).first == '.' && !s.at(i+2).spaced && isLabel(i+3)
		return isInName || goesOn || slices.Contains([]string{"com", "net", "org"}, s.span(i+1, i+2))
	}
	if !left.class.isLetters() || right.class != digits {
		return false
	}
	const longestLabel = 5 // pieces
	end := i + 2
	for end <= i+longestLabel && !s.at(end).spaced && s.at(end).class.isWordlike() {
		end++
	}
	return s.at(end).first == '.' && !s.at(end).spaced && isLabel(end+1)
}

// repeats reports whether a run of this mark is one token, as "...", "--" and "!!!" are, but "))" is not.
func repeats(p *piece) bool {
	return p.class == stop || p.class == dash || strings.ContainsRune("'`*=_~+#<>", p.first)
}

// longestOrdinal is the most digits in a number whose period may mark it as an ordinal, as in "21. März".
const longestOrdinal = 2

// endsAbbreviation reports whether the period that is piece i belongs to the letters or digits before it.
func (s *Splitter) endsAbbreviation(i int) bool {
	const longestAbbreviation = 4
	word, next := &s.pieces[i-1], s.at(i+1)
	if word.class != digits && word.joined && s.pieces[i-2].first == '.' {
		return word.length <= 2 && s.at(i-3).length <= 2 // "U.S.", "Ph.D.", but not "example.com."
	}
	if next.class == none || !next.spaced && (next.class == quote || next.class == closing) {
		return false // it ends the sentence, whatever else it does
	}
	if word.joined && !s.pieces[i-2].isHyphen() {
		return false // it follows the tail of a longer word, as in "it's."
	}
	if s.model != nil && s.model.abbreviations[s.abbreviationKey(i-1)] {
		// A number's period is more likely a stop if what follows looks like the start of a sentence.
		if word.class != digits || word.spaced && !s.opensSentence(i+1) {
			return true
		}
	}
	// Lower case shows that the sentence goes on, unless the text starts its sentences in lower case too.
	goesOn := next.class == pause || next.class == lower && s.pieces[0].class != lower
	if word.class == digits {
		startsText := i == 1 // a numbered item
		return word.length <= longestOrdinal && (goesOn || startsText || !s.running)
	}
	if word.length == 1 {
		isInitial := word.class == capitals
		return isInitial || goesOn || next.class == digits || next.length == 1 && s.at(i+2).first == '.'
	}
	if word.length > longestAbbreviation {
		return false
	}
	return goesOn || word.class == capital && isLatinConsonants(s.span(i-1, i))
}

// isLatinConsonants recognises a word that cannot be pronounced, such as the titles "Dr" and "Mrs".
func isLatinConsonants(word string) bool {
	return strings.Trim(word, "bcdfghjklmnpqrstvwxzBCDFGHJKLMNPQRSTVWXZ") == ""
}

// joinAddresses makes one token of each URL and e-mail address in a chunk.
func (s *Splitter) joinAddresses(from, to int) {
	const fewestPieces = 5 // as in a@b.c
	for i := from + 1; i+1 < to && to-from >= fewestPieces; i++ {
		rest := s.text[s.pieces[i].start:]
		isURL := strings.HasPrefix(rest, "://") || rest[0] == '.' && strings.EqualFold(s.span(i-1, i), "www")
		isURL = isURL && s.pieces[i-1].class.isLetters()
		isMail := rest[0] == '@' && isInMailbox(&s.pieces[i-1]) && s.pieces[i+1].class.isWordlike()
		if !isURL && !isMail {
			continue
		}
		start := i - 1
		for isMail && start > from && !s.pieces[start].isSettled && isInMailbox(&s.pieces[start-1]) {
			start--
		}
		end := s.addressEnd(i, to)
		s.settle(start, end)
		if end < to {
			s.pieces[end].joined = false
		}
		i = end
	}
}

func isInMailbox(p *piece) bool { return p.class.isWordlike() || strings.ContainsRune(".+-_", p.first) }

// addressEnd finds the end of an address that includes piece i. Punctuation at its end belongs to the sentence.
func (s *Splitter) addressEnd(i, to int) int {
	end, depth := i+1, 0
	for ; i < to; i++ {
		p := &s.pieces[i]
		switch {
		case p.class.isWordlike(), p.first == '/':
			end = i + 1
		case p.first == '(':
			depth++
		case p.first == ')' && depth > 0:
			depth--
			end = i + 1
		case !strings.ContainsRune(".,:;?!-_~#@$%&*+='", p.first):
			return end
		}
	}
	return end
}
