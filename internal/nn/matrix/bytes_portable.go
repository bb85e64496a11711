package matrix

import "math"

// portableBytes is plain Go, and the truth that the assembly is tested against.
var portableBytes = byteKernels{tiles: portableByteTiles(), quantize: quantizeGo, sumStart: startAtZero}

func portableByteTiles() byteTiles {
	t := byteTiles{width: Lanes}
	for i := range t.byRows {
		t.byRows[i] = func(c []float32, cStride int, start []float32, startStride int,
			a []float32, aStride int, b, _ []float32, blocks int) {
			for row := range i + 1 {
				copy(c[row*cStride:][:Lanes], start[row*startStride:])
			}
			for block := range blocks {
				right := (*[rightWords * Lanes]float32)(b[block*rightWords*Lanes:])
				addBlockGo(c, cStride, a[block*leftWords:], aStride, i+1, right)
			}
		}
	}
	return t
}

// addBlockGo adds the product of one block to some rows of c.
//
// It multiplies by three columns at once. Their values are spaced out in one integer, and since a block's sum takes
// only 17 bits, so are their sums.
func addBlockGo(c []float32, cStride int, a []float32, aStride, rows int, b *[rightWords * Lanes]float32) {
	const together, spacing = 3, 21
	var spaced [(Lanes + together - 1) / together][BlockSize]int64
	for col := range Lanes {
		values, shift := &spaced[col/together], col%together*spacing
		for step := range blockSteps {
			for k, x := range bytesOf(b[(1+step)*Lanes+col]) {
				values[4*step+k] += x << shift
			}
		}
	}
	rightScales := b[(rightWords-1)*Lanes:]
	for row := range rows {
		left := (*[leftWords]float32)(a[row*aStride:])
		var s0, s1, s2, s3, s4, s5 int64
		for step := range blockSteps {
			for k, x := range bytesOf(left[step]) {
				at := 4*step + k
				s0, s1, s2 = s0+x*spaced[0][at], s1+x*spaced[1][at], s2+x*spaced[2][at]
				s3, s4, s5 = s3+x*spaced[3][at], s4+x*spaced[4][at], s5+x*spaced[5][at]
			}
		}
		sums := [len(spaced)]int64{s0, s1, s2, s3, s4, s5}
		out := c[row*cStride:][:Lanes]
		for col := range out {
			rest := &sums[col/together]
			sum := *rest << (64 - spacing) >> (64 - spacing)
			*rest = (*rest - sum) >> spacing
			out[col] += float32(sum) * rightScales[col] * left[blockSteps]
		}
	}
}

func bytesOf(word float32) [4]int64 {
	bits := math.Float32bits(word)
	return [4]int64{int64(int8(bits)), int64(int8(bits >> 8)), int64(int8(bits >> 16)), int64(int8(bits >> 24))}
}

func quantizeGo(dst, src []float32, flip uint32) {
	for ; len(src) > 0; dst, src = dst[leftWords:], src[BlockSize:] {
		scale := blockScale((*[BlockSize]float32)(src))
		inverse := 1 / scale
		for step := range blockSteps {
			var word uint32
			for k, x := range src[4*step:][:4] {
				word |= uint32(uint8(int32(math.RoundToEven(float64(x*inverse))))) << (8 * k)
			}
			dst[step] = math.Float32frombits(word ^ flip)
		}
		dst[blockSteps] = scale
	}
}

// blockScale returns the least scale that keeps a block within the limits. It sums in the order that the assembly does.
func blockScale(block *[BlockSize]float32) float32 {
	var squares [8]float32
	var peak float32
	for i, x := range block {
		squares[i%8] += float32(x * x) // the conversion forbids a fused multiply-add
		for _, size := range [...]float32{x, x + block[i^1]} {
			if size = float32(math.Abs(float64(size))); size > peak {
				peak = size
			}
		}
	}
	first := (squares[0] + squares[4]) + (squares[1] + squares[5])
	second := (squares[2] + squares[6]) + (squares[3] + squares[7])
	length := float32(math.Sqrt(float64(max(first, second))))
	return max(length*(1.0/longestHalf), peak*(1.0/largestPair), leastScale)
}
