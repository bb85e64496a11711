// Package neural is fnet: one network that tags, attaches and labels from word forms alone.
//
// It learns from whatever is known. Each known tag, head and label adds a term to the loss, and an unknown
// one adds none, so fragments need no special rule. This package turns sentences into the network's
// numbers and its probabilities into trees; docs/fnet.md describes the network itself.
package neural

import (
	"io"
	"maps"
	"slices"

	"treegraft/internal/model"
	"treegraft/internal/nn/matrix"
	"treegraft/internal/nn/network"
)

const kind = "fnet"

// oldestSpelling is the format that fnet began with.
const oldestSpelling = 2

// A place is where a label has been seen: on a root, under another word, or both.
type place uint8

const (
	onRoot place = 1 << iota
	underWord
)

func placeOf(head int) place {
	if head == 0 {
		return onRoot
	}
	return underWord
}

// A Model is a trained network with its vocabulary. Any number of Parsers may share it.
type Model struct {
	// Summary says what a model just trained has learnt from. It is not saved.
	Summary string

	net                     *network.Network
	vocabulary              vocabulary
	tags, labels            names
	places                  []place // by label
	usesTags, delexicalized bool
	// sharpness multiplies the scores, so that probabilities match how often the model is right.
	sharpness float32
	// spelling is the format whose spelling of words the atoms are made from. Fine-tuning does not change it.
	spelling int
}

// UsesTags reports whether the model takes the given tags as an input.
func (m *Model) UsesTags() bool { return m.usesTags }

// Kernel names the instruction set that all models compute with.
func Kernel() string { return matrix.Kernel() }

// UseKernel chooses an instruction set in place of the fastest. Call it before any model is loaded or trained.
func UseKernel(name string) error { return matrix.Use(name) }

func (m *Model) shape() network.Shape {
	return network.Shape{Atoms: len(m.vocabulary.atoms), Tags: len(m.tags.list), Labels: len(m.labels.list)}
}

func (m *Model) clone() *Model {
	cloneNames := func(n names) names { return names{slices.Clone(n.list), maps.Clone(n.numbers)} }
	c := *m
	c.net = m.net.Clone()
	c.vocabulary = vocabulary{maps.Clone(m.vocabulary.rows), slices.Clone(m.vocabulary.atoms)}
	c.tags, c.labels, c.places = cloneNames(m.tags), cloneNames(m.labels), slices.Clone(m.places)
	return &c
}

// Save writes the model.
func (m *Model) Save(w io.Writer) error {
	return model.Write(w, kind, func(e *model.Encoder) {
		e.Int(m.spelling)
		e.Bool(m.usesTags)
		e.Bool(m.delexicalized)
		e.Float(m.sharpness)
		e.Strings(m.tags.list)
		e.Strings(m.labels.list)
		for _, p := range m.places {
			e.Int(int(p))
		}
		e.Int(len(m.vocabulary.atoms))
		for _, a := range m.vocabulary.atoms {
			e.Uint32(uint32(a))
			e.Uint32(uint32(a >> 32))
		}
		m.net.Encode(e)
	})
}

// Load reads a model.
func Load(r io.Reader) (*Model, error) {
	m := new(Model)
	if err := model.Read(r, kind, m.decode); err != nil {
		return nil, err
	}
	return m, nil
}

func (m *Model) decode(d *model.Decoder) {
	m.spelling = oldestSpelling
	if d.Version() > oldestSpelling {
		m.spelling = d.Int(d.Version())
		d.Require(m.spelling >= oldestSpelling)
	}
	m.usesTags = d.Bool()
	m.delexicalized = d.Bool()
	m.sharpness = d.Float()
	for _, n := range []*names{&m.tags, &m.labels} {
		list := d.Strings()
		for _, name := range list {
			n.number(name)
		}
		d.Require(len(n.list) == len(list) && len(list) <= maxNames)
	}
	for range m.labels.list {
		m.places = append(m.places, place(d.Int(int(onRoot|underWord))))
	}
	// An atom takes eight bytes here, and a byte for each of its weights later.
	atoms := d.Count(8 + network.Width)
	m.vocabulary.rows = make(map[atom]int32, atoms)
	for range atoms {
		low, high := d.Uint32(), d.Uint32()
		m.vocabulary.add(atom(low) | atom(high)<<32)
	}
	if d.Require(len(m.vocabulary.atoms) == atoms) {
		m.net = network.Decode(d, m.shape())
	}
}
