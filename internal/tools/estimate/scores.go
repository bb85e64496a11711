package estimate

import (
	"fmt"
	"math"

	"treegraft/internal/syntax/score"
	"treegraft/lib/conll"
)

// Scores has the counts of each sentence. Only what the gold trees know counts.
// Heads and labels leave out punctuation and subtypes.
type Scores []score.Counts

func (s *Scores) add(gold, parsed *conll.Sentence) {
	rules := score.Rules{Partial: true, IgnoreSubtypes: true}
	*s = append(*s, rules.Sentence(gold, parsed))
}

// A Figure is a percentage with the half-width of its 95% interval.
type Figure struct {
	Percent, Margin float64
	// Known is false if the gold trees have nothing to score.
	Known bool
}

func (f Figure) String() string {
	if !f.Known {
		return "not given"
	}
	return fmt.Sprintf("%.0f ± %.0f", f.Percent, f.Margin)
}

// Of returns one measure, such as score.Counts.UAS.
//
// The words of a sentence go wrong together, so it is the sentences that count as independent. The standard error is
// that of a ratio: the root of the squared differences between each sentence's right words and those expected of it.
func (s Scores) Of(measure func(score.Counts) score.Share) Figure {
	const normal95 = 1.96
	var total score.Counts
	for _, counts := range s {
		total.Add(counts)
	}
	whole := measure(total)
	if whole.All == 0 {
		return Figure{}
	}
	ratio, squares := float64(whole.Right)/float64(whole.All), 0.0
	for _, counts := range s {
		share := measure(counts)
		surplus := float64(share.Right) - ratio*float64(share.All)
		squares += surplus * surplus
	}
	standardError := math.Sqrt(squares) / float64(whole.All)
	return Figure{Percent: 100 * ratio, Margin: 100 * normal95 * standardError, Known: true}
}
