package network

import (
	"math/rand/v2"

	"treegraft/internal/nn/matrix"
)

// Classes is the number of kinds of word that learning from raw text tells apart.
const Classes = 512

// gistWidth is that of the vector from which a word's class is guessed. Going through so narrow a
// vector takes under two fifths of the products that scoring the classes directly would, and teaches as well.
const gistWidth = 64

// The guessLayer lets raw text teach the atoms and the first LSTM. The task is to guess the Class of each word from
// what the two directions have read just before they reach it. Words that behave alike come to look alike,
// which is what word clusters did for linear parsers. The weights that guess are not kept in the model.
type guessLayer struct {
	*pass
	lstm *biLSTM
	// narrow makes the gist of what the LSTM has read, and weights score the classes from that.
	narrow, weights *dense
	gist            signal
	// scores are replaced by their gradient in back.
	scores matrix.Matrix
	// These are gradients of the LSTM's outputs: in the rows of the words that they guess, and in their own.
	ofPrevious, ofOutput matrix.Matrix
}

func newGuessLayer(p *pass, first *biLSTM, rng *rand.Rand) *guessLayer {
	l := &guessLayer{pass: p, lstm: first}
	l.narrow, l.weights = newDense(p.net.context(), gistWidth), newDense(gistWidth, Classes)
	l.narrow.randomize(rng) // if both started at zero, neither would ever have a gradient
	l.narrow.prepare()
	l.weights.prepare()
	return l
}

func (l *guessLayer) resize(words int) {
	l.lstm.resize(words)
	l.gist.resize(words, gistWidth, l.training())
	l.scores.Resize(words, Classes)
	l.ofPrevious.Resize(words, l.net.context())
	l.ofOutput.Resize(words, l.net.context())
}

func (l *guessLayer) forward(w *worker, s shard) {
	l.lstm.forward(w, s, l.words().value)
	l.narrow.apply(w, s.rows(l.gist.value), s.rows(l.lstm.trace.previous))
	l.weights.apply(w, s.rows(l.scores), s.rows(l.gist.value))
}

func (l *guessLayer) back(w *worker, s shard) {
	for _, sentence := range s {
		for i, word := range sentence.words {
			l.losses[sentence.index].choice(l.scores.Row(sentence.first+i), Classes, int(word.Class), smoothing)
		}
	}
	l.weights.back(w, s.rows(l.gist.gradient), s.rows(l.scores))
	l.narrow.back(w, s.rows(l.ofPrevious), s.rows(l.gist.gradient))
	s.rows(l.ofOutput).Clear()
	for d := range directions {
		ofPrevious, ofOutput := part(l.ofPrevious, d, l.net.State), part(l.ofOutput, d, l.net.State)
		for _, sentence := range s {
			for step := 1; step < len(sentence.words); step++ {
				copy(ofOutput.Row(sentence.at(d, step-1)), ofPrevious.Row(sentence.at(d, step)))
			}
		}
	}
	// Nothing else reads the words' vectors here, so their gradient can be set.
	l.lstm.back(w, s, l.words().gradient, l.ofOutput)
}

func (l *guessLayer) lessons(list []lesson) []lesson {
	list = l.weights.lessons(list, usualPace, l.gist.value, l.scores)
	list = l.narrow.lessons(list, usualPace, l.lstm.trace.previous, l.gist.gradient)
	return l.lstm.lessons(list, l.words().value)
}
