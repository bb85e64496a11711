package main

import (
	"bytes"
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
)

// An x86Set is an instruction set of amd64.
type x86Set struct {
	name  string
	lanes int
	// registers are for tiles, which choose their own so that multiplyAdd can encode them.
	registers   []reg.VecPhysical
	multiplyAdd func(x *x86, a, b, sum reg.VecPhysical)
}

var (
	ymm = []reg.VecPhysical{reg.Y0, reg.Y1, reg.Y2, reg.Y3, reg.Y4, reg.Y5, reg.Y6, reg.Y7,
		reg.Y8, reg.Y9, reg.Y10, reg.Y11, reg.Y12, reg.Y13, reg.Y14, reg.Y15}
	zmm = []reg.VecPhysical{reg.Z0, reg.Z1, reg.Z2, reg.Z3, reg.Z4, reg.Z5, reg.Z6, reg.Z7,
		reg.Z8, reg.Z9, reg.Z10, reg.Z11, reg.Z12, reg.Z13, reg.Z14, reg.Z15,
		reg.Z16, reg.Z17, reg.Z18, reg.Z19, reg.Z20, reg.Z21, reg.Z22, reg.Z23,
		reg.Z24, reg.Z25, reg.Z26, reg.Z27, reg.Z28, reg.Z29, reg.Z30, reg.Z31}

	avx2   = x86Set{"AVX2", 8, ymm, (*x86).multiplyAddFloats}
	avx512 = x86Set{"AVX512", 16, zmm, (*x86).multiplyAddFloats}
	bf16   = x86Set{"BF16", 16, zmm, (*x86).multiplyAddPairs}
)

// x86 is the amd64 file as it is being built.
type x86 struct {
	*build.Context
	declarations *declarations
	constants    map[float32]operand.Mem
}

func generateAMD64(d *declarations) ([]byte, error) {
	x := &x86{Context: build.NewContext(), declarations: d, constants: map[float32]operand.Mem{}}
	x.tiles(avx2, 16)
	x.tiles(avx512, 64)
	x.tiles(avx512, 16)
	x.tiles(bf16, 64)
	x.tiles(bf16, 16)
	x.transpose()
	x.narrow()
	x.byteKernels()
	for _, set := range []x86Set{avx2, avx512} {
		for _, p := range formulas() {
			x.loop(set, p)
		}
		d.vectorTable(set.name)
	}
	file, err := x.Result()
	if err != nil {
		return nil, err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return nil, err
	}
	text, err := printer.NewGoAsm(printer.Config{Name: "avo"}).Print(file)
	_, text, _ = bytes.Cut(text, []byte("\n\n")) // the header is the caller's
	return text, err
}

func (x *x86) begin(name, signature string) {
	x.declarations.function(name, signature)
	x.Function(name)
	x.Attributes(attr.NOSPLIT)
	x.SignatureExpr("func" + signature)
}

func (x *x86) end() {
	x.VZEROUPPER()
	x.RET()
}

func (x *x86) pointer(slice string) reg.Register { return x.Load(x.Param(slice).Base(), x.GP64()) }

// inBytes loads a parameter that counts floats.
func (x *x86) inBytes(name string) reg.Register {
	r := x.Load(x.Param(name), x.GP64())
	x.SHLQ(operand.U8(2), r)
	return r
}

func (x *x86) multiplyAddFloats(a, b, sum reg.VecPhysical) { x.VFMADD231PS(a, b, sum) }

// multiplyAddPairs is VDPBF16PS, which Go's assembler lacks, spelt out as its six bytes.
func (x *x86) multiplyAddPairs(a, b, sum reg.VecPhysical) {
	rm, v, r := uint32(a.PhysicalIndex()), uint32(b.PhysicalIndex()), uint32(sum.PhysicalIndex())
	notBit := func(n uint32, bit int) uint32 { return ^n >> bit & 1 }
	const (
		evex     = 0x62
		map0F38  = 0x02
		prefixF3 = 0x06
		bits512  = 0x40
		opcode   = 0x52
		direct   = 0xc0
	)
	first := notBit(r, 3)<<7 | notBit(rm, 4)<<6 | notBit(rm, 3)<<5 | notBit(r, 4)<<4 | map0F38
	second := ^v&15<<3 | prefixF3
	third := bits512 | notBit(v, 4)<<3
	prefix := evex | first<<8 | second<<16 | third<<24
	rest := opcode | (direct|r&7<<3|rm&7)<<8
	x.Instruction(&ir.Instruction{Opcode: "LONG", Operands: []operand.Op{operand.U32(prefix)}})
	x.Instruction(&ir.Instruction{Opcode: "WORD", Operands: []operand.Op{operand.U16(rest)}})
}

