package network

import "treegraft/internal/nn/matrix"

// Raw text teaches the atoms and the first LSTM. The task is to guess the Class of each word from what
// the two directions have read just before they reach it. Words that behave alike come to look alike,
// which is what word clusters did for linear parsers. The layer that guesses is not kept in the model.

// LearnText takes one step on sentences of which only the forms count.
func (t *Trainer) LearnText(sentences []Sentence, rate float32) Loss {
	if t.guesser == nil {
		t.guesser = newDense(contextWidth, Classes)
		t.guesser.prepare()
	}
	t.start(sentences)
	t.guesses.Resize(t.batch.end(), Classes)
	t.eachShard(t.guess)
	t.learn(t.textLessons(nil), t.adam(rate))
	return t.total()
}

func (t *Trainer) guess(w *worker, s shard) {
	first, trace := t.net.lstms[0], &t.traces[0]
	t.embedWithVectors(w, s)
	first.forward(w, s, trace, t.inputs[0])
	t.guesser.apply(&w.Multiplier, s.rows(t.guesses), s.rows(trace.previous))
	for _, sentence := range s {
		for i, word := range sentence.words {
			t.losses[sentence.index].choice(t.guesses.Row(sentence.first+i), Classes, int(word.Class))
		}
	}

	t.guesser.back(&w.Multiplier, s.rows(t.ofInput), s.rows(t.guesses))
	s.rows(t.ofContext).Clear()
	for d := range directions {
		ofPrevious, ofOutput := part(t.ofInput, d), part(t.ofContext, d)
		for _, sentence := range s {
			for step := 1; step < len(sentence.words); step++ {
				copy(ofOutput.Row(sentence.at(d, step-1)), ofPrevious.Row(sentence.at(d, step)))
			}
		}
	}
	first.back(w, s, trace, t.ofWords, t.ofContext)
	t.noise.drop(0, s, t.ofWords, t.ofWords)
}

func (t *Trainer) textLessons(list []lesson) []lesson {
	list = t.guesser.lessons(list, t.traces[0].previous, t.guesses)
	return t.net.lstms[0].lessons(list, &t.traces[0], t.inputs[0])
}

// Ready-made vectors stay as they are in training, and a layer learns to turn them into part of a word's vector.
// So what it learns holds for words that are in no tree. Adopt then makes each an ordinary atom.

// embedWithVectors is embed, after the ready-made vectors if there are any.
func (t *Trainer) embedWithVectors(w *worker, s shard) {
	if t.adapter == nil {
		s.rows(t.inputs[0]).Clear()
	} else {
		s.rows(t.vectors).Clear()
		for row, word := range s.words() {
			if t.noise.keeps(vectorSlot, row) {
				copy(t.vectors.Row(row), word.Vector)
			}
		}
		w.Mul(s.rows(t.inputs[0]), matrix.Matrix{}, s.rows(t.vectors), t.adapter.forward)
	}
	t.embed(s)
}

// Adopt adds to an atom of n, a copy of the network, what a ready-made vector has contributed in training.
func (t *Trainer) Adopt(n *Network, atom int32, vector []float32) {
	t.vectors.Resize(1, t.adapter.in)
	t.vectors.Clear()
	copy(t.vectors.Row(0), vector)
	row := n.atoms.Slice(int(atom), int(atom)+1)
	t.workers[0].Mul(row, row, t.vectors, t.adapter.forward)
}
