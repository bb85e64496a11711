// Package network is fnet's neural network, on words that have already been turned into numbers.
//
// It follows Kiperwasser and Goldberg (2016) and Dozat and Manning (2017), made small:
//
//   - A word's vector is the sum of the vectors of its atoms, such as its form and its endings.
//   - Layers of LSTMs read the vectors from left to right and from right to left, so
//     that each word ends with a vector for itself in its sentence.
//   - From that, one layer scores the word's tags. Another makes a query, which is the word looking
//     for a head, and a key, which is the word as a head. An arc scores the product of
//     the two, plus what the dependent thinks of that distance.
//   - A last layer scores the labels of an arc from its two words.
//
// The words of a batch are the rows of its matrices, sentence after sentence. No row depends on
// another sentence's, so any division of the batch among cores gives the same numbers.
package network

import (
	"math/rand/v2"

	"treegraft/internal/nn/matrix"
)

// Unknown stands for a tag, head or label that is not given, and for no hint.
const Unknown = -1

// A Form is what the network knows of one spelling.
type Form struct {
	// Atoms are rows of the network's table of vectors.
	Atoms []int32
	// In a share Rarity of its uses in training, the form passes for a new word: it has only
	// the first Shared of its atoms, which are those that other words have too.
	Shared int
	Rarity float32
	// Vector is the form's ready-made vector, or nil.
	Vector []float32
	// Class is what its neighbours must guess in learning from raw text, below Classes.
	Class int32
}

// A Word is a form in a sentence, with whatever is known of it.
type Word struct {
	*Form
	// Hint is one more atom, for this occurrence alone.
	Hint int32
	// Head is an ID from 1, or 0 for the root.
	Tag, Head, Label int16
}

// A Sentence has at least one word.
type Sentence []Word

// Classes is the number of kinds of word that learning from raw text tells apart.
const Classes = 512

// The widths of the layers. Each is a multiple of matrix.PanelWidth.
const (
	// Width is that of a word's vector, and of the LSTM of one direction.
	Width        = 128
	contextWidth = 2 * Width
	gatesWidth   = matrix.Gates * Width
	// distances is the number of scores that a dependent has for where its head is.
	distances = 64
)

// The parts of the roles layer's output, each Width wide.
const (
	asDependent = iota
	asHead
	asLabelledDependent
	asLabelledHead
	roles
)

// Shape is what differs between networks.
type Shape struct {
	Layers, Atoms, Tags, Labels int
}

// A Network is the weights. Any number of Readers may share one that is not being trained.
type Network struct {
	Shape
	atoms  matrix.Matrix
	lstms  []*biLSTM
	tags   *dense // from a word's context and its own vector
	roles  *dense
	query  *dense // from asDependent to a query, followed by the scores of the distances
	labels *dense
}

func padded(n int) int { return matrix.RoundUp(max(n, 1), matrix.PanelWidth) }

// blank returns a network whose weights are all zero.
func blank(shape Shape) *Network {
	n := &Network{
		Shape:  shape,
		atoms:  matrix.New(shape.Atoms, Width),
		tags:   newDense(contextWidth+Width, padded(shape.Tags)),
		roles:  newDense(contextWidth, roles*Width),
		query:  newDense(Width, Width+distances),
		labels: newDense(Width, padded(shape.Labels)),
	}
	n.lstms = append(n.lstms, newBiLSTM(Width))
	for len(n.lstms) < shape.Layers {
		n.lstms = append(n.lstms, newBiLSTM(contextWidth))
	}
	return n
}

// New returns an untrained network. The atoms and the layers that score arcs start at
// zero, so a rare atom adds no noise, and every head and label is equally likely.
func New(shape Shape, rng *rand.Rand) *Network {
	n := blank(shape)
	for _, l := range n.lstms {
		l.randomize(rng)
	}
	n.roles.randomize(rng)
	n.tags.randomize(rng)
	return n
}

// Grow makes room for more atoms, tags and labels. What the network has learnt stays as it is.
func (n *Network) Grow(atoms, tags, labels int) {
	larger := matrix.New(atoms, Width)
	copy(larger.Data, n.atoms.Data)
	n.atoms = larger
	n.tags.widen(padded(tags))
	n.labels.widen(padded(labels))
	n.Atoms, n.Tags, n.Labels = atoms, tags, labels
}

// CopyLabel starts a new label off with what the network knows of another.
func (n *Network) CopyLabel(to, from int) { n.labels.copyOutput(to, from) }

// layers lists the dense layers in the order in which they are saved.
func (n *Network) layers() []*dense {
	list := []*dense{n.tags, n.roles, n.query, n.labels}
	for _, l := range n.lstms {
		list = append(list, l.input, l.recurrent[0], l.recurrent[1])
	}
	return list
}

// part is the columns of the nth part of a matrix whose parts are Width wide.
func part(m matrix.Matrix, n int) matrix.Matrix { return m.Columns(n*Width, (n+1)*Width) }
