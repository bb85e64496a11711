// Package weights is the hashed weight table behind every classifier.
//
// A feature's key picks a place in one flat array, and its weights for the
// classes are the cells from there on. Nothing records which feature owns a
// cell: rows overlap, and since most of a row stays zero they seldom disturb each other.
package weights

import (
	"treegraft/lib/internal/kernel"
	"treegraft/lib/internal/model"
)

// A Scorer is a Learner or a Table. Any number of goroutines may score at once.
type Scorer interface {
	// Rows sets out, which comes from Row, to each class's sum over at most 256 keys.
	Rows(out []float32, keys []uint32)
	// Sum adds up class 0 and, unless it is 0, the given class.
	Sum(keys []uint32, class int) float32

	prefetch(keys []uint32)
}

// Row makes room for the scores of the given number of classes.
func Row(classes int) []float32 { return make([]float32, kernel.Padded(classes)) }

// A Table holds trained weights, one byte each.
type Table struct {
	cells   []int8
	shift   uint
	scale   float32
	classes int
}

// Rows implements Scorer.
func (t *Table) Rows(out []float32, keys []uint32) {
	if t.classes <= 4 {
		kernel.Int8Quad((*[4]float32)(out), t.cells, keys, t.shift, t.scale)
	} else {
		kernel.Int8Rows(out, t.cells, keys, t.shift, t.scale)
	}
}

// Sum implements Scorer.
func (t *Table) Sum(keys []uint32, class int) float32 {
	return float32(sum[int8, int32](t.cells, keys, t.shift, class)) * t.scale
}

func (t *Table) prefetch(keys []uint32) { kernel.Prefetch(t.cells, keys, t.shift) }

func sum[Cell int8 | float32, Total int32 | float32](cells []Cell, keys []uint32, shift uint, class int) Total {
	var a, b Total
	if class == 0 {
		for _, key := range keys {
			a += Total(cells[key>>(shift&31)])
		}
		return a
	}
	for _, key := range keys {
		at := int(key >> (shift & 31))
		a, b = a+Total(cells[at]), b+Total(cells[at+class])
	}
	return a + b
}

// Encode writes the table.
func (t *Table) Encode(e *model.Encoder) {
	e.Int(int(32 - t.shift))
	e.Float(t.scale)
	e.Bytes(kernel.Cast[byte](t.cells))
}

// Decode reads a table for the given number of classes.
func Decode(d *model.Decoder, classes int) *Table {
	bits := d.Int(30)
	t := &Table{classes: classes, shift: uint(32 - bits), scale: d.Float(), cells: kernel.Cast[int8](d.Bytes())}
	d.Require(bits > 0 && len(t.cells) == 1<<bits+kernel.Padded(classes))
	return t
}
