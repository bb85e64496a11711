package tokenizer

import (
	"math/bits"
	"slices"
	"strings"

	"treegraft/internal/linear/feature"
	"treegraft/internal/linear/weights"
)

// Thai ends a sentence with a space, as it does a phrase, and many writers of other scripts leave out their stops.
// If raw text has such a sentence to a line, it is a treebank of sentence ends: run together, its lines teach
// which spaces end a sentence, by what comes before and after them.

const (
	// fewestLines is the least text that is worth learning from, and mostLines as much as is needed.
	fewestLines, mostLines = 200, 20_000
	// linesPerPassage are run together at a time.
	linesPerPassage = 25
	// lineEndEpochs is the number of passes over them.
	lineEndEpochs = 8
)

// lacksStops reports whether many lines end with no mark, and not merely because running text was wrapped.
func lacksStops(s *Splitter, lines []string) bool {
	var bare, stopped, innerStops int
	for _, line := range lines {
		s.scan(line)
		last := s.lastBeforeClosers()
		bare += int(bit(last >= 0 && s.pieces[last].class < stop))
		stopped += int(bit(s.at(last).class == stop))
		for i := range last {
			innerStops += int(bit(s.pieces[i].class == stop && s.pieces[i+1].spaced))
		}
	}
	const linesPerBareEnd = 6 // headings alone make fewer
	isWrapped := innerStops > stopped && 5*innerStops > len(lines)
	return linesPerBareEnd*bare > len(lines) && !isWrapped
}

// learnLineEnds returns the weights that find the lines' ends again. They are nil if the lines have stops,
// or if the weights would be wrong more often than right on lines that they have not seen.
func learnLineEnds(s *Splitter, lines []string, seed uint64) *weights.Table {
	lines = slices.DeleteFunc(slices.Clone(sampleOf(lines)), func(line string) bool { return line == "" })
	lines = lines[:min(len(lines), mostLines)]
	if len(lines) < fewestLines || !lacksStops(s, lines) {
		return nil
	}
	var examples []example
	for passage := range slices.Chunk(lines, linesPerPassage) {
		examples = s.appendLineEnds(examples, passage)
	}
	if !foretellsEnds(examples, seed) {
		return nil
	}
	return learn(examples, nil, lineEndEpochs, seed)
}

// foretellsEnds learns from most of the examples, and reports whether the ends that it then finds in the rest are
// mostly right. It goes by the words alone, since the length of a line foretells its end in wrapped text too.
func foretellsEnds(examples []example, seed uint64) bool {
	const heldOutShare = 5
	examples = slices.Clone(examples)
	for i := range examples {
		examples[i].keys = examples[i].keys[:len(examples[i].keys)-lengthKeys]
	}
	seen := len(examples) - len(examples)/heldOutShare
	trial := learn(examples[:seen], nil, lineEndEpochs, seed)
	lead := 0 // right ends, less wrong ones
	for _, e := range examples[seen:] {
		if vote(false)+trial.Sum(e.keys, 0) > 0 {
			lead += int(vote(e.answer))
		}
	}
	return lead > 0
}

// appendLineEnds runs lines together, and appends an example for each space where the weights would decide.
func (s *Splitter) appendLineEnds(examples []example, lines []string) []example {
	s.scan(strings.Join(lines, " "))
	start, lineEnd := 0, len(lines[0])
	for i := 1; i < len(s.pieces); i++ {
		startsLine := false
		for int(s.pieces[i].start) > lineEnd {
			lines = lines[1:]
			lineEnd += len(" ") + len(lines[0])
			startsLine = true
		}
		if s.mayEndBare(i) {
			examples = append(examples, example{keys: slices.Clone(s.lineEndKeys(start, i)), answer: startsLine})
		}
		if startsLine {
			start = i
		}
	}
	return examples
}

// mayEndBare reports whether a sentence could end before piece i with no stop.
func (s *Splitter) mayEndBare(i int) bool {
	before, p := s.pieces[i-1].class, &s.pieces[i]
	return p.spaced && before != stop && before != pause && before != opening &&
		p.class != stop && p.class != pause && p.class != closing && strings.ContainsFunc(s.gapBefore(i), IsSpace)
}

// endsBare reports whether the model ends the sentence that began with token start after token t, with no stop.
func (s *Splitter) endsBare(start, t int) bool {
	next := s.firsts[t+1]
	return s.writing.lineEnds != nil && s.mayEndBare(next) &&
		vote(false)+s.writing.lineEnds.Sum(s.lineEndKeys(s.firsts[start], next), 0) > 0
}

// lengthKeys is the number of features, at the end of the list, that tell the sentence's length so far.
const lengthKeys = 3

// lineEndKeys returns the features of the space before piece i, in a sentence that began with piece start.
// They are the runs of pieces on either side, which are letters or syllables in a script without spaces.
func (s *Splitter) lineEndKeys(start, i int) []uint32 {
	const longestRun, endingLength = 5, 3
	s.keys = s.keys[:0]
	var before, after uint32
	for n := range longestRun {
		before = mix(before, s.atom(i-1-n)+bit(s.at(i-1-n).spaced))
		after = mix(after, s.atom(i+n)+bit(s.at(i+n).spaced))
		s.addKeys(lineEndDecision, before, after)
	}
	s.runes = s.rules().AppendLower(s.runes[:0], s.span(i-1, i))
	shapes := mix(s.shape(i-1), s.shape(i))
	s.addKeys(lineEndDecision,
		0, shapes, mix(shapes, s.shape(i-2)), mix(shapes, s.shape(i+1)),
		mix(s.atom(i-1), s.shape(i)), mix(s.shape(i-1), s.atom(i)), feature.Suffix(s.runes, endingLength),
		mix(shapes, bit(s.opensSentence(i))),
	)
	length := uint32(bits.Len(uint((i - start) * (i - start)))) // in steps of half an octave
	s.addKeys(lineEndDecision, length, length/2, mix(length, shapes))
	return s.keys
}
