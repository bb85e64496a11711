package main

import "math"

// More of the instructions that Go's assembler lacks, with their registers as 0.
const (
	// dotLane is SDOT by the first word of a register: each sum gains four products of signed bytes.
	dotLane    = 0x4f80e000
	toFloat    = 0x4e21d800 // SCVTF
	toInteger  = 0x4e21a800 // FCVTNS: to the nearest, and ties to even
	absolute   = 0x4ea0f800 // FABS
	addPairs   = 0x6e20d400 // FADDP
	maximumOf4 = 0x6e30f800 // FMAXV
)

// ofLane gives the bits that make an instruction take another word of its last register than the first.
func ofLane(lane int) uint32 { return uint32(lane&1<<21 | lane>>1<<11) }

// compute writes one of neonWords.
func (a *arm) compute(op operation, result, first, second int) {
	a.word(neonWords[op].name, neonWords[op].word, result, first, second)
}

func (a *arm) byteKernels() {
	for rows := 1; rows <= tileRows; rows++ {
		a.byteTile(rows)
	}
	a.declarations.byteTileTable("NEON", 4*neonLanes)
	a.quantize()
}

// byteTile works as its amd64 namesake does. It loads four steps of each row of a at once, which
// leaves two registers for b.
func (a *arm) byteTile(rows int) {
	const (
		c = iota
		cStride
		start
		startStride
		left
		aStride
		b
		ahead
		blocks
		rowOfA
		rowOfC
		steps
	)
	const ofA, ofB = 24, 30                        // the vector registers after the sums
	const scalesOfB, scaleOfA, floats = 24, 28, 29 // and their use when a block ends
	a.begin(byteTileName("NEON", rows), byteTileSignature, 5*sliceSize+4*wordSize)
	a.arguments([]string{"c", "cStride", "start", "startStride", "a", "aStride", "b", "ahead", "blocks"},
		"c", "start", "a", "b", "ahead")
	a.WriteString("block:\n")
	for line := range aheadLines {
		a.line("PRFM %d(R%d), PLDL2KEEP", line*cacheLine, ahead)
	}
	a.line("ADD $%d, R%d", aheadLines*cacheLine, ahead)
	a.line("ADD $%d, R%d", 4*neonSize, b) // both operands are signed, so the sums start at zero
	for sum := range 4 * rows {
		a.line("VMOVI $0, V%d.B16", sum)
	}
	a.line("MOVD $%d, R%d", blockSteps, steps)

	a.WriteString("steps:\n")
	a.line("MOVD R%d, R%d", left, rowOfA)
	for i := range rows {
		a.line("VLD1.P (R%d)(R%d), [V%d.S4]", rowOfA, aStride, ofA+i)
	}
	for lane := range neonLanes {
		for j := 0; j < 4; j += 2 {
			a.line("VLD1.P %d(R%d), [V%d.S4, V%d.S4]", 2*neonSize, b, ofB, ofB+1)
			for i := range rows {
				a.word("sdot by lane:", dotLane|ofLane(lane), 4*i+j, ofB, ofA+i)
				a.word("sdot by lane:", dotLane|ofLane(lane), 4*i+j+1, ofB+1, ofA+i)
			}
		}
	}
	a.line("ADD $%d, R%d", neonSize, left)
	a.line("SUB $%d, R%d", neonLanes, steps)
	a.line("CBNZ R%d, steps", steps)

	a.line("VLD1.P %d(R%d), %s", 4*neonSize, b, fourFrom(scalesOfB))
	a.line("MOVD R%d, R%d", left, rowOfA)
	a.line("MOVD R%d, R%d", c, rowOfC)
	for i := range rows {
		a.line("FMOVS (R%d), F%d", rowOfA, scaleOfA)
		for j := range 4 {
			sum := 4*i + j
			a.word("scvtf", toFloat, sum, sum, 0)
			a.compute(opMultiply, sum, sum, scalesOfB+j)
			a.line("FMOVQ %d(R%d), F%d", j*neonSize, start, floats)
			a.word("fmla by lane 0:", multiplyAddLane, floats, sum, scaleOfA)
			a.line("FMOVQ F%d, %d(R%d)", floats, j*neonSize, rowOfC)
		}
		a.line("ADD R%d, R%d", aStride, rowOfA)
		a.line("ADD R%d, R%d", startStride, start)
		a.line("ADD R%d, R%d", cStride, rowOfC)
	}
	a.line("MOVD R%d, R%d", c, start)
	a.line("MOVD R%d, R%d", cStride, startStride)
	a.line("ADD $%d, R%d", floatSize, left)
	a.line("SUB $1, R%d", blocks)
	a.line("CBNZ R%d, block", blocks)
	a.line("RET")
}

