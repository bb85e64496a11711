//go:build !purego

package matrix

// accelerated needs no test of the processor: NEON is part of arm64.
func accelerated() []*kernels {
	return []*kernels{{name: "neon", full: []tiles{tilesNEONx16}, transpose: transposeNEON, vectorKernels: vectorsNEON}}
}
