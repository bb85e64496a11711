// Package weights is the hashed weight table behind every classifier.
//
// A feature's key picks a place in one flat array, and its weights for the
// classes are the cells from there on. Nothing records which feature owns a
// cell: rows overlap, and since most of a row stays zero they seldom disturb each other.
//
// A [Learner] holds the weights during training. Its average over all the steps of training generalizes
// better than its last state (Collins 2002), and is kept as a [Table], with each weight rounded to a byte.
//
// Tables are larger than a core's own caches and are read at random, so scoring mostly waits
// on memory. Callers that know their keys early hide that wait with Prefetch, or with a [Batch].
package weights

import (
	"treegraft/internal/linear/kernel"
	"treegraft/internal/model"
)

// A Scorer is a Learner or a Table. Any number of goroutines may score at once.
type Scorer interface {
	// Rows sets out, which comes from Row, to each class's sum over at most 256 keys.
	Rows(out []float32, keys []uint32)
	// Sum adds up class 0 and, unless it is 0, the given class.
	Sum(keys []uint32, class int) float32
	// Prefetch starts to load the keys' rows, so that a later Rows or Sum need not wait for them.
	Prefetch(keys []uint32)
}

// Rows of up to fewClasses are added apart, since a full group of lanes would often fetch a second cache line.
const fewClasses = 4

// maxTableBits is the largest table that a model file may claim.
const maxTableBits = 30

// Row makes room for the scores of the given number of classes.
func Row(classes int) []float32 { return make([]float32, kernel.Padded(classes)) }

// A Table holds trained weights, one byte each.
type Table struct {
	cells   []int8
	shift   uint    // a key's row starts at cell key>>shift
	scale   float32 // the weight that a cell of 1 stands for
	classes int
}

// Rows implements Scorer.
func (t *Table) Rows(out []float32, keys []uint32) {
	if t.classes <= fewClasses {
		kernel.Int8Quad((*[4]float32)(out), t.cells, keys, t.shift, t.scale)
	} else {
		kernel.Int8Rows(out, t.cells, keys, t.shift, t.scale)
	}
}

// Sum implements Scorer.
func (t *Table) Sum(keys []uint32, class int) float32 {
	return float32(sum[int8, int32](t.cells, keys, t.shift, class)) * t.scale
}

// Prefetch implements Scorer.
func (t *Table) Prefetch(keys []uint32) {
	kernel.Prefetch(t.cells, keys, t.shift)
	if t.classes > kernel.Lanes {
		// A row this long is likely to end in another cache line.
		kernel.Prefetch(t.cells[kernel.Padded(t.classes)-1:], keys, t.shift)
	}
}

// sum is Scorer.Sum for either kind of cell. Masking the shift spares the compiler's check that it is below 32.
func sum[Cell int8 | float32, Total int32 | float32](cells []Cell, keys []uint32, shift uint, class int) Total {
	var general, special Total
	if class == 0 {
		for _, key := range keys {
			general += Total(cells[key>>(shift&31)])
		}
		return general
	}
	for _, key := range keys {
		at := int(key >> (shift & 31))
		general += Total(cells[at])
		special += Total(cells[at+class])
	}
	return general + special
}

// Encode writes the table.
func (t *Table) Encode(e *model.Encoder) {
	e.Int(int(32 - t.shift))
	e.Float(t.scale)
	e.Bytes(kernel.Cast[byte](t.cells))
}

// Decode reads a table for the given number of classes.
func Decode(d *model.Decoder, classes int) *Table {
	bits := d.Int(maxTableBits)
	t := &Table{classes: classes, shift: uint(32 - bits)}
	t.scale = d.Float()
	t.cells = kernel.Cast[int8](d.Bytes())
	d.Require(bits > 0 && len(t.cells) == 1<<bits+kernel.Padded(classes))
	return t
}
