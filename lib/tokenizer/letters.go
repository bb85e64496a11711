package tokenizer

import (
	"fmt"
	"strings"
	"unicode"

	"treegraft/internal/base/spelling"
	"treegraft/internal/linear/feature"
)

// Many spellings use a mark as a letter: an apostrophe for a glottal stop, a colon for length, "!" for a click.
// Such a mark becomes part of the piece that it touches, so that all later steps see one word.
//
// The same mark may still be punctuation elsewhere. Where it could be, as at the end of an open quotation,
// the model's vocabulary decides: it has the words as they were seen in places that leave no doubt.

// A place is a set of positions in a word.
type place uint8

const (
	initial place = 1 << iota
	medial
	final
	// afterQuotation is for an apostrophe that is a letter to Unicode, in a text that closes its quotations with it too.
	afterQuotation
	anywhere = initial | medial | final
)

// A letterMark is a mark that is a letter in some places. It also stands for the others of its family.
type letterMark struct {
	mark       rune
	places     place
	isDeclared bool
}

const (
	mostLetters = 64
	// longestQuotation is how far apart two marks can be taken for a pair, in pieces.
	longestQuotation = 60
)

func (l letterMark) describe() string {
	if l.isDeclared {
		return fmt.Sprintf("the mark %c is a letter, as declared", l.mark)
	}
	var places []string
	for i, name := range []string{"start", "middle", "end"} {
		if l.places&(initial<<i) != 0 {
			places = append(places, name)
		}
	}
	where := strings.Replace(strings.Join(places, " or "), "start or middle or", "start, middle or", 1)
	return fmt.Sprintf("the mark %c is a letter at the %s of a word; --letters overrules that", l.mark, where)
}

// isApostrophe recognises the marks and letters that people type for one.
func isApostrophe(r rune) bool {
	return spelling.Plain(r) == '\'' && !strings.ContainsRune("‚‹›『』", r) // those only ever quote
}

func isRaisedDigit(r rune) bool {
	return r > unicode.MaxASCII && strings.ContainsRune("⁰¹²³⁴⁵⁶⁷⁸⁹", r)
}

// familyOf returns one mark for all those that a spelling uses alike: the apostrophes, and the digits that mark tones.
func familyOf(r rune) rune {
	switch {
	case isApostrophe(r):
		return '\''
	case isRaisedDigit(r):
		return '¹'
	}
	return r
}

// letterLike returns the entry for a mark, or else for one of its family, or nil.
func (w *writing) letterLike(r rune) (found *letterMark) {
	family := familyOf(r)
	for i := range w.letters {
		letter := &w.letters[i]
		if letter.mark == r {
			return letter
		}
		if found == nil && (family == '\'' || family == '¹') && familyOf(letter.mark) == family {
			found = letter
		}
	}
	return found
}

// isLetterAt reports whether piece i is a mark that may be a letter in that place.
func (s *Splitter) isLetterAt(i int, where place) bool {
	p := s.at(i)
	if p.class < stop || p.first == ':' && strings.HasPrefix(s.text[p.start:], "://") {
		return false
	}
	if where != medial && unicode.IsLetter(p.first) {
		return true // an apostrophe that is a letter to Unicode
	}
	letter := s.writing.letterLike(p.first)
	return letter != nil && letter.places&where != 0
}

// absorbLetters merges each word's letters and the marks among them into one piece.
func (s *Splitter) absorbLetters() {
	kept := 0                   // the pieces before this one are finished; those from i on are as they were scanned
	opener := -longestQuotation // the apostrophe that has opened a quotation
	before := none
	for i := 0; i < len(s.pieces); {
		p := s.pieces[i]
		if next := s.at(i + 1); p.class < stop && next.spaced { // most words have no mark beside them
			s.pieces[kept], before = p, p.class
			kept, i = kept+1, i+1
			continue
		}
		startsWord := p.spaced || before == opening || before == quote || before == dash
		first := i // of the word's letters
		if startsWord {
			first = s.afterInitialMarks(i)
		}
		end := i + 1
		switch {
		case s.pieces[first].class.isLetters():
			var isLetter bool
			end = s.endOfWord(first)
			if first > i {
				isLetter, p.isDoubtful = s.judgeInitial(i, first, end)
			}
			if first > i && !isLetter {
				opener, end = i, i+1
				break
			}
			end = s.afterFinalMarks(&p, i, end, i-opener < longestQuotation)
			s.merge(&p, i, end)
		case isApostrophe(p.first) && !startsWord:
			opener = -longestQuotation
		case isApostrophe(p.first) && !s.at(i+1).spaced:
			opener = i
		}
		s.pieces[kept], before = p, p.class
		kept, i = kept+1, end
	}
	s.pieces = s.pieces[:kept]
}

// longestMarks is the most marks in a row that can be letters.
const longestMarks = 4

// afterMarks passes over the marks from piece i on that may be letters in that place, and touch what comes before.
func (s *Splitter) afterMarks(i int, where place) int {
	end := i
	for end-i < longestMarks && !s.at(end).spaced && s.isLetterAt(end, where) {
		end++
	}
	return end
}

