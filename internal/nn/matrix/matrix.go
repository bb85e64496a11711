// Package matrix is the arithmetic of the neural networks: products of float32
// matrices, faster ones in bfloat16 (packed.go) and in 8-bit integers (bytes.go),
// and the few operations on vectors that their layers need.
//
// Every loop exists in portable Go (portable.go) and in assembly for AVX2,
// AVX-512 and NEON, which the program in gen/ writes. One set of these kernels
// is chosen when the program starts.
//
// A product is computed in tiles of six rows that stay in registers. Each
// element is one chain of multiply-adds in a fixed order, whatever tile it falls
// in. So a row of a product does not depend on the rows that were computed with
// it, and work can be divided among any number of cores with the same result.
package matrix

//go:generate go run ./gen

import "unsafe"

// Lanes is the number of floats in the widest vector register. The length of every
// vector, and the width of every product, must be a multiple of it.
const Lanes = 16

// A Matrix is a view of floats, row by row. Row i starts at Data[i*Stride].
type Matrix struct {
	Rows, Cols, Stride int
	Data               []float32
}

// RoundUp returns the least multiple of unit that is at least n.
func RoundUp(n, unit int) int { return (n + unit - 1) / unit * unit }

// Vector returns n zeros that start on a cache line, so that no load straddles two.
func Vector(n int) []float32 {
	const floatSize = 4
	room := make([]float32, n+Lanes)
	past := int(uintptr(unsafe.Pointer(&room[0]))) / floatSize & (Lanes - 1)
	start := (Lanes - past) % Lanes
	return room[start : start+n : start+n]
}

// New returns a matrix of zeros with no gaps between its rows.
func New(rows, cols int) Matrix {
	return Matrix{Rows: rows, Cols: cols, Stride: cols, Data: Vector(rows * cols)}
}

// Resize gives m another shape, reusing its memory where that is large enough. The contents are undefined.
func (m *Matrix) Resize(rows, cols int) {
	// Rows that are an odd number of cache lines apart spread over all the sets of the cache.
	lines := RoundUp(cols, Lanes)/Lanes | 1
	stride := lines * Lanes
	if need := rows * stride; need > cap(m.Data) {
		m.Data = Vector(need + need/4)
	}
	*m = Matrix{Rows: rows, Cols: cols, Stride: stride, Data: m.Data[:rows*stride]}
}

// Row returns row i.
func (m Matrix) Row(i int) []float32 {
	start := i * m.Stride
	return m.Data[start : start+m.Cols : start+m.Cols]
}

// Slice is the view of the rows from one index up to another.
func (m Matrix) Slice(from, to int) Matrix {
	start := min(from*m.Stride, len(m.Data))
	return Matrix{Rows: to - from, Cols: m.Cols, Stride: m.Stride, Data: m.Data[start:]}
}

// Columns is the view of the columns from one index up to another.
func (m Matrix) Columns(from, to int) Matrix {
	return Matrix{Rows: m.Rows, Cols: to - from, Stride: m.Stride, Data: m.Data[min(from, len(m.Data)):]}
}

// Clear sets every element to zero.
func (m Matrix) Clear() {
	for i := range m.Rows {
		clear(m.Row(i))
	}
}

// CopyFrom copies a matrix of the same shape.
func (m Matrix) CopyFrom(source Matrix) {
	if gapless := m.Stride == m.Cols && source.Stride == m.Cols; gapless {
		size := m.Rows * m.Cols
		copy(m.Data[:size], source.Data[:size])
		return
	}
	for i := range m.Rows {
		copy(m.Row(i), source.Row(i))
	}
}

// Transpose sets dst to the transpose of src. Any further rows or columns of dst are left alone.
func Transpose(dst, src Matrix) {
	if src.Rows == 0 || src.Cols == 0 {
		return
	}
	_ = dst.Row(src.Cols - 1)[src.Rows-1]
	_ = src.Row(src.Rows - 1)
	// The kernel turns whole blocks. The rows and columns that are left over go one element at a time.
	rows := src.Rows / transposeBlock * transposeBlock
	cols := src.Cols / transposeBlock * transposeBlock
	for i := 0; i < rows && cols > 0; i += transposeBlock {
		active.transpose(dst.Data[i:], dst.Stride, src.Data[i*src.Stride:], src.Stride, cols)
	}
	for i := range src.Rows {
		first := cols
		if i >= rows {
			first = 0
		}
		for j := first; j < src.Cols; j++ {
			dst.Data[j*dst.Stride+i] = src.Data[i*src.Stride+j]
		}
	}
}
