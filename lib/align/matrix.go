package align

import (
	"math/bits"
	"slices"
)

// A matrix is a set of cells, one bit for each. Cell p is bit p%64 of word p/64.
type matrix []uint64

func (m matrix) has(p int) bool { return m[p>>6]>>(p&63)&1 != 0 }
func (m matrix) set(p int)      { m[p>>6] |= 1 << (p & 63) }
func (m matrix) unset(p int)    { m[p>>6] &^= 1 << (p & 63) }

// three returns cells p-1, p and p+1 as bits 0 to 2. They may lie in two words.
func (m matrix) three(p int) uint64 {
	word, bit := (p-1)>>6, (p-1)&63
	low := m[word] >> bit
	high := m[word+1] << 1 << (63 - bit) // in two steps, since a shift that cannot reach 64 is faster
	return (low | high) & 0b111
}

// next returns the first set cell after p, or 0. It sees cells set since the last call.
func (m matrix) next(p int) int {
	i, bit := (p+1)>>6, (p+1)&63
	word := m[i] >> bit << bit
	for word == 0 {
		i++
		if i == len(m) {
			return 0
		}
		word = m[i]
	}
	return i<<6 + bits.TrailingZeros64(word)
}

// zeroed returns n zeros, in the memory of s if that has room.
func zeroed[S ~[]E, E any](s S, n int) S {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}
