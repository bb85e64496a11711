package matrix

import (
	"fmt"
	"strings"
)

const (
	// tileRows rows of four vectors each fill 24 of the 32 registers that AVX-512 and NEON have.
	tileRows = 6
	// transposeBlock is the number of rows that one call of the transpose kernel turns.
	transposeBlock = 8
)

// A tileFunc sets up to tileRows rows of c to start + a·b. Element (i, k) of a is
// a[i*aRow+k*aStep], so a may be read transposed. All strides count floats.
type tileFunc func(c []float32, cStride int, start []float32, startStride int,
	a []float32, aRow, aStep int, b []float32, bStride, depth int)

// tiles are the tileFuncs of one width, by their number of rows less one.
type tiles struct {
	width  int
	byRows [tileRows]tileFunc
}

// kernels are the inner loops for one instruction set. portable.go says what each computes.
type kernels struct {
	name string
	// full multiplies float32s. The widest tiles come first, and the last are Lanes wide.
	full []tiles
	// half, if there is any, multiplies pairs of bfloat16s, each pair in the place of one float.
	half   []tiles
	narrow func(dst, a, b []float32, step int, order *[2 * Lanes]uint16)
	// bytes, if there is any, multiplies 8-bit integers.
	bytes     *byteKernels
	transpose func(dst []float32, dstStride int, src []float32, srcStride, cols int)
	vectorKernels
}

type vectorKernels struct {
	add         func(dst, a, b []float32)
	multiply    func(dst, a, b []float32)
	scale       func(dst, src []float32, factor float32)
	addScaled   func(dst, src []float32, factor float32)
	exp         func(dst, src []float32, shift float32)
	shift       func(dst, src []float32, amount float32)
	rescale     func(dst, gain, bias []float32, factor float32)
	gelu        func(values []float32)
	rectify     func(dst, src []float32)
	rectifyBack func(gradient, output []float32)
	cell        func(output, state, previous, gates, recurrent []float32)
	cellBack    func(stateGradient, state, previous, gates, fromAbove, fromNext []float32)
	adam        func(weights, mean, square, gradient []float32, rate, keep, beta1, beta2 float32)
}

// available lists the kernels that this processor can run, from the slowest to the fastest.
var available = append([]*kernels{&portable}, accelerated()...)

var active = available[len(available)-1]

// Kernels names the instruction sets that this processor can run, from the slowest to the fastest.
func Kernels() []string {
	var names []string
	for _, k := range available {
		names = append(names, k.name)
	}
	return names
}

// Kernel names the instruction set in use.
func Kernel() string { return active.name }

// Use chooses one of Kernels in place of the fastest. Call it before any matrix is packed.
func Use(name string) error {
	for _, k := range available {
		if k.name == name {
			active = k
			return nil
		}
	}
	return fmt.Errorf("this processor has no kernel %q; choose one of %s", name, strings.Join(Kernels(), ", "))
}
