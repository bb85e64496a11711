package network

import (
	"math/rand/v2"
	"slices"

	"treegraft/internal/nn/matrix"
)

// maskedShare is more than BERT's 15%, since a small text must give more to learn from in each pass.
const maskedShare = 0.25

// The maskLayer lets raw text teach all the LSTMs. Some words are masked, and the task is to guess the Class of each
// from the rest of its sentence (Devlin et al. 2019). The guessLayer cannot reach the upper LSTMs, since both
// directions of those have seen the word. The weights that guess are not kept in the model.
type maskLayer struct {
	*pass
	weights *dense
	// scores are replaced by their gradient in back.
	scores matrix.Matrix
}

func newMaskLayer(p *pass) *maskLayer {
	l := &maskLayer{pass: p, weights: newDense(p.net.context(), Classes)}
	l.weights.prepare()
	return l
}

// maskSome returns copies of the sentences in which some words have nothing left of their forms but the class.
func maskSome(sentences []Sentence, rng *rand.Rand) []Sentence {
	copies := make([]Sentence, len(sentences))
	for i, s := range sentences {
		copies[i] = slices.Clone(s)
		for j, word := range s {
			if rng.Float64() < maskedShare {
				copies[i][j].Form = &Form{Class: word.Class, masked: true}
			}
		}
	}
	return copies
}

func (l *maskLayer) resize(words int) { l.scores.Resize(words, Classes) }

func (l *maskLayer) forward(w *worker, s shard) {
	l.weights.apply(w, s.rows(l.scores), s.rows(l.contexts().value))
}

func (l *maskLayer) back(w *worker, s shard) {
	for _, sentence := range s {
		for i, word := range sentence.words {
			class := Unknown
			if word.masked {
				class = int(word.Class)
			}
			l.losses[sentence.index].choice(l.scores.Row(sentence.first+i), Classes, class, smoothing)
		}
	}
	l.weights.addBack(w, s.rows(l.contexts().gradient), s.rows(l.scores))
}

func (l *maskLayer) lessons(list []lesson) []lesson {
	return l.weights.lessons(list, usualPace, l.contexts().value, l.scores)
}