func (x *x86) tiles(set x86Set, width int) {
	for rows := 1; rows <= tileRows; rows++ {
		x.tile(set, rows, width)
	}
	x.declarations.tileTable(set.name, width)
}

// tile keeps its sums in registers. At each step it loads a row of b, and adds it to
// each row of sums, times one element of a.
func (x *x86) tile(set x86Set, rows, width int) {
	x.begin(tileName(set.name, rows, width), tileSignature)
	vectors, vectorSize := width/set.lanes, set.lanes*floatSize
	sums, ofB, ofA := set.registers, set.registers[tileRows*vectors:], set.registers[(tileRows+1)*vectors:]
	eachSum := func(matrix string, move func(place operand.Mem, sum reg.VecPhysical)) {
		row, stride := x.pointer(matrix), x.inBytes(matrix+"Stride")
		for i := range rows {
			for j := range vectors {
				move(operand.Mem{Base: row, Disp: j * vectorSize}, sums[i*vectors+j])
			}
			x.ADDQ(stride, row)
		}
	}
	eachSum("start", func(place operand.Mem, sum reg.VecPhysical) { x.VMOVUPS(place, sum) })

	a, aRow, aStep := x.pointer("a"), x.inBytes("aRow"), x.inBytes("aStep")
	b, bStride := x.pointer("b"), x.inBytes("bStride")
	depth := x.Load(x.Param("depth"), x.GP64())
	rowsOfA := x.sixRows(a, aRow)
	x.Label("step")
	for j := range vectors {
		x.VMOVUPS(operand.Mem{Base: b, Disp: j * vectorSize}, ofB[j])
	}
	for i := range rows {
		x.VBROADCASTSS(rowsOfA[i], ofA[i%2])
		for j := range vectors {
			set.multiplyAdd(x, ofA[i%2], ofB[j], sums[i*vectors+j])
		}
	}
	x.ADDQ(aStep, a)
	x.ADDQ(bStride, b)
	x.DECQ(depth)
	x.JNZ(operand.LabelRef("step"))

	eachSum("c", func(place operand.Mem, sum reg.VecPhysical) { x.VMOVUPS(sum, place) })
	x.end()
}

// sixRows addresses the rows of a tile through one pointer, so that one addition moves them all on.
func (x *x86) sixRows(first, stride reg.Register) [tileRows]operand.Mem {
	three, five := x.GP64(), x.GP64()
	x.LEAQ(operand.Mem{Base: stride, Index: stride, Scale: 2}, three)
	x.LEAQ(operand.Mem{Base: stride, Index: stride, Scale: 4}, five)
	return [tileRows]operand.Mem{
		{Base: first},
		{Base: first, Index: stride, Scale: 1},
		{Base: first, Index: stride, Scale: 2},
		{Base: first, Index: three, Scale: 1},
		{Base: first, Index: stride, Scale: 4},
		{Base: first, Index: five, Scale: 1},
	}
}

// transpose turns blocks of 8 by 8. Interleaving the first half of the rows with the second,
// three times over, transposes them; here the first round is made by swapping halves of registers.
func (x *x86) transpose() {
	const block = 8
	x.begin("transposeAVX2", transposeSignature)
	dst, dstStride := x.pointer("dst"), x.inBytes("dstStride")
	src, srcStride := x.pointer("src"), x.inBytes("srcStride")
	cols := x.Load(x.Param("cols"), x.GP64())
	x.Label("block")
	var rows, halves [block]reg.VecVirtual
	row := x.GP64()
	x.MOVQ(src, row)
	for i := range rows {
		rows[i], halves[i] = x.YMM(), x.YMM()
		x.VMOVUPS(operand.Mem{Base: row}, rows[i])
		x.ADDQ(srcStride, row)
	}
	for i := range block / 2 {
		const lowHalves, highHalves = 0x20, 0x31
		x.VPERM2F128(operand.U8(lowHalves), rows[i+4], rows[i], halves[i])
		x.VPERM2F128(operand.U8(highHalves), rows[i+4], rows[i], halves[i+4])
	}
	for _, four := range [][]reg.VecVirtual{halves[:4], halves[4:]} {
		for range 2 {
			mixed := []reg.VecVirtual{x.YMM(), x.YMM(), x.YMM(), x.YMM()}
			for i := range 2 {
				x.VUNPCKLPS(four[i+2], four[i], mixed[2*i])
				x.VUNPCKHPS(four[i+2], four[i], mixed[2*i+1])
			}
			four = mixed
		}
		for _, column := range four {
			x.VMOVUPS(column, operand.Mem{Base: dst})
			x.ADDQ(dstStride, dst)
		}
	}
	x.ADDQ(operand.U8(block*floatSize), src)
	x.SUBQ(operand.U8(block), cols)
	x.JNZ(operand.LabelRef("block"))
	x.end()
}

