//go:build !amd64 || purego

package kernel

import "unsafe"

func prefetch(unsafe.Pointer, int, []uint32, uint) {}

const useAVX2 = false

// These are never called; they let the dispatch in kernel.go compile everywhere.
var (
	int8RowsAVX2  func(out []float32, table *int8, keys []uint32, shift uint, scale float32)
	int8QuadAVX2  func(out *[4]float32, table *int8, keys []uint32, shift uint, scale float32)
	floatRowsAVX2 func(out *[Lanes]float32, table *float32, keys []uint32, shift uint)
	convolveAVX2  func(out *[Lanes]float32, x []float32, taps *float32)
)