// quantize holds a whole block in the first sixteen registers.
func (a *arm) quantize() {
	const dst, src, left, scratch = 0, 1, 2, 3
	const vectors = blockSize / neonLanes
	const (
		// The even and the odd vectors have a sum of squares each, like the halves of an AVX2 register.
		squares = vectors + iota
		oddSquares
		peak
		pairPeak
		other
		scale
		inverse
		flip
		perLength
		perPeak
		least
		one
	)
	a.begin("quantizeNEON", quantizeSignature, 2*sliceSize+floatSize)
	a.line("MOVD dst_base+0(FP), R%d", dst)
	a.line("MOVD src_base+%d(FP), R%d", sliceSize, src)
	a.line("MOVD src_len+%d(FP), R%d", sliceSize+wordSize, left)
	a.line("MOVWU flip+%d(FP), R%d", 2*sliceSize, scratch)
	a.line("VDUP R%d, V%d.S4", scratch, flip)
	for i, constant := range []float32{1.0 / longestHalf, 1.0 / largestPair, leastScale, 1} {
		a.line("MOVD $0x%08x, R%d", math.Float32bits(constant), scratch)
		a.line("VDUP R%d, V%d.S4", scratch, perLength+i)
	}

	a.WriteString("block:\n")
	for _, r := range []int{squares, oddSquares, peak, pairPeak} {
		a.line("VMOVI $0, V%d.B16", r)
	}
	for v := range vectors {
		if v%4 == 0 {
			a.line("VLD1.P %d(R%d), %s", 4*neonSize, src, fourFrom(v))
		}
		a.compute(opMultiply, other, v, v)
		a.compute(opAdd, squares+v%2, squares+v%2, other)
		a.word("fabs", absolute, other, v, 0)
		a.compute(opMaximum, peak, peak, other)
		if v%2 == 1 {
			a.word("faddp", addPairs, other, v-1, v)
			a.word("fabs", absolute, other, other, 0)
			a.compute(opMaximum, pairPeak, pairPeak, other)
		}
	}
	a.compute(opMaximum, peak, peak, pairPeak)
	a.compute(opMultiply, peak, peak, perPeak)
	a.compute(opMaximum, peak, peak, least)
	a.compute(opAdd, squares, squares, oddSquares)
	a.word("faddp", addPairs, squares, squares, squares)
	a.compute(opRoot, scale, squares, 0)
	a.compute(opMultiply, scale, scale, perLength)
	a.compute(opMaximum, scale, scale, peak)
	a.word("fmaxv", maximumOf4, scale, scale, 0)
	a.line("VDUP V%d.S[0], V%d.S4", scale, inverse)
	a.compute(opDivide, inverse, one, inverse)

	for first := 0; first < vectors; first += 4 {
		for v := first; v < first+4; v++ {
			a.compute(opMultiply, v, v, inverse)
			a.word("fcvtns", toInteger, v, v, 0)
		}
		// Taking the even halves, and then the even bytes, leaves the lowest byte of each integer.
		a.line("VUZP1 V%d.H8, V%d.H8, V%d.H8", first+1, first, first)
		a.line("VUZP1 V%d.H8, V%d.H8, V%d.H8", first+3, first+2, first+2)
		a.line("VUZP1 V%d.B16, V%d.B16, V%d.B16", first+2, first, first)
		a.line("VEOR V%d.B16, V%d.B16, V%d.B16", flip, first, first)
		a.line("VST1.P [V%d.S4], %d(R%d)", first, neonSize, dst)
	}
	a.line("FMOVS.P F%d, %d(R%d)", scale, floatSize, dst)
	a.line("SUB $%d, R%d", blockSize, left)
	a.line("CBNZ R%d, block", left)
	a.line("RET")
}
