// Package network is fnet's neural network, on words that have already been turned into numbers.
//
// It follows Kiperwasser and Goldberg (2016) and Dozat and Manning (2017), made small:
//
//   - A word's vector is the sum of what its inputs give: the vectors of its atoms, such as its form and
//     its endings, or a projection of what a pretrained encoder made of it (words.go).
//   - Layers of LSTMs read the vectors from left to right and from right to left, so
//     that each word ends with a vector for itself in its sentence (context.go, lstm.go).
//   - From that, one layer each scores the word's tags, features and lemma (tags.go, features.go, lemmas.go).
//   - Another makes a query, which is the word looking for a head, and a key, which is the word as a head. An arc
//     scores the product of the two, plus what the dependent thinks of that distance (roles.go, heads.go).
//   - A last layer scores the labels of an arc from its two words (labels.go).
//
// A Network is only weights, by name. A layer (layer.go) holds what some of them compute for one batch, and has its
// forward and backward steps side by side. A Reader runs the layers forward, and a Trainer both ways.
//
// The words of a batch are the rows of its matrices, sentence after sentence. No row depends on
// another sentence's, so any division of the batch among cores gives the same numbers.
package network

import (
	"math/rand/v2"
	"slices"

	"treegraft/internal/nn/matrix"
)

// A Network is the weights. Any number of Readers may share one that is not being trained.
type Network struct {
	Shape
	denses map[string]*dense
	tables map[string]*table
}

// blank returns a network whose weights are all zero.
func blank(shape Shape) *Network {
	n := &Network{denses: map[string]*dense{}, tables: map[string]*table{}}
	n.Grow(shape)
	return n
}

// New returns an untrained network. The atoms and the layers that score arcs start at
// zero, so a rare atom adds no noise, and every head and label is equally likely.
func New(shape Shape, rng *rand.Rand) *Network {
	n := blank(shape)
	for _, t := range shape.tensors() {
		if t.random {
			n.denses[t.name].randomize(rng)
		}
	}
	return n
}

// Grow makes room for a shape with more atoms, tags, labels, features or rules, and
// with the same widths. The new weights are zero, and what the network has learnt stays as it is.
func (n *Network) Grow(shape Shape) {
	n.Shape = shape
	n.Features = slices.Clone(shape.Features)
	for _, t := range shape.tensors() {
		if t.isTable {
			n.tables[t.name] = n.tables[t.name].lengthened(t.rows, t.cols)
			continue
		}
		if n.denses[t.name] == nil {
			n.denses[t.name] = &dense{in: t.rows}
		}
		n.denses[t.name].widen(t.cols)
	}
}

// ForgetRules removes all that the network knows of lemmas.
func (n *Network) ForgetRules() {
	n.Rules = 0
	delete(n.tables, rulesName)
}

// CopyLabel starts a new label off with what the network knows of another.
func (n *Network) CopyLabel(to, from int) { n.denses[labelsName].copyOutput(to, from) }

// parameters lists all the weights, in an order that depends only on the shape.
func (n *Network) parameters() (list []*parameter) {
	for _, t := range n.tensors() {
		if t.isTable {
			list = append(list, &n.tables[t.name].parameter)
		} else {
			list = append(list, n.denses[t.name].parameters()...)
		}
	}
	return list
}

// Clone returns a copy of the weights.
func (n *Network) Clone() *Network {
	c := blank(n.Shape)
	ours := n.parameters()
	for i, p := range c.parameters() {
		copy(p.weights, ours[i].weights)
	}
	c.pack()
	return c
}

func (n *Network) pack() {
	for _, d := range n.denses {
		d.pack()
	}
}

// Sound reports whether every weight is a number of ordinary size, as it is unless training has diverged.
func (n *Network) Sound() bool {
	for _, p := range n.parameters() {
		if slices.ContainsFunc(p.weights, isWild) {
			return false
		}
	}
	return true
}

// isWild reports whether x is no number, or far over any weight that sound training gives.
func isWild(x float32) bool {
	const maxWeight = 1e6
	return !(x > -maxWeight && x < maxWeight)
}

func padded(n int) int { return matrix.RoundUp(max(n, 1), matrix.PanelWidth) }
