package tokenizer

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
		return fold(s.span(i, i+1))
	}
	return ""
}

// findVocabulary finds the usage of each word that occurs in the lines.
func findVocabulary(lines []string) map[uint32]usage {
	var s Splitter
	lowerLead := map[uint32]int{} // times in lower case, less times with a capital that no stop explains
	for _, line := range lines {
		s.scan(line)
		for i := range s.pieces {
			switch p := &s.pieces[i]; {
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
	without int // no period
	inside  int // a period and a sign that the sentence goes on
	ending  int // a period and a sign that it has ended
	unclear int // a period and a name, say
}

func (c periods) isAbbreviation(key string) bool {
	with := c.inside + c.ending + c.unclear
	if key == ordinalKey {
		const fewestOrdinals = 20
		return with >= fewestOrdinals && 3*c.ending <= with
	}
	isCommon := c.inside >= 2 || with >= 3
	return isCommon && with >= 3*c.without && 4*c.ending <= with
}

// findAbbreviations lists the abbreviations in lines of raw text.
func findAbbreviations(lines []string, vocabulary map[uint32]usage) map[string]bool {
	var s Splitter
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
			}
			counts[key] = c
		}
	}
	abbreviations := map[string]bool{}
	for key, c := range counts {
		if c.isAbbreviation(key) {
			abbreviations[key] = true
		}
	}
	return abbreviations
}
