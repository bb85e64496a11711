package corrections

import (
	"fmt"
	"hash/crc32"
	"slices"

	"treegraft/lib/conll"
)

// stampKey is the comment in which a sentence carries a checksum of the analysis that it went out with.
const stampKey = "parser_checksum"

// Stamp marks a sentence as the parser's work. Any change to its tags or its tree then shows, with no model at hand.
func Stamp(s *conll.Sentence) { setComment(s, stampKey, checksum(s)) }

// AsStamped reports whether a sentence has a stamp, and still the analysis that it had then.
func AsStamped(s *conll.Sentence) bool {
	stamp, _ := s.Comment(stampKey)
	return stamp == checksum(s)
}

func checksum(s *conll.Sentence) string {
	sum := crc32.NewIEEE()
	for i := range s.Words {
		w := &s.Words[i]
		fmt.Fprintf(sum, "%s\t%d\t%s\n", w.Tag(), w.Head, w.Label)
	}
	return fmt.Sprintf("%08x", sum.Sum32())
}

// SameAnalysis reports whether two analyses have the same tags, heads and labels.
func SameAnalysis(a, b *conll.Sentence) bool {
	return slices.EqualFunc(a.Words, b.Words, func(x, y conll.Word) bool {
		return x.Tag() == y.Tag() && x.Head == y.Head && x.Label == y.Label
	})
}

// A Stretch is the sentences from index First up to and including Last.
type Stretch struct{ First, Last int }

// A good parser gets one short sentence in four entirely right, so a few unchanged ones prove nothing.
const (
	// So many words in a row, in so many sentences, are hardly ever all right.
	tellingWords, tellingSentences = 80, 3
	// Nor is a whole file, unless it has fewer words than this.
	tellingFile = 20
)

// Untouched returns the stretches that nobody seems to have corrected, given which sentences are as the parser had them.
func Untouched(sentences []*conll.Sentence, unchanged []bool) (stretches []Stretch) {
	for first := 0; first < len(sentences); first++ {
		end, words := first, 0
		for ; end < len(sentences) && unchanged[end]; end++ {
			words += len(sentences[end].Words)
		}
		isLong := words >= tellingWords && end-first >= tellingSentences
		isWholeFile := end-first == len(sentences) && words >= tellingFile
		if isLong || isWholeFile {
			stretches = append(stretches, Stretch{First: first, Last: end - 1})
		}
		first = end
	}
	return stretches
}

// Warning tells the user of an untouched stretch of these sentences, by its lines.
func (s Stretch) Warning(sentences []*conll.Sentence) error {
	first, last := sentences[s.First], sentences[s.Last]
	end := last.WordPosition(len(last.Words))
	where := fmt.Sprintf("line %d", end.Line)
	if end.File != first.Position.File {
		where = end.String()
	}
	return first.Position.Errorf("the %d sentences from here to %s are the parser's own output, uncorrected; "+
		"they teach it its mistakes and cannot measure it, so correct or delete them", s.Last-s.First+1, where)
}
