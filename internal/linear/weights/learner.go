package weights

import (
	"math"
	"math/bits"

	"treegraft/internal/linear/kernel"
)

// A Learner holds weights in training, and their average over time.
type Learner struct {
	cells []float32
	// lag is the sum of each change times the step at which it was made, so the average is cells - lag/steps.
	lag     []float32
	steps   int
	shift   uint
	classes int
}

// minTableBits keeps the features of a tiny corpus apart.
const minTableBits = 12

// NewLearner makes a table of about the wanted number of cells, but at most 1<<maxBits.
func NewLearner(classes, wanted, maxBits int) *Learner {
	n := min(max(bits.Len(uint(wanted)), minTableBits), maxBits)
	size := 1<<n + kernel.Padded(classes) // with room for a row that starts in the last cell
	return &Learner{
		cells:   kernel.Table[float32](size),
		lag:     kernel.Table[float32](size),
		shift:   uint(32 - n),
		classes: classes,
	}
}

// StartFrom gives a new learner of one class the weights of a table. It grows to the table's size if it is smaller.
func (l *Learner) StartFrom(t *Table) {
	if t.shift < l.shift {
		l.shift = t.shift
		l.cells, l.lag = kernel.Table[float32](len(t.cells)), kernel.Table[float32](len(t.cells))
	}
	// A key's cell is its top bits, so each cell of a smaller table stands for several neighbours here.
	for cell := range 1 << (32 - l.shift) {
		l.cells[cell] = float32(t.cells[cell>>(t.shift-l.shift)]) * t.scale
	}
}

// Rows implements Scorer.
func (l *Learner) Rows(out []float32, keys []uint32) {
	if l.classes > fewClasses {
		kernel.FloatRows(out, l.cells, keys, l.shift)
		return
	}
	var a, b, c, d float32
	for _, key := range keys {
		row := (*[4]float32)(l.cells[key>>(l.shift&31):])
		a, b, c, d = a+row[0], b+row[1], c+row[2], d+row[3]
	}
	out[0], out[1], out[2], out[3] = a, b, c, d
}

// Sum implements Scorer.
func (l *Learner) Sum(keys []uint32, class int) float32 {
	return sum[float32, float32](l.cells, keys, l.shift, class)
}

// Prefetch implements Scorer.
func (l *Learner) Prefetch(keys []uint32) { kernel.Prefetch(l.cells, keys, l.shift) }

// Step marks one more example in the average.
func (l *Learner) Step() { l.steps++ }

// Add changes the weight of each key for one class.
func (l *Learner) Add(keys []uint32, class int, change float32) {
	for _, key := range keys {
		l.AddAt(l.Cell(key, class), change)
	}
}

// Cell is where the weight of a key and class lies.
func (l *Learner) Cell(key uint32, class int) uint32 { return key>>(l.shift&31) + uint32(class) }

// At returns one cell's weight.
func (l *Learner) At(cell uint32) float32 { return l.cells[cell] }

// AddAt changes one cell's weight.
func (l *Learner) AddAt(cell uint32, change float32) {
	l.cells[cell] += change
	// Here and below, float32() forbids a fused multiply-add, so that every processor gives the same bits.
	l.lag[cell] += float32(change * float32(l.steps))
}

// Average returns the averaged weights, rounded to a byte each.
func (l *Learner) Average() *Table {
	rate := 1 / float32(max(l.steps, 1))
	average := func(cell int) float32 { return l.cells[cell] - float32(l.lag[cell]*rate) }

	largest := float32(1e-9) // not 0, which a table that has learnt nothing would be divided by
	for i := range l.cells {
		if w := average(i); w > largest || -w > largest {
			largest = max(w, -w)
		}
	}
	t := &Table{
		cells:   kernel.Table[int8](len(l.cells)),
		shift:   l.shift,
		scale:   largest / math.MaxInt8,
		classes: l.classes,
	}
	for i := range l.cells {
		t.cells[i] = int8(math.RoundToEven(float64(average(i) / t.scale)))
	}
	return t
}
