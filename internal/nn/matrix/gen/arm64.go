package main

import (
	"bytes"
	"fmt"
	"math"
	"slices"
)

const (
	neonLanes     = 4
	neonRegisters = 32
	neonSize      = neonLanes * floatSize
	wordSize      = 8
	sliceSize     = 3 * wordSize
)

// Go's assembler lacks most of NEON's arithmetic, so these are written as words.
// Each is the instruction on four floats, with its three registers as 0.
var neonWords = map[operation]struct {
	name string
	word uint32
}{
	opAdd:      {"fadd", 0x4e20d400},
	opSubtract: {"fsub", 0x4ea0d400},
	opMultiply: {"fmul", 0x6e20dc00},
	opDivide:   {"fdiv", 0x6e20fc00},
	opMinimum:  {"fmin", 0x4ea0f400},
	opMaximum:  {"fmax", 0x4e20f400},
	opRoot:     {"fsqrt", 0x6ea1f800},
}

// multiplyAddLane is FMLA by the first element of a register.
const multiplyAddLane = 0x4f801000

// arm is the arm64 file as it is being printed.
type arm struct {
	bytes.Buffer
	declarations *declarations
}

func generateARM64(d *declarations) ([]byte, error) {
	a := &arm{declarations: d}
	a.WriteString("#include \"textflag.h\"\n")
	for rows := 1; rows <= tileRows; rows++ {
		a.tile(rows)
	}
	d.tileTable("NEON", 4*neonLanes)
	a.transpose()
	a.byteKernels()
	for _, p := range formulas() {
		a.loop(p)
	}
	d.vectorTable("NEON")
	return a.Bytes(), nil
}

func (a *arm) line(format string, args ...any) { fmt.Fprintf(a, "\t"+format+"\n", args...) }

func (a *arm) word(name string, word uint32, result, first, second int) {
	word |= uint32(second<<16 | first<<5 | result)
	a.line("WORD $0x%08x // %s v%d, v%d, v%d", word, name, result, first, second)
}

func (a *arm) begin(name, signature string, argumentBytes int) {
	a.declarations.function(name, signature)
	fmt.Fprintf(a, "\nTEXT ·%s(SB), NOSPLIT, $0-%d\n", name, argumentBytes)
}

// arguments loads all of a function's arguments into R0 and up: of a slice its pointer, and
// of a stride its size in bytes. The last argument is a count, and stays one.
func (a *arm) arguments(names []string, sliceNames ...string) {
	offset := 0
	for r, name := range names {
		if slices.Contains(sliceNames, name) {
			a.line("MOVD %s_base+%d(FP), R%d", name, offset, r)
			offset += sliceSize
			continue
		}
		a.line("MOVD %s+%d(FP), R%d", name, offset, r)
		offset += wordSize
		if r < len(names)-1 {
			a.line("LSL $2, R%d", r)
		}
	}
}

func fourFrom(v int) string {
	return fmt.Sprintf("[V%d.S4, V%d.S4, V%d.S4, V%d.S4]", v, v+1, v+2, v+3)
}

// tile works as its amd64 namesake does, on sixteen columns.
func (a *arm) tile(rows int) {
	const (
		c = iota
		cStride
		start
		startStride
		left
		aRow
		aStep
		b
		bStride
		depth
		rowsOfA // and the five after it: each row's offset
	)
	const ofB, ofA = 24, 28 // the vector registers after the sums
	a.begin(tileName("NEON", rows, 4*neonLanes), tileSignature, 4*sliceSize+6*wordSize)
	a.arguments([]string{"c", "cStride", "start", "startStride", "a", "aRow", "aStep", "b", "bStride", "depth"},
		"c", "start", "a", "b")
	a.line("MOVD ZR, R%d", rowsOfA)
	for i := range rows {
		a.line("VLD1.P (R%d)(R%d), %s", start, startStride, fourFrom(4*i))
		if i > 0 {
			a.line("ADD R%d, R%d, R%d", aRow, rowsOfA+i-1, rowsOfA+i)
		}
	}
	a.WriteString("step:\n")
	a.line("VLD1.P (R%d)(R%d), %s", b, bStride, fourFrom(ofB))
	for i := range rows {
		a.line("FMOVS (R%d)(R%d), F%d", left, rowsOfA+i, ofA+i%4)
		for j := range 4 {
			a.word("fmla by lane 0:", multiplyAddLane, 4*i+j, ofB+j, ofA+i%4)
		}
	}
	a.line("ADD R%d, R%d", aStep, left)
	a.line("SUB $1, R%d", depth)
	a.line("CBNZ R%d, step", depth)
	for i := range rows {
		a.line("VST1.P %s, (R%d)(R%d)", fourFrom(4*i), c, cStride)
	}
	a.line("RET")
}

