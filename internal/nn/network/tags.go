package network

import "treegraft/internal/nn/matrix"

// The tagLayer scores each word's tags, from its context and its own vector.
type tagLayer struct {
	*pass
	weights *dense
	// scores are replaced by their gradient in back.
	scores matrix.Matrix
}

func newTagLayer(p *pass) *tagLayer { return &tagLayer{pass: p, weights: p.net.denses[tagsName]} }

func (l *tagLayer) resize(words int) { l.scores.Resize(words, l.weights.out) }

func (l *tagLayer) forward(w *worker, s shard) {
	l.weights.apply(w, s.rows(l.scores), s.rows(l.top.value))
}

func (l *tagLayer) back(w *worker, s shard) {
	for _, sentence := range s {
		for i, word := range sentence.words {
			scores := l.scores.Row(sentence.first + i)
			l.losses[sentence.index].choiceOrChances(scores, l.net.Tags, int(word.Tag), word.alternatives().Tags)
		}
	}
	l.weights.addBack(w, s.rows(l.top.gradient), s.rows(l.scores))
}

func (l *tagLayer) lessons(list []lesson) []lesson {
	return l.weights.lessons(list, usualPace, l.top.value, l.scores)
}
