package matrix

import "math"

// Products of 8-bit integers run up to four times as fast as those of floats. What they cost in accuracy depends on how
// many values share a scale: a transformer has a few dimensions far larger than the rest, which leave those beside
// them no bits. So here each block of 64 values in a row has its own scale, in both operands. The products of
// two blocks are summed as integers, and that sum, times the two scales, is added to a float32.
//
// AVX2 has no instruction that sums products of bytes in 32 bits. It has one that sums pairs of them in 16 bits, and
// widening each pair would take as long again. So the scale is chosen to make widening needless until a block ends:
//
//   - Of every four values, the first two go to one 16-bit sum and the last two to another. Each of those halves of
//     a block is scaled to a Euclidean length of at most 181. By the Cauchy–Schwarz inequality, the product of
//     two halves is then at most 181² = 32761, which fits.
//   - On amd64 the left operand must be unsigned, so 128 is added to it. Sums start from -128 times the sum
//     of the right operand, which undoes that. On the way they may wrap around, but they end in range.
//   - The sum of a pair does not wrap, but saturates. So no pair of values sums to more than 128: 255 · 128 fits.
//
// This costs about half a bit. All instruction sets use the same scales, and so give the same bits.
const (
	// BlockSize is the number of values that share a scale.
	BlockSize = 64

	// As with bfloat16, integers are kept in the places of floats, here called words. A quantized block is
	// blockSteps words of four bytes, and then its scale. In a right operand, a word for the sums' start comes first.
	blockSteps = BlockSize / 4
	leftWords  = blockSteps + 1
	rightWords = leftWords + 1

	// gen/bytes.go has the same limits. They are those above, less what rounding may add.
	largestPair = 127
	longestHalf = 178
	// leastScale keeps a block of zeros from being divided by zero, and a product of scales from being denormal.
	leastScale = 1e-15

	// signBits, flipped, add 128 to each byte of a word.
	signBits = 0x80808080
)

// A byteTileFunc sets up to tileRows rows of c to start + a·b, for so many blocks of quantized operands.
// Meanwhile it has the processor fetch aheadWords words of ahead for each block.
type byteTileFunc func(c []float32, cStride int, start []float32, startStride int,
	a []float32, aStride int, b, ahead []float32, blocks int)

const aheadWords = 4 * Lanes

// byteTiles are the byteTileFuncs of one instruction set, by their number of rows less one.
type byteTiles struct {
	width  int
	byRows [tileRows]byteTileFunc
}

// byteKernels are the inner loops of integer products.
type byteKernels struct {
	tiles byteTiles
	// quantize turns each block of src into leftWords words of dst, with the bits of flip flipped in its bytes. The order
	// of the words in a block is the kernel's own, since it is the same in both operands.
	quantize func(dst, src []float32, flip uint32)
	// leftFlip is signBits if the left operand is unsigned.
	leftFlip uint32
	// sumStart gives the word that a sum starts from, given the sums of the two halves of the right operand's block.
	sumStart func(first, second int32) uint32
}

func startAtZero(_, _ int32) uint32           { return 0 }
func startOfWhole(first, second int32) uint32 { return uint32(-128 * (first + second)) }
func startOfHalves(first, second int32) uint32 {
	return uint32(uint16(-128*first)) | uint32(uint16(-128*second))<<16
}

// sumHalves returns the sums of the two halves of a quantized block. It adds them up side by side in one
// word, with every byte made positive so that the lower sum never borrows from the upper.
func sumHalves(block *[blockSteps]float32) (first, second int32) {
	const evenBytes, added = 0x00ff00ff, 128 * BlockSize / 2
	var sums uint32
	for _, word := range block {
		positive := math.Float32bits(word) ^ signBits
		sums += positive&evenBytes + positive>>8&evenBytes
	}
	return int32(sums&0xffff) - added, int32(sums>>16) - added
}
