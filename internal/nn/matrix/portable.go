package matrix

import "math"

// portable is plain Go. It runs anywhere, and is the truth that the assembly is tested against.
var portable = kernels{
	name:      "portable",
	full:      []tiles{portableTiles()},
	bytes:     &portableBytes,
	transpose: transposeGo,
	vectorKernels: vectorKernels{
		add:         addGo,
		multiply:    multiplyGo,
		scale:       scaleGo,
		addScaled:   addScaledGo,
		exp:         expGo,
		shift:       shiftGo,
		rescale:     rescaleGo,
		gelu:        geluGo,
		rectify:     rectifyGo,
		rectifyBack: rectifyBackGo,
		cell:        cellGo,
		cellBack:    cellBackGo,
		adam:        adamGo,
	},
}

// gen/formulas.go has the same constants.
const (
	leak        = 0.1
	adamEpsilon = 1e-8
	lowestExp   = -30 // so that no probability, nor its square, is a denormal number
)

func portableTiles() tiles {
	t := tiles{width: Lanes}
	for i := range t.byRows {
		t.byRows[i] = func(c []float32, cStride int, start []float32, startStride int,
			a []float32, aRow, aStep int, b []float32, bStride, depth int) {
			for row := range i + 1 {
				for col := 0; col < Lanes; col += 8 {
					eightColumns(c[row*cStride+col:], start[row*startStride+col:], a[row*aRow:], aStep, b[col:], bStride, depth)
				}
			}
		}
	}
	return t
}

// eightColumns keeps its sums in variables of their own, which the compiler holds in registers.
func eightColumns(c, start, a []float32, aStep int, b []float32, bStride, depth int) {
	s0, s1, s2, s3 := start[0], start[1], start[2], start[3]
	s4, s5, s6, s7 := start[4], start[5], start[6], start[7]
	for k := range depth {
		x, row := a[k*aStep], (*[8]float32)(b[k*bStride:])
		s0, s1, s2, s3 = s0+x*row[0], s1+x*row[1], s2+x*row[2], s3+x*row[3]
		s4, s5, s6, s7 = s4+x*row[4], s5+x*row[5], s6+x*row[6], s7+x*row[7]
	}
	*(*[8]float32)(c) = [8]float32{s0, s1, s2, s3, s4, s5, s6, s7}
}

// transposeGo turns transposeBlock rows of src into columns of dst.
func transposeGo(dst []float32, dstStride int, src []float32, srcStride, cols int) {
	for i := range transposeBlock {
		for j := range cols {
			dst[j*dstStride+i] = src[i*srcStride+j]
		}
	}
}

func addGo(dst, a, b []float32) {
	for i := range dst {
		dst[i] = a[i] + b[i]
	}
}

func multiplyGo(dst, a, b []float32) {
	for i := range dst {
		dst[i] = a[i] * b[i]
	}
}

func scaleGo(dst, src []float32, factor float32) {
	for i := range dst {
		dst[i] = src[i] * factor
	}
}

func addScaledGo(dst, src []float32, factor float32) {
	for i := range dst {
		dst[i] += src[i] * factor
	}
}

func expGo(dst, src []float32, shift float32) {
	for i := range dst {
		dst[i] = float32(math.Exp(float64(max(src[i]-shift, lowestExp))))
	}
}

func shiftGo(dst, src []float32, amount float32) {
	for i := range dst {
		dst[i] = src[i] + amount
	}
}

func rescaleGo(dst, gain, bias []float32, factor float32) {
	for i := range dst {
		dst[i] = dst[i]*factor*gain[i] + bias[i]
	}
}

func geluGo(values []float32) {
	for i, x := range values {
		values[i] = x * float32(1+math.Erf(float64(x)/math.Sqrt2)) / 2
	}
}

func rectifyGo(dst, src []float32) {
	for i := range dst {
		dst[i] = max(src[i], leak*src[i])
	}
}

func rectifyBackGo(gradient, output []float32) {
	for i := range gradient {
		if output[i] <= 0 {
			gradient[i] *= leak
		}
	}
}

func tanh(x float32) float32    { return float32(math.Tanh(float64(x))) }
func sigmoid(x float32) float32 { return 0.5 + 0.5*tanh(0.5*x) }

func cellGo(output, state, previous, gates, recurrent []float32) {
	n := len(output)
	for i := range n {
		forget := sigmoid(gates[i] + recurrent[i])
		outputGate := sigmoid(gates[n+i] + recurrent[n+i])
		candidate := tanh(gates[2*n+i] + recurrent[2*n+i])
		gates[i], gates[n+i], gates[2*n+i] = forget, outputGate, candidate
		state[i] = candidate + forget*(previous[i]-candidate)
		output[i] = outputGate * state[i]
	}
}

func cellBackGo(stateGradient, state, previous, gates, fromAbove, fromNext []float32) {
	n := len(stateGradient)
	for i := range n {
		forget, outputGate, candidate := gates[i], gates[n+i], gates[2*n+i]
		ofOutput := fromAbove[i] + fromNext[i]
		ofState := stateGradient[i] + ofOutput*outputGate
		gates[i] = ofState * (previous[i] - candidate) * forget * (1 - forget)
		gates[n+i] = ofOutput * state[i] * outputGate * (1 - outputGate)
		gates[2*n+i] = ofState * (1 - forget) * (1 - candidate*candidate)
		stateGradient[i] = ofState * forget
	}
}

func adamGo(weights, mean, square, gradient []float32, rate, keep, beta1, beta2 float32) {
	for i, g := range gradient {
		mean[i] = g + beta1*(mean[i]-g)
		square[i] = g*g + beta2*(square[i]-g*g)
		size := float32(math.Sqrt(float64(square[i]))) + adamEpsilon
		weights[i] = keep*weights[i] - rate*mean[i]/size
	}
}
