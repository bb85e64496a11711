package network

import "treegraft/internal/nn/matrix"

// Classes is the number of kinds of word that learning from raw text tells apart.
const Classes = 512

// The guessLayer lets raw text teach the atoms and the first LSTM. The task is to guess the Class of each word from
// what the two directions have read just before they reach it. Words that behave alike come to look alike,
// which is what word clusters did for linear parsers. The weights that guess are not kept in the model.
type guessLayer struct {
	*pass
	lstm    *biLSTM
	weights *dense
	// scores are replaced by their gradient in back.
	scores matrix.Matrix
	// These are gradients of the LSTM's outputs: in the rows of the words that they guess, and in their own.
	ofPrevious, ofOutput matrix.Matrix
}

func newGuessLayer(p *pass, first *biLSTM) *guessLayer {
	l := &guessLayer{pass: p, lstm: first, weights: newDense(p.net.context(), Classes)}
	l.weights.prepare()
	return l
}

func (l *guessLayer) resize(words int) {
	l.lstm.resize(words)
	l.scores.Resize(words, Classes)
	l.ofPrevious.Resize(words, l.net.context())
	l.ofOutput.Resize(words, l.net.context())
}

func (l *guessLayer) forward(w *worker, s shard) {
	l.lstm.forward(w, s, l.words().value)
	l.weights.apply(w, s.rows(l.scores), s.rows(l.lstm.trace.previous))
}

func (l *guessLayer) back(w *worker, s shard) {
	for _, sentence := range s {
		for i, word := range sentence.words {
			l.losses[sentence.index].choice(l.scores.Row(sentence.first+i), Classes, int(word.Class), smoothing)
		}
	}
	l.weights.back(w, s.rows(l.ofPrevious), s.rows(l.scores))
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
	list = l.weights.lessons(list, usualPace, l.lstm.trace.previous, l.scores)
	return l.lstm.lessons(list, l.words().value)
}
