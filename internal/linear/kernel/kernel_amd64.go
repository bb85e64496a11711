//go:build !purego

package kernel

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

var useAVX2 = cpu.X86.HasAVX2

//go:noescape
func int8RowsAVX2(out []float32, table *int8, keys []uint32, shift uint, scale float32)

//go:noescape
func floatRowsAVX2(out *[Lanes]float32, table *float32, keys []uint32, shift uint)

//go:noescape
func convolveAVX2(out *[Lanes]float32, x []float32, taps *float32)

//go:noescape
func prefetch(table unsafe.Pointer, cellSize int, keys []uint32, shift uint)

//go:noescape
func int8QuadAVX2(out *[4]float32, table *int8, keys []uint32, shift uint, scale float32)