func (s *Splitter) isTouchingLetters(i int) bool { return !s.at(i).spaced && s.at(i).class.isLetters() }

// afterInitialMarks returns the letters that follow if piece i may be a word's first letter, and otherwise i.
func (s *Splitter) afterInitialMarks(i int) int {
	if !s.isLetterAt(i, initial) {
		return i
	}
	end := s.afterMarks(i+1, initial)
	quotesWord := end > i+1 && isApostrophe(s.pieces[i].first) && isApostrophe(s.pieces[i+1].first)
	if quotesWord || !s.isTouchingLetters(end) {
		return i
	}
	return end
}

// endOfWord returns the piece after the letters that start at piece i, and all that medial marks tie to them.
func (s *Splitter) endOfWord(i int) int {
	for {
		next := s.afterMarks(i+1, medial)
		if next == i+1 || !s.isTouchingLetters(next) {
			return i + 1
		}
		i = next
	}
}

// judgeInitial decides whether the marks from piece from up to first belong to the word that ends before piece end.
func (s *Splitter) judgeInitial(from, first, end int) (isLetter, isDoubtful bool) {
	mark := s.pieces[from].first
	if !isApostrophe(mark) || s.isSurelyLetter(mark) {
		return true, false
	}
	isUsual := s.writing.letterLike(mark).mark == mark
	if isUsual && !s.closerFollows(end) {
		return true, false
	}
	if s.isLetterAt(end, final) && !s.at(end).spaced && s.isKnown(from, end+1) {
		return true, true
	}
	return s.isKnown(from, end) || !s.isKnown(first, end) && (isUsual || !s.closerFollows(end)), true
}

// afterFinalMarks returns the end of a word with its final marks, given its pieces so far.
// It notes in word if they could have been punctuation.
func (s *Splitter) afterFinalMarks(word *piece, from, to int, isQuoted bool) int {
	end := s.afterMarks(to, final)
	if end == to || s.isTouchingLetters(end) {
		return to
	}
	for i := to + 1; i < end; i++ {
		if isApostrophe(s.pieces[i].first) && isApostrophe(s.pieces[i-1].first) {
			end = i // the second closes a quotation
		}
	}
	mark, next := &s.pieces[end-1], s.at(end)
	closesQuotation := isQuoted && isApostrophe(mark.first)
	if s.isSurelyLetter(mark.first) && !(closesQuotation && s.writing.quotesWithLetter(mark.first)) {
		return end
	}
	endsClause := (mark.class == stop || mark.class == pause) &&
		(next.class == none || next.class.isCapital() || next.class == quote)
	isUnusual := isApostrophe(mark.first) && s.writing.letterLike(mark.first).mark != mark.first
	if !closesQuotation && !endsClause && !isUnusual {
		return end
	}
	word.isDoubtful = true
	if s.isKnown(from, end) || !s.isKnown(from, end-1) && (!closesQuotation || s.closerFollows(end)) {
		return end
	}
	return end - 1
}

// quotesWithLetter reports whether this letter closes quotations too.
func (w *writing) quotesWithLetter(mark rune) bool {
	letter := w.letterLike(mark)
	return letter != nil && letter.mark == mark && letter.places&afterQuotation != 0
}

// isSurelyLetter reports whether Unicode or the user says so of a mark that letterLike or isLetterAt has accepted.
func (s *Splitter) isSurelyLetter(mark rune) bool {
	if unicode.IsLetter(mark) {
		return true
	}
	letter := s.writing.letterLike(mark)
	return letter.isDeclared && letter.mark == mark
}

// isKnown reports whether the vocabulary has the word that these pieces spell.
func (s *Splitter) isKnown(from, to int) bool {
	return s.model.vocabulary[feature.Hash(s.fold(s.span(from, to)))] != unseen
}

// closerFollows reports whether an apostrophe that could close a quotation comes soon, from piece i on.
func (s *Splitter) closerFollows(i int) bool {
	for end := min(i+longestQuotation, len(s.pieces)); i < end; i++ {
		p := &s.pieces[i]
		if p.class >= stop && !p.spaced && isApostrophe(p.first) && !s.isTouchingLetters(i+1) {
			return true
		}
	}
	return false
}

// merge extends word, a copy of piece from, over the pieces up to to. Its case is that of its real letters.
func (s *Splitter) merge(word *piece, from, to int) {
	if to == from+1 {
		return
	}
	length := 0
	word.class = none
	for _, p := range s.pieces[from:to] {
		length += int(p.length)
		switch {
		case !p.class.isLetters():
		case word.class == none:
			word.class, word.first = p.class, p.first
		case word.class == capitals && (p.class == lower || p.class == capital):
			word.class = capital
		}
	}
	if word.class == lower && length == 2 && !s.pieces[from].class.isLetters() {
		word.class = caseless // an elided word such as 'n stays in lower case at the start of a sentence
	}
	word.end, word.length, word.atom = s.pieces[to-1].end, uint8(min(length, 255)), 0
}
