package eval

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"treegraft/lib/conll"
)

// Breakdowns are the values of Breakdown.By.
var Breakdowns = []string{"sentence-length", "arc-length", "label", "tag"}

var (
	sentenceEnds, sentenceBins = []int{4, 9, 19, 29, 39}, []string{"1-4", "5-9", "10-19", "20-29", "30-39", "40+"}
	arcEnds, arcBins           = []int{0, 1, 2, 6}, []string{"root", "1", "2", "3-6", "7+"}
)

// A class is the words that gold puts in one class, and how many the system put there.
type class struct {
	Name string
	Counts
	// Proposed counts the system's arcs of this class, and Confirmed those with the right head (and label, for a class of labels).
	Proposed, Confirmed int
}

// Precision, Recall and F1 are percentages of the class's arcs.
func (b *class) Precision() float64 { return percent(b.Confirmed, b.Proposed) }

// Recall is described with Precision.
func (b *class) Recall() float64 { return percent(b.Confirmed, b.Words) }

// F1 is described with Precision.
func (b *class) F1() float64 { return percent(2*b.Confirmed, b.Words+b.Proposed) }

// A Breakdown scores classes of words apart.
type Breakdown struct {
	By   string
	bins map[string]*class
}

func (b *Breakdown) bin(r *Rules, gold, s *conll.Sentence, i int) *class {
	var name string
	switch w := &s.Words[i]; b.By {
	case "sentence-length":
		at, _ := slices.BinarySearch(sentenceEnds, len(s.Words))
		name = sentenceBins[at]
	case "arc-length":
		at, _ := slices.BinarySearch(arcEnds, one(w.Head > 0)*max(w.Head-i-1, i+1-w.Head))
		name = arcBins[at]
	case "label":
		name = r.label(w)
	default:
		name = gold.Words[i].Tag()
	}
	if b.bins[name] == nil {
		name = strings.Clone(name)
		b.bins[name] = &class{Name: name}
	}
	return b.bins[name]
}

// Add counts one sentence.
func (b *Breakdown) Add(r *Rules, gold, system *conll.Sentence) {
	if b.bins == nil {
		b.bins = map[string]*class{}
	}
	for i := range gold.Words {
		c := r.word(&gold.Words[i], &system.Words[i])
		if c.Words == 0 {
			continue
		}
		if b.bin(r, gold, gold, i).Add(c); c.Attached == 1 {
			proposed := b.bin(r, gold, system, i)
			if proposed.Proposed++; c.Both == 1 || c.Heads == 1 && b.By != "label" {
				proposed.Confirmed++
			}
		}
	}
}

// sorted returns lengths in order, and other classes with the largest first.
func (b *Breakdown) sorted() []*class {
	order := map[string][]string{"sentence-length": sentenceBins, "arc-length": arcBins}[b.By]
	return slices.SortedFunc(maps.Values(b.bins), func(x, y *class) int {
		return cmp.Or(slices.Index(order, x.Name)-slices.Index(order, y.Name), y.Words-x.Words, strings.Compare(x.Name, y.Name))
	})
}
