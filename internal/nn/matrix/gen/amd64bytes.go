package main

import (
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A byteSet is a way to multiply bytes on amd64.
type byteSet struct {
	name           string
	lanes, vectors int
	registers      []reg.VecPhysical
	// multiplyAdd adds the products of a's unsigned bytes and b's signed ones to sum. It may overwrite spare.
	multiplyAdd func(x *x86, a, b, sum, spare reg.VecPhysical)
	// halves says that each 32-bit lane of a sum is two sums of 16 bits.
	halves bool
}

var byteSets = []byteSet{
	{name: "AVX2", lanes: 8, vectors: 2, registers: ymm, multiplyAdd: (*x86).multiplyAddHalves, halves: true},
	{name: "AVXVNNI", lanes: 8, vectors: 2, registers: ymm, multiplyAdd: (*x86).multiplyAddVEX},
	{name: "AVX512VNNI", lanes: 16, vectors: 4, registers: zmm, multiplyAdd: (*x86).multiplyAddEVEX},
}

func (x *x86) multiplyAddHalves(a, b, sum, spare reg.VecPhysical) {
	x.VPMADDUBSW(b, a, spare)
	x.VPADDW(spare, sum, sum)
}

func (x *x86) multiplyAddEVEX(a, b, sum, _ reg.VecPhysical) { x.VPDPBUSD(b, a, sum) }

// multiplyAddVEX is VPDPBUSD in the form for processors without AVX-512, which Go's assembler lacks, as five bytes.
func (x *x86) multiplyAddVEX(a, b, sum, _ reg.VecPhysical) {
	rm, v, r := uint32(b.PhysicalIndex()), uint32(a.PhysicalIndex()), uint32(sum.PhysicalIndex())
	const (
		vex      = 0xc4
		noIndex  = 0x40
		map0F38  = 0x02
		bits256  = 0x04
		prefix66 = 0x01
		opcode   = 0x50
		direct   = 0xc0
	)
	first := ^r>>3&1<<7 | noIndex | ^rm>>3&1<<5 | map0F38
	second := ^v&15<<3 | bits256 | prefix66
	start := vex | first<<8 | second<<16 | opcode<<24
	x.Instruction(&ir.Instruction{Opcode: "LONG", Operands: []operand.Op{operand.U32(start)}})
	x.Instruction(&ir.Instruction{Opcode: "BYTE", Operands: []operand.Op{operand.U8(direct | r&7<<3 | rm&7)}})
}

func (x *x86) byteKernels() {
	ones := x.StaticGlobal("sixteenBitOnes")
	x.DataAttributes(attr.RODATA | attr.NOPTR)
	for range avx2.lanes {
		x.AppendDatum(operand.U32(1<<16 | 1))
	}
	for _, set := range byteSets {
		for rows := 1; rows <= tileRows; rows++ {
			x.byteTile(set, rows, ones)
		}
		x.declarations.byteTileTable(set.name, set.lanes*set.vectors)
	}
	x.quantize()
}

// byteTile keeps the integer sums of one block in registers. There is no room for the float sums too, so
// those are in c, where each block adds its own.
func (x *x86) byteTile(set byteSet, rows int, ones operand.Mem) {
	x.begin(byteTileName(set.name, rows), byteTileSignature)
	vectorSize := set.lanes * floatSize
	rowOfB := set.vectors * vectorSize
	sums, ofB := set.registers, set.registers[tileRows*set.vectors:]
	ofA, spare := ofB[set.vectors], ofB[set.vectors+1]
	a, aStride := x.pointer("a"), x.inBytes("aStride")
	b, ahead := x.pointer("b"), x.pointer("ahead")
	start, startStride := x.pointer("start"), x.inBytes("startStride")
	blocks := x.Load(x.Param("blocks"), x.GP64())
	rowsOfA := x.sixRows(a, aStride)
	loadB := func() {
		for j := range set.vectors {
			x.VMOVUPS(operand.Mem{Base: b, Disp: j * vectorSize}, ofB[j])
		}
		x.ADDQ(operand.U32(rowOfB), b)
	}

	// The next tile's rows of c are fetched meanwhile. Otherwise its first stores would hold up all that follows them.
	next, nextStride := x.GP64(), x.inBytes("cStride")
	x.IMUL3Q(operand.U8(tileRows), nextStride, next)
	x.ADDQ(x.pointer("c"), next)
	for range tileRows {
		for at := 0; at < rowOfB; at += cacheLine {
			x.PREFETCHT0(operand.Mem{Base: next, Disp: at})
		}
		x.ADDQ(nextStride, next)
	}

	x.Label("block")
	for line := range aheadLines {
		x.PREFETCHT1(operand.Mem{Base: ahead, Disp: line * cacheLine})
	}
	x.ADDQ(operand.U32(aheadLines*cacheLine), ahead)
	loadB()
	for i := range rows * set.vectors {
		x.VMOVAPS(ofB[i%set.vectors], sums[i])
	}
	endOfBlock := x.GP64()
	x.LEAQ(operand.Mem{Base: a, Disp: blockSteps * floatSize}, endOfBlock)

	x.Label("step")
	loadB()
	for i := range rows {
		x.VPBROADCASTD(rowsOfA[i], ofA)
		for j := range set.vectors {
			set.multiplyAdd(x, ofA, ofB[j], sums[i*set.vectors+j], spare)
		}
	}
	x.ADDQ(operand.U8(floatSize), a)
	x.CMPQ(a, endOfBlock)
	x.JNE(operand.LabelRef("step"))

	// Both operands have come to their scales.
	loadB()
	if set.halves {
		x.VMOVUPS(ones, spare)
	}
	c, cStride := x.pointer("c"), x.inBytes("cStride")
	for i := range rows {
		x.VBROADCASTSS(rowsOfA[i], ofA)
		for j := range set.vectors {
			sum := sums[i*set.vectors+j]
			if set.halves {
				x.VPMADDWD(spare, sum, sum)
			}
			x.VCVTDQ2PS(sum, sum)
			x.VMULPS(ofB[j], sum, sum)
			x.VFMADD213PS(operand.Mem{Base: start, Disp: j * vectorSize}, ofA, sum)
			x.VMOVUPS(sum, operand.Mem{Base: c, Disp: j * vectorSize})
		}
		x.ADDQ(startStride, start)
		x.ADDQ(cStride, c)
	}
	x.Load(x.Param("c").Base(), start)
	x.MOVQ(cStride, startStride)
	x.ADDQ(operand.U8(floatSize), a)
	x.DECQ(blocks)
	x.JNZ(operand.LabelRef("block"))
	x.end()
}

// quantize serves AVX-512 too: most of its time goes to combining lanes, which wider vectors do not help.
// It finds all the scales first. Each is a long chain of steps, and in a short loop more of those overlap.
func (x *x86) quantize() {
	x.begin("quantizeAVX2", quantizeSignature)
	eachBlock := func(label string, body func(dst, src reg.Register)) {
		dst, src := x.pointer("dst"), x.pointer("src")
		left := x.Load(x.Param("src").Len(), x.GP64())
		x.Label(label)
		body(dst, src)
		x.ADDQ(operand.U32(blockSize*floatSize), src)
		x.ADDQ(operand.U8(leftWords*floatSize), dst)
		x.SUBQ(operand.U8(blockSize), left)
		x.JNZ(operand.LabelRef(label))
	}
	flip, magnitude := x.YMM(), x.YMM()
	x.VMOVD(x.Load(x.Param("flip"), x.GP32()), flip.AsX())
	x.VPBROADCASTD(flip.AsX(), flip)
	x.VPCMPEQD(flip, flip, magnitude)
	x.VPSRLD(operand.U8(1), magnitude, magnitude)
	eachBlock("scale", func(dst, src reg.Register) { x.scaleBlock(dst, src, magnitude) })
	eachBlock("round", func(dst, src reg.Register) { x.roundBlock(dst, src, flip) })
	x.end()
}

func (x *x86) broadcast(c float32) reg.VecVirtual {
	r := x.YMM()
	x.VBROADCASTSS(x.constant(c), r)
	return r
}

// scaleBlock finds the scale of the block at src, and writes it in its place at dst.
// Magnitude has all the bits of a float but its sign.
func (x *x86) scaleBlock(dst, src reg.Register, magnitude reg.VecVirtual) {
	const swapNeighbours, swapPairs, swapHalves = 0b10_11_00_01, 0b01_00_11_10, 1
	vectorSize := avx2.lanes * floatSize
	squares, peak, pairPeak, other := x.YMM(), x.YMM(), x.YMM(), x.YMM()
	for i := range blockSize / avx2.lanes {
		values, pairs := x.YMM(), x.YMM()
		x.VMOVUPS(operand.Mem{Base: src, Disp: i * vectorSize}, values)
		x.VPERMILPS(operand.U8(swapNeighbours), values, pairs)
		x.VADDPS(values, pairs, pairs)
		if i == 0 {
			x.VMULPS(values, values, squares)
			x.VANDPS(magnitude, values, peak)
			x.VANDPS(magnitude, pairs, pairPeak)
			continue
		}
		x.VMULPS(values, values, other)
		x.VADDPS(other, squares, squares)
		x.VANDPS(magnitude, values, values)
		x.VANDPS(magnitude, pairs, pairs)
		x.VMAXPS(values, peak, peak)
		x.VMAXPS(pairs, pairPeak, pairPeak)
	}
	x.VMAXPS(pairPeak, peak, peak)
	// After this every lane of squares has the sum of its half, and every pair of lanes has its own peak.
	x.VPERM2F128(operand.U8(swapHalves), squares, squares, other)
	x.VADDPS(other, squares, squares)
	x.VPERMILPS(operand.U8(swapNeighbours), squares, other)
	x.VADDPS(other, squares, squares)
	x.VPERM2F128(operand.U8(swapHalves), peak, peak, other)
	x.VMAXPS(other, peak, peak)
	x.VPERMILPS(operand.U8(swapNeighbours), peak, other)
	x.VMAXPS(other, peak, peak)

	scale := x.YMM()
	x.VSQRTPS(squares, scale)
	x.VMULPS(x.broadcast(1.0/longestHalf), scale, scale)
	x.VMULPS(x.broadcast(1.0/largestPair), peak, peak)
	x.VMAXPS(x.broadcast(leastScale), peak, peak)
	x.VMAXPS(peak, scale, scale)
	x.VPERMILPS(operand.U8(swapPairs), scale, other)
	x.VMAXPS(other, scale, scale)
	x.VMOVSS(scale.AsX(), operand.Mem{Base: dst, Disp: blockSize})
}

// roundBlock divides the block at src by the scale that is at dst, and writes it there as bytes.
func (x *x86) roundBlock(dst, src reg.Register, flip reg.VecVirtual) {
	vectorSize := avx2.lanes * floatSize
	inverse := x.YMM()
	x.VBROADCASTSS(operand.Mem{Base: dst, Disp: blockSize}, inverse)
	x.VDIVPS(inverse, x.broadcast(1), inverse)
	for out := range blockSize / vectorSize {
		var four [4]reg.VecVirtual
		for i := range four {
			four[i] = x.YMM()
			x.VMULPS(operand.Mem{Base: src, Disp: (4*out + i) * vectorSize}, inverse, four[i])
			x.VCVTPS2DQ(four[i], four[i])
		}
		x.VPACKSSDW(four[1], four[0], four[0])
		x.VPACKSSDW(four[3], four[2], four[2])
		x.VPACKSSWB(four[2], four[0], four[0])
		x.VPXOR(flip, four[0], four[0])
		x.VMOVDQU(four[0], operand.Mem{Base: dst, Disp: out * vectorSize})
	}
}
