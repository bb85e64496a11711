package network

import (
	"math"
	"slices"

	"treegraft/internal/model"
)

const (
	maxLayers = 8
	// byteRange is the largest size of an atom's weight in a model, where each takes a byte.
	byteRange = 127
	// maxWeight is far over any that sound training gives, and under the most that a model may hold.
	maxWeight = 1e6
)

// Sound reports whether every weight is a number of ordinary size, as it is unless training has diverged.
func (n *Network) Sound() bool {
	ordinary := func(weights []float32) bool {
		return !slices.ContainsFunc(weights, func(x float32) bool { return !(x > -maxWeight && x < maxWeight) })
	}
	for _, layer := range n.layers() {
		for _, p := range layer.parameters() {
			if !ordinary(p.weights) {
				return false
			}
		}
	}
	return ordinary(n.atoms.Data)
}

func (d *dense) parameters() []parameter { return append(slices.Clone(d.panels), d.bias) }

// Clone returns a copy of the weights.
func (n *Network) Clone() *Network {
	c := blank(n.Shape)
	copy(c.atoms.Data, n.atoms.Data)
	ours := n.layers()
	for i, layer := range c.layers() {
		from := ours[i].parameters()
		for j, p := range layer.parameters() {
			copy(p.weights, from[j].weights)
		}
		layer.pack()
	}
	return c
}

// Encode writes the weights: the layers' as they are, and each atom's as bytes with a scale.
func (n *Network) Encode(e *model.Encoder) {
	e.Int(n.Layers)
	bytes := make([]byte, 0, n.Atoms*Width)
	scales := make([]float32, n.Atoms)
	for i := range scales {
		row := n.atoms.Row(i)
		scales[i] = max(slices.Max(row), -slices.Min(row)) / byteRange
		for _, x := range row {
			steps := 0.0
			if scales[i] > 0 {
				steps = math.Round(float64(x / scales[i]))
			}
			bytes = append(bytes, byte(int8(steps)))
		}
	}
	e.Bytes(bytes)
	for _, scale := range scales {
		e.Float(scale)
	}
	for _, layer := range n.layers() {
		for _, p := range layer.parameters() {
			for _, x := range p.weights {
				e.Float(x)
			}
		}
	}
}

// Decode reads what Encode wrote. The caller has read how many atoms, tags and labels there are.
// It returns nil if the decoder fails.
func Decode(d *model.Decoder, shape Shape) *Network {
	shape.Layers = d.Int(maxLayers)
	bytes := d.Bytes()
	if !d.Require(shape.Layers > 0 && len(bytes) == shape.Atoms*Width) {
		return nil
	}
	n := blank(shape)
	for i := range shape.Atoms {
		scale, row := d.Float(), n.atoms.Row(i)
		for j, b := range bytes[i*Width:][:Width] {
			row[j] = scale * float32(int8(b))
		}
	}
	for _, layer := range n.layers() {
		for _, p := range layer.parameters() {
			for i := range p.weights {
				p.weights[i] = d.Float()
			}
		}
		layer.pack()
	}
	return n
}
