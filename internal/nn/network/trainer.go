package network

import (
	"math/rand/v2"
	"slices"

	"treegraft/internal/nn/matrix"
	"treegraft/lib/stream"
)

// Settings say how a Trainer learns.
type Settings struct {
	Jobs int
	// Dropout and AtomDropout are the shares of units and of atoms that each step leaves out.
	// A vector that was made elsewhere counts as one atom.
	Dropout, AtomDropout float32
	// Decay shrinks the weights at each step by this times the rate.
	Decay float32
	// LooseDiscount is taken off the score of a loose word as a head; see discountLoose.
	LooseDiscount float32
	// VectorWidth is the length of the forms' ready-made vectors, or 0.
	VectorWidth int
	// MorphologyWeight multiplies the loss for features and lemmas, and so their pull on the layers
	// that all share. MorphologySpeed multiplies the rate at which their own weights learn.
	MorphologyWeight, MorphologySpeed float32
}

// A Trainer changes a network, one batch at a step. A step has two halves, each on all cores.
// First the sentences are divided, and the gradient is taken through the network. Then the
// weights are divided, and each piece sums its gradient over the whole batch and is updated.
// No sum is ever split between cores, so the result does not depend on their number.
type Trainer struct {
	pass    *pass
	stack   stack
	workers []worker
	steps   int
	rng     *rand.Rand
	// These are the layers that each kind of batch goes through.
	forTrees, forText, forMasked []layer
	readyMade                    *projection
}

// NewTrainer prepares a network for training. Encoded may be nil if the network reads no encoder.
func NewTrainer(n *Network, s Settings, encoded Encoded, rng *rand.Rand) *Trainer {
	s.Jobs = max(s.Jobs, 1)
	p := &pass{net: n, Settings: s, noise: newNoise(n.Widths, s.Dropout, s.AtomDropout, rng)}
	for _, d := range n.denses {
		d.prepare()
	}
	for _, table := range n.tables {
		table.prepare()
	}
	t := &Trainer{pass: p, stack: newStack(p, encoded), workers: make([]worker, s.Jobs), rng: rng}
	t.forTrees = t.stack.list()
	if s.VectorWidth > 0 {
		t.readyMade = newReadyMadeInput(p)
		t.stack.words.inputs = slices.Insert(t.stack.words.inputs, 0, input(t.readyMade))
	}
	return t
}

// Learn takes one step on whatever is known of the sentences.
func (t *Trainer) Learn(sentences []Sentence, rate float32) Loss {
	return t.step(t.forTrees, sentences, rate)
}

// LearnText takes one step on sentences of which only the forms count.
func (t *Trainer) LearnText(sentences []Sentence, rate float32) Loss {
	if t.forText == nil {
		t.forText = []layer{t.stack.words, newGuessLayer(t.pass, t.stack.context.lstms[0], t.rng)}
	}
	return t.step(t.forText, sentences, rate)
}

// LearnMasked takes one step on guessing some words of the sentences from the others. It changes no sentence.
func (t *Trainer) LearnMasked(sentences []Sentence, rate float32) Loss {
	if t.forMasked == nil {
		t.forMasked = []layer{t.stack.words, t.stack.context, newMaskLayer(t.pass)}
	}
	return t.step(t.forMasked, maskSome(sentences, t.rng), rate)
}

func (t *Trainer) step(layers []layer, sentences []Sentence, rate float32) Loss {
	t.steps++
	t.pass.noise.step++
	loss := t.propagate(layers, sentences)
	t.learn(layers, newAdam(rate, t.pass.Decay, t.steps))
	return loss
}

// propagate is the first half of a step: up through the layers, and back down.
func (t *Trainer) propagate(layers []layer, sentences []Sentence) (sum Loss) {
	p := t.pass
	p.start(sentences, layers)
	p.losses = append(p.losses[:0], make([]Loss, len(sentences))...)
	shards := p.batch.divide(len(t.workers))
	stream.Each(len(t.workers), len(shards), func(worker, i int) {
		w, s := &t.workers[worker], shards[i]
		for _, l := range layers {
			l.forward(w, s)
		}
		s.rows(p.top.gradient).Clear()
		for _, l := range slices.Backward(layers) {
			l.back(w, s)
		}
	})
	for _, loss := range p.losses {
		sum.Add(loss)
	}
	return sum
}

// learn is the second half of a step. The lowest layers have the longest lessons, and start first.
func (t *Trainer) learn(layers []layer, o optimizer) {
	var lessons []lesson
	for _, l := range layers {
		lessons = l.lessons(lessons)
	}
	stream.Each(len(t.workers), len(lessons), func(worker, i int) { lessons[i].learn(&t.workers[worker], o) })
}

// Adopt adds to an atom of n, a copy of the network, what a ready-made vector has contributed in training.
// The model then needs neither the vectors nor their projection.
func (t *Trainer) Adopt(n *Network, atom int32, vector []float32) {
	given := &t.readyMade.given
	given.Resize(1, t.readyMade.weights.in)
	given.Clear()
	copy(given.Row(0), vector)
	row := matrix.Matrix{Rows: 1, Cols: n.Word, Stride: n.Word, Data: n.tables[atomsName].row(atom)}
	t.workers[0].Mul(row, row, *given, t.readyMade.weights.forward)
}
