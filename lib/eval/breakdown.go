package eval

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"treegraft/lib/conll"
)

// Breakdowns are the values of Breakdown.By.
var Breakdowns = []string{"sentence-length", "arc-length", "label", "tag"}

// A bin is the lengths up to longest that no earlier bin has.
type bin struct {
	longest int
	name    string
}

var lengthBins = map[string][]bin{
	"sentence-length": {{4, "1-4"}, {9, "5-9"}, {19, "10-19"}, {29, "20-29"}, {39, "30-39"}, {math.MaxInt, "40+"}},
	"arc-length":      {{0, "root"}, {1, "1"}, {2, "2"}, {6, "3-6"}, {math.MaxInt, "7+"}},
}

// A class is the words that gold puts in one class, and how many the system put there.
type class struct {
	Name string
	Counts
	// Proposed counts the system's arcs of this class.
	Proposed int
	// Confirmed counts those with the right head, and for a class of labels the right label too.
	Confirmed int
}

// Precision is the percentage of the system's arcs of this class that are right.
func (c *class) Precision() float64 { return percent(c.Confirmed, c.Proposed) }

// Recall is the percentage of gold's arcs of this class that the system found.
func (c *class) Recall() float64 { return percent(c.Confirmed, c.Words) }

// F1 is the harmonic mean of precision and recall.
func (c *class) F1() float64 { return percent(2*c.Confirmed, c.Words+c.Proposed) }

// A Breakdown scores classes of words apart.
type Breakdown struct {
	By      string
	classes map[string]*class
}

// arcLength is the distance from the ith word to its head, and 0 for a root.
func arcLength(s *conll.Sentence, i int) int {
	head, id := s.Words[i].Head, i+1
	if head <= 0 {
		return 0
	}
	return max(head-id, id-head)
}

func (b *Breakdown) binName(length int) string {
	bins := lengthBins[b.By]
	return bins[slices.IndexFunc(bins, func(candidate bin) bool { return length <= candidate.longest })].name
}

// classOf returns the class of the ith word in an analysis. Tags are always gold's.
func (b *Breakdown) classOf(r *Rules, gold, analysis *conll.Sentence, i int) *class {
	var name string
	switch b.By {
	case "sentence-length":
		name = b.binName(len(analysis.Words))
	case "arc-length":
		name = b.binName(arcLength(analysis, i))
	case "label":
		name = r.scorer().Label(&analysis.Words[i])
	default:
		name = gold.Words[i].Tag()
	}
	if b.classes[name] == nil {
		name = strings.Clone(name) // so as not to keep the sentence's text alive
		b.classes[name] = &class{Name: name}
	}
	return b.classes[name]
}

// Add counts one sentence.
func (b *Breakdown) Add(r *Rules, gold, system *conll.Sentence) {
	if b.classes == nil {
		b.classes = map[string]*class{}
	}
	for i := range gold.Words {
		c := exported(r.scorer().Word(&gold.Words[i], &system.Words[i]))
		if c.Words == 0 {
			continue
		}
		b.classOf(r, gold, gold, i).Add(c)
		if c.Attached == 0 {
			continue
		}
		proposed := b.classOf(r, gold, system, i)
		proposed.Proposed++
		if b.By == "label" {
			proposed.Confirmed += c.Both
		} else {
			proposed.Confirmed += c.Heads
		}
	}
}

// sorted returns lengths in order, and other classes with the largest first.
func (b *Breakdown) sorted() []*class {
	place := func(c *class) int {
		return slices.IndexFunc(lengthBins[b.By], func(candidate bin) bool { return candidate.name == c.Name })
	}
	return slices.SortedFunc(maps.Values(b.classes), func(x, y *class) int {
		return cmp.Or(place(x)-place(y), y.Words-x.Words, strings.Compare(x.Name, y.Name))
	})
}