// narrow rounds a vector of a and one of b to bfloat16, which is the upper half of a
// float32, and merges them in the given order. Then both move on by step floats.
func (x *x86) narrow() {
	x.begin("narrowAVX512", "(dst, a, b []float32, step int, order *[32]uint16)")
	dst, a, b, step := x.pointer("dst"), x.pointer("a"), x.pointer("b"), x.inBytes("step")
	left := x.Load(x.Param("dst").Len(), x.GP64())
	order, half, first, second := x.ZMM(), x.ZMM(), x.ZMM(), x.ZMM()
	x.VMOVUPS(operand.Mem{Base: x.Load(x.Param("order"), x.GP64())}, order)
	halfUnit := x.GP32()
	x.MOVL(operand.U32(1<<15), halfUnit)
	x.VPBROADCASTD(halfUnit, half)
	x.Label("next")
	x.VPADDD(operand.Mem{Base: a}, half, first)
	x.VPADDD(operand.Mem{Base: b}, half, second)
	x.VPERMT2W(second, order, first)
	x.VMOVUPS(first, operand.Mem{Base: dst})
	x.ADDQ(step, a)
	x.ADDQ(step, b)
	x.ADDQ(operand.U8(avx512.lanes*floatSize), dst)
	x.SUBQ(operand.U8(avx512.lanes), left)
	x.JNZ(operand.LabelRef("next"))
	x.end()
}

func (x *x86) constant(c float32) operand.Mem {
	if _, ok := x.constants[c]; !ok {
		x.constants[c] = x.StaticGlobal(fmt.Sprintf("float%08x", math.Float32bits(c)))
		x.DataAttributes(attr.RODATA | attr.NOPTR)
		x.AppendDatum(operand.U32(math.Float32bits(c)))
	}
	return x.constants[c]
}

// loop translates a program. Constants are loaded where they are used, since AVX2 has too few registers for them.
func (x *x86) loop(set x86Set, p *program) {
	x.begin(p.name+set.name, p.signature())
	length, index := x.Load(x.Param(p.slices[0]).Len(), x.GP64()), x.GP64()
	places := map[stream]operand.Mem{}
	for _, s := range p.streams() {
		base := x.pointer(s.name)
		for range s.part {
			x.LEAQ(operand.Mem{Base: base, Index: length, Scale: floatSize}, base)
		}
		places[s] = operand.Mem{Base: base, Index: index, Scale: floatSize}
	}
	binary := map[operation]func(...operand.Op){
		opAdd: x.VADDPS, opSubtract: x.VSUBPS, opMultiply: x.VMULPS,
		opDivide: x.VDIVPS, opMinimum: x.VMINPS, opMaximum: x.VMAXPS,
	}
	x.XORQ(index, index)
	x.Label("next")
	values := make([]reg.VecVirtual, len(p.steps))
	for i, s := range p.steps {
		result := x.ZMM()
		if set.lanes == avx2.lanes {
			result = x.YMM()
		}
		values[i] = result
		switch s.operation {
		case opLoad:
			x.VMOVUPS(places[s.stream], result)
		case opStore:
			x.VMOVUPS(values[s.inputs[0]], places[s.stream])
		case opConstant:
			x.VBROADCASTSS(x.constant(s.constant), result)
		case opScalar:
			parameter, _ := x.Param(s.stream.name).Resolve() // a float32 always resolves
			x.VBROADCASTSS(parameter.Addr, result)
		case opRoot:
			x.VSQRTPS(values[s.inputs[0]], result)
		case opMultiplyAdd:
			x.VMOVAPS(values[s.inputs[2]], result)
			x.VFMADD231PS(values[s.inputs[0]], values[s.inputs[1]], result)
		default:
			binary[s.operation](values[s.inputs[1]], values[s.inputs[0]], result)
		}
	}
	x.ADDQ(operand.U8(set.lanes), index)
	x.CMPQ(index, length)
	x.JLT(operand.LabelRef("next"))
	x.end()
}
