package network

import (
	"math"

	"treegraft/internal/nn/matrix"
)

// A Loss is the sum of the negative log probabilities of what was known, and the count of those things.
type Loss struct {
	Sum   float64
	Count int
}

// Add takes in another loss.
func (l *Loss) Add(other Loss) {
	l.Sum += other.Sum
	l.Count += other.Count
}

const (
	// smoothing is the share of the target that is spread evenly over all alternatives. With it
	// the network gains nothing from growing ever surer of what it already has right.
	smoothing = 0.1
	// Another model's probabilities are spread already, and need less.
	chanceSmoothing = 0.03
)

// choice replaces the scores of n alternatives by the gradient of the loss for the given one. If that
// is Unknown the gradient is zero, which is all that learning from fragments takes.
func (l *Loss) choice(scores []float32, n, given int, smoothing float32) {
	if given == Unknown {
		clear(scores)
		return
	}
	l.crossEntropy(scores, n, []Chance{{Index: int16(given), Probability: 1}}, smoothing)
}

// choiceOrChances learns the chances, if there are any, and otherwise the given choice.
func (l *Loss) choiceOrChances(scores []float32, n, given int, chances []Chance) {
	if len(chances) == 0 {
		l.choice(scores, n, given, smoothing)
		return
	}
	l.crossEntropy(scores, n, chances, chanceSmoothing)
}

// crossEntropy replaces the scores by the gradient of the loss for a target. That spreads
// the share of smoothing evenly, and the rest in proportion to the chances.
func (l *Loss) crossEntropy(scores []float32, n int, chances []Chance, smoothing float32) {
	var total float32
	for _, c := range chances {
		total += c.Probability
	}
	even, scale := smoothing/float32(n), (1-smoothing)/total

	// Log probabilities differ as the scores do, so the loss takes only one logarithm.
	first := chances[0].Index
	belowFirst := scores[first] - even*matrix.Sum(scores[:n])
	for _, c := range chances {
		belowFirst -= scale * c.Probability * scores[c.Index]
	}
	matrix.Softmax(scores, n)
	l.Add(Loss{Sum: float64(belowFirst) - math.Log(float64(scores[first])), Count: 1})

	matrix.Shift(scores[:n], -even)
	for _, c := range chances {
		scores[c.Index] -= scale * c.Probability
	}
}
