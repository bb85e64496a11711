package network

import (
	"math"

	"treegraft/internal/nn/matrix"
)

// A parameter is some weights and, in training, the optimizer's running averages for them.
type parameter struct {
	weights, mean, square []float32
}

func (p *parameter) prepare() {
	p.mean, p.square = matrix.Vector(len(p.weights)), matrix.Vector(len(p.weights))
}

// part is the view of n weights from an offset on.
func (p *parameter) part(offset, n int) parameter {
	return parameter{p.weights[offset:][:n], p.mean[offset:][:n], p.square[offset:][:n]}
}

// A pace says how some weights learn.
type pace struct {
	// speed multiplies the rate.
	speed float32
	// decays makes the weights shrink a little at each step.
	decays bool
}

var usualPace = pace{speed: 1, decays: true}

// An optimizer moves weights against their gradient.
type optimizer interface {
	update(p parameter, gradient []float32, how pace)
}

// beta1 and beta2 are how much of the gradient's running mean, and mean square, remains at each step.
const beta1, beta2 = 0.9, 0.98

// adam is the optimizer of one step (Kingma and Ba 2015).
type adam struct {
	rate, keep float32
}

// newAdam takes the number of the step, from 1.
func newAdam(rate, decay float32, step int) adam {
	// Both running averages start at zero, and are too small until they have filled.
	filled := func(beta float32) float64 { return 1 - math.Pow(float64(beta), float64(step)) }
	return adam{rate: rate * float32(math.Sqrt(filled(beta2))/filled(beta1)), keep: 1 - float32(rate*decay)}
}

func (a adam) update(p parameter, gradient []float32, how pace) {
	step := matrix.AdamStep{Rate: a.rate * how.speed, Keep: 1, Beta1: beta1, Beta2: beta2}
	if how.decays {
		step.Keep = a.keep
	}
	step.Apply(p.weights, p.mean, p.square, gradient)
}
