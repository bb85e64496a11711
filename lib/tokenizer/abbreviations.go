package tokenizer

import "slices"

// A word is an abbreviation if it nearly always has a period, and sentences seldom end there. Raw text shows both,
// much as in Kiss and Strunk's Punkt: a line's end, or a capital on a word that is usually in lower case,
// is a sign that a sentence has ended, and a lower-case word, a number or a comma is a sign that it has not.

// usage is how a word is written inside sentences.
type usage uint8

const (
	unseen usage = iota
	mostlyCapital
	mostlyLower
)

// ordinalKey stands for all numbers of one or two digits, which some languages write with a period as ordinals.
const ordinalKey = "0"

// abbreviationKey is the name of piece i in a list of abbreviations, or "" if it cannot be one.
func (s *Splitter) abbreviationKey(i int) string {
	const longestAbbreviation = 6
	switch p := &s.pieces[i]; {
	case p.class == digits && p.length <= longestOrdinal:
		return ordinalKey
	case p.class.isLetters() && p.length <= longestAbbreviation:
		return s.fold(s.span(i, i+1))
	}
	return ""
}

// findVocabulary finds the usage of each word that occurs in the lines.
func findVocabulary(s *Splitter, lines []string) map[uint32]usage {
	lowerLead := map[uint32]int{} // times in lower case, less times with a capital that no stop explains
	for _, line := range lines {
		s.scan(line)
		for i := range s.pieces {
			switch p := &s.pieces[i]; {
			case p.isDoubtful:
			case p.class == lower:
				lowerLead[s.atom(i)]++
			case p.class.isLetters():
				lowerLead[s.atom(i)] -= int(bit(s.at(i - 1).class.isWordlike()))
			}
		}
	}
	vocabulary := make(map[uint32]usage, len(lowerLead))
	for word, lead := range lowerLead {
		vocabulary[word] = mostlyCapital
		if lead > 0 {
			vocabulary[word] = mostlyLower
		}
	}
	return vocabulary
}

// periods counts what follows a word.
type periods struct {
	without  int // no period
	inside   int // a period and a sign that the sentence goes on
	ending   int // a period and a sign that it has ended
	unclear  int // a period and a name, say
	caseless int // those of the unclear ones where no capital could have shown anything
}

// isAbbreviation is given the share of all periods after words that show a sentence's end.
// That is 0 if sentences end in something else.
func (c periods) isAbbreviation(key string, endingShare float64) bool {
	with := c.inside + c.ending + c.unclear
	if key == ordinalKey {
		const fewestOrdinals = 20
		return with >= fewestOrdinals && 3*c.ending <= with
	}
	// Without capitals only the ends of lines show anything. In long lines, a verb that always ends its sentence
	// may miss them a few times by chance.
	const fewestExpected = 2.5
	if expected := endingShare * float64(with); 2*c.caseless > with && endingShare > 0 {
		if expected < fewestExpected || 4*float64(c.ending) > expected {
			return false
		}
	}
	isCommon := c.inside >= 2 || with >= 3
	return isCommon && with >= 3*c.without && 4*c.ending <= with
}

// findAbbreviations lists the abbreviations in lines of raw text.
func findAbbreviations(s *Splitter, lines []string, vocabulary map[uint32]usage) map[string]bool {
	counts := map[string]periods{}
	for _, line := range lines {
		s.scan(line)
		for i := range s.pieces {
			key := s.abbreviationKey(i)
			startsWord := s.pieces[i].spaced || s.pieces[i-1].class == opening || s.pieces[i-1].class == quote
			if key == "" || !startsWord {
				continue
			}
			c := counts[key]
			mark, next := s.at(i+1), s.at(i+2)
			switch {
			case mark.first != '.' || mark.spaced:
				c.without++
			case !next.spaced && (next.class.isWordlike() || next.first == '.'):
				// The period is inside a number, an address or an ellipsis.
			case next.class == lower, next.class == digits, next.class == pause:
				c.inside++
			case next.class == none, next.class == quote, next.class.isCapital() && vocabulary[s.atom(i+2)] == mostlyLower:
				c.ending++
			default:
				c.unclear++
				c.caseless += int(bit(next.class == caseless))
			}
			counts[key] = c
		}
	}
	var ending, all int
	for _, c := range counts {
		ending += c.ending
		all += c.inside + c.ending + c.unclear
	}
	endingShare := float64(ending) / float64(max(all, 1))
	if slices.Contains(s.writing.falseStops, ".") {
		endingShare = 0
	}
	abbreviations := map[string]bool{}
	for key, c := range counts {
		if c.isAbbreviation(key, endingShare) {
			abbreviations[key] = true
		}
	}
	return abbreviations
}
