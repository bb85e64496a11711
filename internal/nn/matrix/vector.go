package matrix

import (
	"math"
	"slices"
)

// whole refuses a vector that the kernels would run past the end of.
func whole(v []float32) []float32 {
	if len(v)%Lanes != 0 || len(v) == 0 {
		panic("matrix: a vector's length is not a multiple of Lanes")
	}
	return v
}

// Add sets dst to a + b.
func Add(dst, a, b []float32) { active.add(whole(dst), a[:len(dst)], b[:len(dst)]) }

// Multiply sets dst to the product of a and b, element by element.
func Multiply(dst, a, b []float32) { active.multiply(whole(dst), a[:len(dst)], b[:len(dst)]) }

// Scale sets dst to src times factor.
func Scale(dst, src []float32, factor float32) { active.scale(whole(dst), src[:len(dst)], factor) }

// AddScaled adds src times factor to dst.
func AddScaled(dst, src []float32, factor float32) {
	active.addScaled(whole(dst), src[:len(dst)], factor)
}

// Rectify sets dst to src, with the negative elements scaled down to a tenth (a leaky ReLU).
func Rectify(dst, src []float32) { active.rectify(whole(dst), src[:len(dst)]) }

// RectifyBack turns the gradient of Rectify's output into that of its input.
func RectifyBack(gradient, output []float32) {
	active.rectifyBack(whole(gradient), output[:len(gradient)])
}

// GELU replaces each value x by x times the chance that a standard normal variable is below it.
func GELU(values []float32) { active.gelu(whole(values)) }

// A Norm is a layer normalization (Ba, Kiros and Hinton 2016) of the first Width values of a vector.
// The rest of the vector, of Gain and of Bias must be zeros.
type Norm struct {
	Width      int
	Gain, Bias []float32
	Epsilon    float32
}

// Apply gives v a mean of 0 and a variance of 1, and then the gain and the bias. It overwrites as much of scratch.
func (n Norm) Apply(v, scratch []float32) {
	scratch = scratch[:len(whole(v))]
	copy(scratch, v)
	mean := sumInPlace(scratch) / float32(n.Width)
	active.shift(v, v, -mean)
	clear(v[n.Width:])
	active.multiply(scratch, v, v)
	variance := sumInPlace(scratch) / float32(n.Width)
	deviation := float32(math.Sqrt(float64(variance + n.Epsilon)))
	active.rescale(v, n.Gain[:len(v)], n.Bias[:len(v)], 1/deviation)
}

// sumInPlace folds v in half until one vector is left. The order of additions is the same for any width of register.
func sumInPlace(v []float32) float32 {
	for len(v) > Lanes {
		half := RoundUp(len(v)/2, Lanes)
		active.add(v[:len(v)-half], v, v[half:])
		v = v[:half]
	}
	var sum float32
	for i := 0; i < Lanes; i += 4 {
		sum += (v[i] + v[i+1]) + (v[i+2] + v[i+3])
	}
	return sum
}

// Softmax turns the first n scores into probabilities, and the rest of the vector into zeros.
func Softmax(scores []float32, n int) {
	const excluded = -1e30
	used := scores[:RoundUp(n, Lanes)]
	for i := n; i < len(used); i++ {
		used[i] = excluded
	}
	active.exp(used, used, largest(used))
	clear(scores[n:])
	active.scale(used, used, 1/Sum(used))
}

// Sum adds up a vector of any length. It does so in four chains, so that the additions overlap.
func Sum(v []float32) float32 {
	var a, b, c, d float32
	for ; len(v) >= 4; v = v[4:] {
		a, b, c, d = a+v[0], b+v[1], c+v[2], d+v[3]
	}
	for _, x := range v {
		a += x
	}
	return a + b + c + d
}

// Shift adds an amount to each element of a vector of any length.
func Shift(v []float32, amount float32) {
	inLanes := len(v) / Lanes * Lanes
	if inLanes > 0 {
		active.shift(v[:inLanes], v, amount)
	}
	for i := inLanes; i < len(v); i++ {
		v[i] += amount
	}
}

func largest(v []float32) float32 {
	best := v[0]
	for _, x := range v {
		if x > best {
			best = x
		}
	}
	return best
}

// ArgMax returns the index of the largest element, the first among equals.
func ArgMax(v []float32) int { return max(0, slices.Index(v, largest(v))) }

// Gates is the number of gates of a Cell, and so how many times wider than its state their vector is.
const Gates = 3

// Cell is one step of an LSTM whose input gate is one less its forget gate.
// Gates and recurrent are what the input and the previous output contribute to the forget
// gate, the output gate and the candidate, in that order. Cell leaves the values of those three in gates.
//
//	state  = forget·previous + (1 − forget)·candidate
//	output = outputGate·state
//
// The state is an average of candidates, so it stays between −1 and 1 and needs no squashing.
func Cell(output, state, previous, gates, recurrent []float32) {
	n := len(whole(output))
	active.cell(output, state[:n], previous[:n], gates[:Gates*n], recurrent[:Gates*n])
}

// CellBack undoes a Cell. The gradient of the output is the sum of fromAbove and fromNext. It replaces
// gates by the gradient of their sums, and stateGradient by the gradient of the previous state.
func CellBack(stateGradient, state, previous, gates, fromAbove, fromNext []float32) {
	n := len(whole(stateGradient))
	active.cellBack(stateGradient, state[:n], previous[:n], gates[:Gates*n], fromAbove[:n], fromNext[:n])
}

// An AdamStep is the settings of one update by Adam (Kingma and Ba 2015).
type AdamStep struct {
	// Rate includes the correction for the start of the running averages.
	Rate float32
	// Keep multiplies the weights; under 1 it is weight decay.
	Keep float32
	// Beta1 and Beta2 are how much of the old mean, and mean square, of the gradient remains.
	Beta1, Beta2 float32
}

// Apply updates the weights, and the running mean and mean square of their gradient.
func (s AdamStep) Apply(weights, mean, square, gradient []float32) {
	n := len(whole(weights))
	active.adam(weights, mean[:n], square[:n], gradient[:n], s.Rate, s.Keep, s.Beta1, s.Beta2)
}
