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

// smoothing is the share of the target that is spread evenly over all alternatives. With it
// the network gains nothing from growing ever surer of what it already has right.
const smoothing = 0.1

// choice replaces the scores of n alternatives by the gradient of the loss for the given one. If that
// is Unknown the gradient is zero, which is all that learning from fragments takes.
func (l *Loss) choice(scores []float32, n, given int, smoothing float64) {
	if given == Unknown {
		clear(scores)
		return
	}
	// The loss is the cross-entropy with that target. Log probabilities differ as the scores do.
	overMean := float64(scores[given] - matrix.Sum(scores[:n])/float32(n))
	matrix.Softmax(scores, n)
	l.Add(Loss{Sum: float64(smoothing*overMean) - math.Log(float64(scores[given])), Count: 1})
	matrix.Shift(scores[:n], -float32(smoothing)/float32(n))
	scores[given] -= float32(1 - smoothing)
}
