// Package neural is fnet: one network that gives tags, lemmas, features and a labelled tree from word forms alone.
//
// It learns from whatever is known. Each known tag, head, label, lemma and set of features adds a term to the loss,
// and an unknown one adds none, so fragments need no special rule. This package turns sentences into the network's
// numbers and its probabilities into trees; docs/fnet.md describes the network itself.
package neural

import (
	"maps"
	"slices"

	"treegraft/internal/model"
	"treegraft/internal/nn/matrix"
	"treegraft/internal/nn/network"
	"treegraft/internal/syntax/morphology"
)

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
	morphology              morphology.Model
	teacher                 *teacher // nil if the model reads no encoder
	usesTags, delexicalized bool
	// sharpness multiplies the scores, so that probabilities match how often the model is right.
	sharpness float32
	// spelling is the format whose spelling of words the atoms are made from. Fine-tuning does not change it.
	spelling int
	trained  []model.Training
}

// UsesTags reports whether the model takes the given tags as an input.
func (m *Model) UsesTags() bool { return m.usesTags }

// Tags lists the tags that the model knows.
func (m *Model) Tags() []string { return slices.Clone(m.tags.list) }

// Labels lists the labels that the model knows.
func (m *Model) Labels() []string { return slices.Clone(m.labels.list) }

// HasVocabulary reports whether the model has learnt the words of one language by their spelling.
// A teacher or a delexicalized model has not.
func (m *Model) HasVocabulary() bool { return !m.delexicalized && m.teacher == nil }

// Knows reports whether the model has a vector for the whole of a form.
func (m *Model) Knows(form string) bool {
	word := wordAtoms{version: m.spelling}
	word.set(form)
	_, known := m.vocabulary.rows[word.spelt[0]]
	return known
}

// Kernel names the instruction set that all models compute with.
func Kernel() string { return matrix.Kernel() }

// UseKernel chooses an instruction set in place of the fastest. Call it before any model is loaded or trained.
func UseKernel(name string) error { return matrix.Use(name) }

// shape is that of a network with an output for all that the model knows.
func (m *Model) shape(w network.Widths) network.Shape {
	shape := network.Shape{Widths: w, Atoms: len(m.vocabulary.atoms), Tags: len(m.tags.list), Labels: len(m.labels.list)}
	shape.Features, shape.Rules = m.morphology.Outputs()
	return shape
}

func (m *Model) clone() *Model {
	cloneNames := func(n names) names { return names{slices.Clone(n.list), maps.Clone(n.numbers)} }
	c := *m
	c.net = m.net.Clone()
	c.vocabulary = vocabulary{maps.Clone(m.vocabulary.rows), slices.Clone(m.vocabulary.atoms)}
	c.tags, c.labels, c.places = cloneNames(m.tags), cloneNames(m.labels), slices.Clone(m.places)
	c.morphology = m.morphology.Clone()
	if m.teacher != nil {
		c.teacher = new(*m.teacher)
	}
	return &c
}
