package network

import (
	"math"

	"treegraft/lib/internal/matrix"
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

// choice replaces the scores of n alternatives by the gradient of the loss for the given one. If that
// is Unknown the gradient is zero, which is all that learning from fragments takes.
func (l *Loss) choice(scores []float32, n, given int) {
	if given == Unknown {
		clear(scores)
		return
	}
	matrix.Softmax(scores, n)
	l.Add(Loss{Sum: -math.Log(float64(scores[given])), Count: 1})
	scores[given]--
}
