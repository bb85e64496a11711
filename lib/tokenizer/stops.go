package tokenizer

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Raw text shows what ends its sentences, since its lines or its paragraphs end where sentences do.

const mostStops = 8

// stopName returns piece i as a list of stops would name it: once, or twice if it is doubled.
// It is "" for a piece that cannot be learnt as a stop.
func (s *Splitter) stopName(i int) string {
	p, before, next := &s.pieces[i], s.at(i-1), s.at(i+1)
	switch {
	case p.class.isLetters():
		// Those who type a script without capitals may have only "l" or "I" for its upright stroke.
		if p.length != 1 || p.first > unicode.MaxASCII || before.class != caseless || before.first <= unicode.MaxASCII {
			return ""
		}
	case p.class != pause && p.class != symbol, p.first == ',':
		return ""
	case !p.spaced && !next.spaced && (before.class == digits && next.class == digits || next.first == '/'):
		return "" // 10:30, or an address
	case s.isDoubled(i):
		return string([]rune{p.first, p.first})
	}
	return string(p.first)
}

// isLearntStop reports whether the model takes piece i for a stop.
func (s *Splitter) isLearntStop(i int) bool {
	for _, name := range s.writing.stops {
		if mark, size := utf8.DecodeRuneInString(name); mark == s.pieces[i].first {
			if found := s.stopName(i); found == name || found != "" && size == len(name) {
				return true
			}
		}
	}
	return false
}

func (s *Splitter) rereadLettersAsStops() {
	for i := range s.pieces {
		if p := &s.pieces[i]; p.length == 1 && p.class.isLetters() && s.isLearntStop(i) {
			p.class = stop
		}
	}
}

// lastBeforeClosers returns the last piece but for closing marks. It is -1 if there is none.
func (s *Splitter) lastBeforeClosers() int {
	last := len(s.pieces) - 1
	for last >= 0 && (s.pieces[last].class == quote || s.pieces[last].class == closing) {
		last--
	}
	return last
}

// endings counts where the marks of raw text stand, by stopName or, for those that are stops already, by themselves.
type endings struct {
	marks             map[string]*markEndings
	lines, paragraphs int
}

type markEndings struct {
	isStop                        bool
	uses, endsLine, endsParagraph int
}

// countEndings takes an empty line for the end of a paragraph.
func countEndings(s *Splitter, lines []string) endings {
	e := endings{marks: map[string]*markEndings{}}
	for n, line := range lines {
		s.scan(line)
		last := s.lastBeforeClosers()
		if last < 0 {
			continue
		}
		endsParagraph := n+1 < len(lines) && lines[n+1] == ""
		e.lines++
		e.paragraphs += int(bit(endsParagraph))
		for i := range last + 1 {
			p, next := &s.pieces[i], s.at(i+1)
			name := s.stopName(i)
			if p.class == stop && (next.spaced || !next.class.isWordlike()) {
				name = string(p.first)
			}
			if isRepeated := !next.spaced && next.first == p.first; name == "" || isRepeated {
				continue
			}
			if e.marks[name] == nil {
				e.marks[name] = new(markEndings)
			}
			mark := e.marks[name]
			mark.isStop = mark.isStop || p.class == stop
			mark.uses++
			mark.endsLine += int(bit(i == last))
			mark.endsParagraph += int(bit(i == last && endsParagraph))
		}
	}
	return e
}

// stops lists the marks that end sentences, although Unicode does not say that they do.
// A colon may end many verses of a Bible, but not most, and many of its uses are inside them.
func (e endings) stops() (stops []string) {
	const fewest, linesPerEnd = 3, 20
	for _, name := range slices.Sorted(maps.Keys(e.marks)) {
		mark := e.marks[name]
		isCommon := func(ends int) bool { return ends >= fewest && ends*linesPerEnd >= e.lines }
		isMostlyLast := isCommon(mark.endsLine) && 4*mark.endsLine >= 3*mark.uses
		endsMostLines := isCommon(mark.endsLine) && 2*mark.endsLine > e.lines
		endsMostParagraphs := isCommon(mark.endsParagraph) && 2*mark.endsParagraph > e.paragraphs
		if !mark.isStop && (isMostlyLast || endsMostLines || endsMostParagraphs) && len(stops) < mostStops {
			stops = append(stops, name)
		}
	}
	return stops
}

// falseStops lists the marks that Unicode calls stops, but that end lines far more seldom than the text's usual stop.
// Burmese has such a comma, and a language with a stop of its own may keep the period for abbreviations.
func (e endings) falseStops() (stops []string) {
	const fewestExpected, shortfall = 20, 8
	names := slices.Sorted(maps.Keys(e.marks))
	usual := &markEndings{uses: 1}
	for _, name := range names {
		if e.marks[name].endsLine > usual.endsLine {
			usual = e.marks[name]
		}
	}
	if 2*usual.endsLine <= e.lines {
		return nil // the lines do not end where sentences do
	}
	for _, name := range names {
		mark := e.marks[name]
		expected := mark.uses * usual.endsLine / usual.uses
		isRare := expected >= fewestExpected && shortfall*mark.endsLine < expected
		// Questions and exclamations are often quoted in the middle of a line.
		if mark.isStop && isRare && !strings.ContainsAny(name, "?!;؟？！…") && len(stops) < mostStops {
			stops = append(stops, name)
		}
	}
	return stops
}

// isFalseStop reports whether the model has found that piece i ends no sentence.
// After a word with case, which is likely of another language, a period still does.
func (s *Splitter) isFalseStop(i int) bool {
	before := s.at(i - 1).class
	isForeign := s.pieces[i].first == '.' && before != caseless && before != character
	return !isForeign && slices.Contains(s.writing.falseStops, string(s.pieces[i].first))
}

// findSequels returns the words that go on with a sentence after a quotation that ends in a stop, as "she said" does.
// Where there are capitals, lower case shows them. Elsewhere they are known by seldom opening a sentence.
func findSequels(s *Splitter, lines []string) map[uint32]bool {
	afterQuotation, opens := map[uint32]int{}, map[uint32]int{}
	for _, line := range lines {
		s.scan(line)
		for i := range s.pieces {
			if class := s.pieces[i].class; class != caseless && class != character {
				continue
			}
			switch before := s.at(i - 1); {
			case before.class == none, before.class == stop, before.class == quote && before.spaced:
				opens[s.atom(i)]++
			case before.class == quote && s.at(i-2).class == stop:
				afterQuotation[s.atom(i)]++
			}
		}
	}
	const fewest = 3
	sequels := map[uint32]bool{}
	for word, count := range afterQuotation {
		if count >= fewest && count > 2*opens[word] {
			sequels[word] = true
		}
	}
	return sequels
}

// startsInLowerCase reports whether most words that follow a stop are in lower case.
func startsInLowerCase(s *Splitter, lines []string) bool {
	const fewest = 10
	var small, all int
	afterStop := false
	for _, line := range lines {
		s.scan(line)
		for i := range s.pieces {
			switch p := &s.pieces[i]; {
			case p.class == stop:
				afterStop = true
			case p.class.isLetters() && afterStop && p.spaced:
				small += int(bit(p.class == lower))
				all++
				afterStop = false
			case p.class != quote && p.class != closing:
				afterStop = false
			}
		}
	}
	// Abbreviations and reported speech put lower case after a good many stops in any text.
	return small >= fewest && 3*small > 2*all
}
