package network

import "treegraft/internal/nn/matrix"

// The labelLayer scores the labels of each word's arc to its Head, with one hidden layer over the two words.
type labelLayer struct {
	*pass
	roles   *roleLayer
	weights *dense
	arcs    signal
	// scores are replaced by their gradient in back.
	scores matrix.Matrix
}

func newLabelLayer(p *pass, roles *roleLayer) *labelLayer {
	return &labelLayer{pass: p, roles: roles, weights: p.net.denses[labelsName]}
}

func (l *labelLayer) resize(words int) {
	l.arcs.resize(words, l.weights.in, l.training())
	l.scores.Resize(words, l.weights.out)
}

// join sets arc to the hidden vector for two words of a sentence. They are IDs from 1; the root adds nothing.
func (l *labelLayer) join(arc []float32, s span, dependent, head int) {
	width, roles := l.net.Role, &l.roles.output.value
	copy(arc, roles.Row(s.first + dependent - 1)[asLabelledDependent*width:])
	if head > 0 {
		matrix.Add(arc, arc, roles.Row(s.first + head - 1)[asLabelledHead*width:])
	}
	matrix.Rectify(arc, arc)
}

func (l *labelLayer) forward(w *worker, s shard) {
	for _, sentence := range s {
		for i, word := range sentence.words {
			l.join(l.arcs.value.Row(sentence.first+i), sentence, i+1, int(word.Head))
		}
	}
	l.noise.drop(arcsSite(l.net), s, l.arcs.value, l.arcs.value)
	l.weights.apply(w, s.rows(l.scores), s.rows(l.arcs.value))
}

func (l *labelLayer) back(w *worker, s shard) {
	for _, sentence := range s {
		for i, word := range sentence.words {
			scores := l.scores.Row(sentence.first + i)
			l.losses[sentence.index].choiceOrChances(scores, l.net.Labels, int(word.Label), word.alternatives().Labels)
		}
	}
	l.weights.back(w, s.rows(l.arcs.gradient), s.rows(l.scores))
	l.noise.drop(arcsSite(l.net), s, l.arcs.gradient, l.arcs.gradient)

	ofDependents, ofHeads := l.roles.role(asLabelledDependent).gradient, l.roles.role(asLabelledHead).gradient
	s.rows(ofHeads).Clear()
	for _, sentence := range s {
		for i, word := range sentence.words {
			row := sentence.first + i
			ofArc := l.arcs.gradient.Row(row)
			matrix.RectifyBack(ofArc, l.arcs.value.Row(row))
			copy(ofDependents.Row(row), ofArc)
			if word.Head > 0 {
				ofHead := ofHeads.Row(sentence.first + int(word.Head) - 1)
				matrix.Add(ofHead, ofHead, ofArc)
			}
		}
	}
}

func (l *labelLayer) lessons(list []lesson) []lesson {
	return l.weights.lessons(list, usualPace, l.arcs.value, l.scores)
}
