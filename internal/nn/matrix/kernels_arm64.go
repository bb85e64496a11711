//go:build !purego

package matrix

import (
	"runtime"

	"golang.org/x/sys/cpu"
)

// accelerated needs no test for NEON itself, which is part of arm64. Its products of bytes came later.
func accelerated() []*kernels {
	neon := kernels{name: "neon", full: []tiles{tilesNEONx16}, transpose: transposeNEON, vectorKernels: vectorsNEON}
	if cpu.ARM64.HasASIMDDP || runtime.GOOS == "darwin" { // every Mac has them
		neon.bytes = &byteKernels{tiles: byteTilesNEON, quantize: quantizeNEON, sumStart: startAtZero}
	}
	return []*kernels{&neon}
}
