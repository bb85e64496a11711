package network

import (
	"encoding/binary"
	"math"
	"slices"

	"treegraft/internal/model"
	"treegraft/internal/nn/matrix"
)

// A model of format 3 holds the widths, and then a list of arrays, each with its name, its shape and its kind of
// number. They may come in any order. A dense layer NAME is the float32 arrays NAME.weights, with a row for each input,
// and NAME.bias. A table is NAME.rows, with a signed byte for each weight, and NAME.scales, with a float32 for each row.

const (
	maxLayers  = 8
	maxWidth   = 1 << 13
	maxRows    = 1 << 24
	floatBytes = 4
	// byteRange is the largest size of a table's weight in a model, where each takes a byte.
	byteRange = 127
)

// An array is a matrix as a model holds it, row by row.
type array struct {
	name       string
	rows, cols int
	// size is the bytes of an element: 1 for an int8, or 4 for a little-endian float32.
	size int
	data []byte
}

// arrays describes the two arrays that hold a tensor.
func (t tensor) arrays() [2]array {
	if t.isTable {
		return [2]array{
			{name: t.name + ".rows", rows: t.rows, cols: t.cols, size: 1},
			{name: t.name + ".scales", rows: t.rows, cols: 1, size: floatBytes},
		}
	}
	return [2]array{
		{name: t.name + ".weights", rows: t.rows, cols: t.cols, size: floatBytes},
		{name: t.name + ".bias", rows: 1, cols: t.cols, size: floatBytes},
	}
}

// Encode writes the widths and the weights.
func (n *Network) Encode(e *model.Encoder) {
	for _, width := range []int{n.Layers, n.Word, n.State, n.Role, n.Encoded} {
		e.Int(width)
	}
	e.Bool(n.ArcsSeeWords)
	var all []array
	for _, t := range n.tensors() {
		pair := t.arrays()
		if t.isTable {
			pair[0].data, pair[1].data = n.tables[t.name].quantized()
		} else {
			pair[0].data, pair[1].data = n.denses[t.name].bytes()
		}
		all = append(all, pair[:]...)
	}
	e.Int(len(all))
	for _, a := range all {
		e.Bytes([]byte(a.name))
		e.Int(a.rows)
		e.Int(a.cols)
		e.Int(a.size)
		e.Bytes(a.data)
	}
}

// Decode reads what Encode wrote, now or in an older format. The caller has
// read all of the shape except its Widths. It returns nil if the decoder fails.
func Decode(d *model.Decoder, shape Shape) *Network {
	if d.Version() <= lastUnnamedFormat {
		return decodeUnnamed(d, shape)
	}
	shape.Widths = decodeWidths(d)
	stored := decodeArrays(d)
	// Nothing is allocated until the file has shown that it holds as much.
	tensors := shape.tensors()
	d.Require(len(stored) == 2*len(tensors))
	for _, t := range tensors {
		for _, want := range t.arrays() {
			got := stored[want.name]
			if !d.Require(got.rows == want.rows && got.cols == want.cols && got.size == want.size) {
				return nil
			}
		}
	}
	n := blank(shape)
	for _, t := range tensors {
		pair := t.arrays()
		first, second := stored[pair[0].name].data, stored[pair[1].name].data
		if t.isTable {
			n.tables[t.name].setQuantized(first, second)
		} else {
			n.denses[t.name].setBytes(first, second)
		}
	}
	if !d.Require(n.Sound()) {
		return nil
	}
	return n
}

func decodeWidths(d *model.Decoder) (w Widths) {
	w.Layers = d.Int(maxLayers)
	d.Require(w.Layers > 0)
	for _, width := range []*int{&w.Word, &w.State, &w.Role} {
		*width = d.Int(maxWidth)
		d.Require(*width > 0 && *width%matrix.PanelWidth == 0)
	}
	w.Encoded = d.Int(maxWidth)
	w.ArcsSeeWords = d.Bool()
	return w
}

func decodeArrays(d *model.Decoder) map[string]array {
	const maxArrays = 256
	arrays := map[string]array{}
	for range d.Int(maxArrays) {
		a := array{name: string(d.Bytes()), rows: d.Int(maxRows), cols: d.Int(maxRows), size: d.Int(floatBytes)}
		a.data = d.Bytes()
		d.Require(len(a.data) == a.rows*a.cols*a.size)
		arrays[a.name] = a
	}
	return arrays
}

func appendFloats(dst []byte, floats ...float32) []byte {
	for _, x := range floats {
		dst = binary.LittleEndian.AppendUint32(dst, math.Float32bits(x))
	}
	return dst
}

// takeFloats fills dst from the start of src, and returns the rest.
func takeFloats(dst []float32, src []byte) []byte {
	for i := range dst {
		dst[i] = math.Float32frombits(binary.LittleEndian.Uint32(src[i*floatBytes:]))
	}
	return src[len(dst)*floatBytes:]
}

func (d *dense) bytes() (weights, bias []byte) {
	for row := range d.in {
		for i := range d.panels {
			weights = appendFloats(weights, d.panel(i).Row(row)...)
		}
	}
	return weights, appendFloats(nil, d.bias.weights...)
}

func (d *dense) setBytes(weights, bias []byte) {
	for row := range d.in {
		for i := range d.panels {
			weights = takeFloats(d.panel(i).Row(row), weights)
		}
	}
	takeFloats(d.bias.weights, bias)
	d.pack()
}

// quantized rounds each weight to a whole number of steps, whose size is its row's scale.
func (t *table) quantized() (steps, scales []byte) {
	steps = make([]byte, 0, len(t.weights))
	for row := range slices.Chunk(t.weights, t.width) {
		scale := max(slices.Max(row), -slices.Min(row)) / byteRange
		scales = appendFloats(scales, scale)
		for _, x := range row {
			step := 0.0
			if scale > 0 {
				step = math.Round(float64(x / scale))
			}
			steps = append(steps, byte(int8(step)))
		}
	}
	return steps, scales
}

func (t *table) setQuantized(steps, scales []byte) {
	var scale [1]float32
	for row := range slices.Chunk(t.weights, t.width) {
		scales = takeFloats(scale[:], scales)
		for i, step := range steps[:t.width] {
			row[i] = scale[0] * float32(int8(step))
		}
		steps = steps[t.width:]
	}
}
