package align

import (
	"fmt"
	"math/bits"
	"slices"
)

// Method is a way to merge the two directions. The zero value is intersect.
type Method struct {
	base                  base
	diag, final, finalAnd bool
}

type base int

const (
	intersect base = iota
	union
	grow
	reverseOnly
	forwardOnly
)

// ParseMethod knows intersect, union, srctotgt, tgttosrc and grow[-diag][-final[-and]].
func ParseMethod(name string) (Method, error) {
	m, ok := map[string]Method{
		"intersect":           {base: intersect},
		"union":               {base: union},
		"srctotgt":            {base: reverseOnly},
		"tgttosrc":            {base: forwardOnly},
		"grow":                {base: grow},
		"grow-diag":           {base: grow, diag: true},
		"grow-final":          {base: grow, final: true},
		"grow-final-and":      {base: grow, final: true, finalAnd: true},
		"grow-diag-final":     {base: grow, diag: true, final: true},
		"grow-diag-final-and": GrowDiagFinalAnd(),
	}[name]
	if !ok {
		return m, fmt.Errorf(
			"unknown method %q; use intersect, union, srctotgt, tgttosrc or grow[-diag][-final[-and]]", name)
	}
	return m, nil
}

// GrowDiagFinalAnd is the usual method.
func GrowDiagFinalAnd() Method { return Method{base: grow, diag: true, final: true, finalAnd: true} }

// A Symmetrizer merges directions. It keeps scratch space, so each goroutine needs its own.
//
// The growing methods choose the links that are in both directions, and leave the others waiting. A waiting link is
// then chosen if it lies beside a chosen one (with diag, diagonally too) and one of its words has no link yet. When
// nothing more grows, final drops the need for a neighbour, and final-and then asks that both words have no link.
type Symmetrizer struct {
	Method Method
	// Atools asks for the results of fast_align's atools. Those of Moses' symal
	// differ, because it grows in another order, and are the default.
	Atools bool

	// The links are bit matrices with a border of empty cells, so every link has eight neighbours and no link is
	// cell 0. A row is a power of two long, and cell p is in row p>>shift.
	forward, reverse, chosen, waiting matrix
	shift                             uint
	// targetRows gives each target word a row, and not each source word, where the peer works in that order.
	targetRows bool
	// rowUsed and colUsed mark the words that have a chosen link.
	rowUsed, colUsed []bool
}

// steps lead from a cell to its neighbours, in symal's order: the four sides, and then the four corners.
var steps = [8]struct{ rows, cols int }{{-1, 0}, {0, -1}, {1, 0}, {0, 1}, {-1, -1}, {-1, 1}, {1, -1}, {1, 1}}

// stepsIn turns a square of nine cells, row by row, into the set of steps that lead from its middle to a set cell.
var stepsIn = func() (table [1 << 9]uint8) {
	for square := range table {
		for i, step := range steps {
			cell := 3*(step.rows+1) + step.cols + 1
			table[square] |= uint8(square>>cell&1) << i
		}
	}
	return table
}()

// Append appends the merged links of p to dst, in the order in which the peer prints them.
func (z *Symmetrizer) Append(dst []Link, p *Pair) []Link {
	z.load(p)
	switch z.Method.base {
	case forwardOnly:
		return z.collect(dst, z.forward)
	case reverseOnly:
		return z.collect(dst, z.reverse)
	case union:
		return z.appendUnion(dst)
	case grow:
		z.grow()
	}
	return z.collect(dst, z.chosen)
}

// appendUnion gives atools' sorted links, or Moses': REVERSE in source order, and the rest of FORWARD in target order.
func (z *Symmetrizer) appendUnion(dst []Link) []Link {
	for i := range z.chosen {
		z.chosen[i] = z.forward[i] | z.reverse[i]
		z.waiting[i] = z.forward[i] &^ z.reverse[i]
	}
	if z.Atools {
		return z.collect(dst, z.chosen)
	}
	dst = z.collect(dst, z.reverse)
	rest := len(dst)
	dst = z.collect(dst, z.waiting)
	slices.SortFunc(dst[rest:], byTarget)
	return dst
}