// transpose turns 8 rows by 4 columns at a time, as two squares. Interleaving the first
// two rows of a square with the last two, twice over, transposes it.
func (a *arm) transpose() {
	const dst, dstStride, src, srcStride, cols, row = 0, 1, 2, 3, 4, 5
	a.begin("transposeNEON", transposeSignature, 2*sliceSize+3*wordSize)
	a.arguments([]string{"dst", "dstStride", "src", "srcStride", "cols"}, "dst", "src")
	a.WriteString("block:\n")
	a.line("MOVD R%d, R%d", src, row)
	for square := range 2 {
		for i := range 4 {
			a.line("VLD1.P (R%d)(R%d), [V%d.S4]", row, srcStride, i)
		}
		for i := range 2 {
			a.line("VZIP1 V%d.S4, V%d.S4, V%d.S4", i+2, i, 4+2*i)
			a.line("VZIP2 V%d.S4, V%d.S4, V%d.S4", i+2, i, 5+2*i)
		}
		// Column j of the two squares ends up in V(8+2j) and V(9+2j).
		for i := range 2 {
			a.line("VZIP1 V%d.S4, V%d.S4, V%d.S4", 6+i, 4+i, 8+4*i+square)
			a.line("VZIP2 V%d.S4, V%d.S4, V%d.S4", 6+i, 4+i, 10+4*i+square)
		}
	}
	for j := range 4 {
		a.line("VST1.P [V%d.S4, V%d.S4], (R%d)(R%d)", 8+2*j, 9+2*j, dst, dstStride)
	}
	a.line("ADD $%d, R%d", neonSize, src)
	a.line("SUB $%d, R%d", neonLanes, cols)
	a.line("CBNZ R%d, block", cols)
	a.line("RET")
}

// The general registers of a loop. The streams' pointers follow them.
const loopBytes, loopScratch, firstStream = 0, 1, 2

// loop translates a program. Constants stay in the highest registers, and the other values take the lowest that is free.
func (a *arm) loop(p *program) {
	a.begin(p.name+"NEON", p.signature(), len(p.slices)*sliceSize+len(p.scalars)*floatSize)
	a.line("MOVD %s_len+%d(FP), R%d", p.slices[0], wordSize, loopBytes)
	a.line("LSL $2, R%d", loopBytes)
	streams := p.streams()
	for i, s := range streams {
		a.line("MOVD %s_base+%d(FP), R%d", s.name, slices.Index(p.slices, s.name)*sliceSize, firstStream+i)
		for range s.part {
			a.line("ADD R%d, R%d", loopBytes, firstStream+i)
		}
	}
	register := make([]int, len(p.steps))
	free := a.loadConstants(p, register)
	// busyUntil is the last step that reads the value in each register.
	busyUntil := slices.Repeat([]int{-1}, free)
	a.WriteString("next:\n")
	for i, s := range p.steps {
		if s.operation == opConstant || s.operation == opScalar {
			continue
		}
		register[i] = slices.IndexFunc(busyUntil, func(last int) bool { return last < i })
		busyUntil[register[i]] = p.lastUse(value(i))
		a.step(s, register[i], register, firstStream+slices.Index(streams, s.stream))
	}
	for i := range streams {
		a.line("ADD $%d, R%d", neonSize, firstStream+i)
	}
	a.line("SUB $%d, R%d", neonSize, loopBytes)
	a.line("CBNZ R%d, next", loopBytes)
	a.line("RET")
}

// loadConstants gives each different constant and scalar a register, and returns how many registers are left.
func (a *arm) loadConstants(p *program, register []int) int {
	free := neonRegisters
	loaded := map[string]int{}
	for i, s := range p.steps {
		var load string
		switch s.operation {
		case opConstant:
			load = fmt.Sprintf("MOVD $0x%08x", math.Float32bits(s.constant))
		case opScalar:
			offset := len(p.slices)*sliceSize + slices.Index(p.scalars, s.stream.name)*floatSize
			load = fmt.Sprintf("MOVWU %s+%d(FP)", s.stream.name, offset)
		default:
			continue
		}
		if _, ok := loaded[load]; !ok {
			free--
			loaded[load] = free
			a.line("%s, R%d", load, loopScratch)
			a.line("VDUP R%d, V%d.S4", loopScratch, free)
		}
		register[i] = loaded[load]
	}
	return free
}

func (a *arm) step(s step, result int, register []int, pointer int) {
	var in [3]int
	for i, v := range s.inputs {
		in[i] = register[v]
	}
	switch s.operation {
	case opLoad:
		a.line("VLD1 (R%d), [V%d.S4]", pointer, result)
	case opStore:
		a.line("VST1 [V%d.S4], (R%d)", in[0], pointer)
	case opMultiplyAdd:
		a.line("VMOV V%d.B16, V%d.B16", in[2], result)
		a.line("VFMLA V%d.S4, V%d.S4, V%d.S4", in[0], in[1], result)
	default:
		a.compute(s.operation, result, in[0], in[1])
	}
}