// load fills the matrices: the links of both directions are chosen, and those of just one are waiting.
func (z *Symmetrizer) load(p *Pair) {
	rows, cols := p.extent()
	z.targetRows = !z.Atools && (z.Method.base == grow || z.Method.base == forwardOnly)
	if z.targetRows {
		rows, cols = cols, rows
	}
	z.shift = uint(bits.Len(uint(cols + 1)))
	cells := (rows + 2) << z.shift
	words := cells/64 + 2 // one for the remainder, and one for matrix.three to read
	z.forward, z.reverse = zeroed(z.forward, words), zeroed(z.reverse, words)
	z.chosen, z.waiting = zeroed(z.chosen, words), zeroed(z.waiting, words)
	z.rowUsed, z.colUsed = zeroed(z.rowUsed, rows+2), zeroed(z.colUsed, cols+2)
	for _, l := range p.Forward {
		z.forward.set(z.cell(l))
	}
	for _, l := range p.Reverse {
		z.reverse.set(z.cell(l))
	}
	for i := range z.chosen {
		z.chosen[i] = z.forward[i] & z.reverse[i]
		z.waiting[i] = z.forward[i] ^ z.reverse[i]
	}
}

func (z *Symmetrizer) cell(l Link) int {
	if z.targetRows {
		l = l.inverse()
	}
	return int(l.S+1)<<z.shift + int(l.T+1)
}

func (z *Symmetrizer) split(p int) (row, col int) { return p >> z.shift, p & (1<<z.shift - 1) }

// collect appends the links of m, row by row.
func (z *Symmetrizer) collect(dst []Link, m matrix) []Link {
	start := len(dst)
	for i, word := range m {
		for ; word != 0; word &= word - 1 {
			row, col := z.split(i<<6 + bits.TrailingZeros64(word))
			dst = append(dst, Link{int32(row - 1), int32(col - 1)})
		}
	}
	if z.targetRows {
		Invert(dst[start:])
	}
	return dst
}

// try chooses the waiting link p if one of its words is unlinked, or with
// both if both are. A link that fails stops waiting, since it can never pass later.
func (z *Symmetrizer) try(p int, both bool) bool {
	z.waiting.unset(p)
	row, col := z.split(p)
	rowUsed, colUsed := z.rowUsed[row], z.colUsed[col]
	if rowUsed && colUsed || both && (rowUsed || colUsed) {
		return false
	}
	z.chosen.set(p)
	z.rowUsed[row], z.colUsed[col] = true, true
	return true
}

// neighbours has bit i set if m has the cell that lies steps[i] from p. Without diag the corners do not count.
func (z *Symmetrizer) neighbours(m matrix, p int) uint8 {
	const sides = 0b1111
	row := 1 << z.shift
	found := stepsIn[m.three(p-row)|m.three(p)<<3|m.three(p+row)<<6]
	if !z.Method.diag {
		found &= sides
	}
	return found
}

func (z *Symmetrizer) grow() {
	for p := z.chosen.next(0); p != 0; p = z.chosen.next(p) {
		row, col := z.split(p)
		z.rowUsed[row], z.colUsed[col] = true, true
	}
	sweep := z.sweepChosen
	if z.Atools {
		sweep = z.sweepWaiting
	}
	for sweep() {
	}
	if !z.Method.final {
		return
	}
	for _, direction := range [2]matrix{z.forward, z.reverse} {
		for p := z.waiting.next(0); p != 0; p = z.waiting.next(p) {
			if direction.has(p) {
				z.try(p, z.Method.finalAnd)
			}
		}
	}
}

// sweepChosen is Moses' step: each chosen link, new ones too, draws in its neighbours.
func (z *Symmetrizer) sweepChosen() (added bool) {
	for p := z.chosen.next(0); p != 0; p = z.chosen.next(p) {
		for left := z.neighbours(z.waiting, p); left != 0; left &= left - 1 {
			step := steps[bits.TrailingZeros8(left)]
			neighbour := p + step.rows<<z.shift + step.cols
			// A link added further on is met in this sweep; only one behind needs another.
			chosen := z.try(neighbour, false)
			added = added || chosen && neighbour < p
		}
	}
	return added
}

// sweepWaiting is atools' step: each waiting link joins if it has a chosen neighbour.
func (z *Symmetrizer) sweepWaiting() (added bool) {
	for p := z.waiting.next(0); p != 0; p = z.waiting.next(p) {
		if z.neighbours(z.chosen, p) != 0 {
			chosen := z.try(p, false)
			added = added || chosen
		}
	}
	return added
}
