package network

import "treegraft/internal/nn/matrix"

// A Reader applies a network to batches of sentences, on one goroutine. A sentence is named by its index in the batch,
// and a word by its ID from 1. What a method returns is valid until the next call of the same method, or of Read.
type Reader struct {
	// Sharpness multiplies the scores of tags, heads and labels. Under 1 it makes the probabilities less sure.
	Sharpness float32

	pass   *pass
	stack  stack
	layers []layer
	worker worker
	spans  []span // in the caller's order
	// arc and arcLabels have one row, for ArcLabels.
	arc, arcLabels matrix.Matrix
}

// NewReader returns a reader with its own scratch space. Encoded may be nil if the network reads no encoder.
func (n *Network) NewReader(encoded Encoded) *Reader {
	p := &pass{net: n}
	s := newStack(p, encoded)
	return &Reader{Sharpness: 1, pass: p, stack: s, layers: s.list()}
}

// Read takes in a batch of at least one sentence, and scores all that does not depend on a choice of head.
func (r *Reader) Read(sentences []Sentence) {
	p := r.pass
	p.start(sentences, r.layers)
	r.spans = append(r.spans[:0], p.batch...)
	for _, s := range p.batch {
		r.spans[s.index] = s
	}
	for _, l := range r.layers {
		if l != r.stack.labels {
			l.forward(&r.worker, p.batch)
		}
	}
	r.normalize(r.stack.tags.scores, p.net.Tags)
}

func (r *Reader) normalize(scores matrix.Matrix, n int) {
	for i := range scores.Rows {
		matrix.Scale(scores.Row(i), scores.Row(i), r.Sharpness)
		matrix.Softmax(scores.Row(i), max(n, 1))
	}
}

// Tags has a row for each word of a sentence, with the probability of each tag.
func (r *Reader) Tags(sentence int) matrix.Matrix {
	return r.spans[sentence].rows(r.stack.tags.scores).Columns(0, r.pass.net.Tags)
}

// Heads has a row for each word of a sentence, with the probability of each head in its Column.
func (r *Reader) Heads(sentence int) matrix.Matrix {
	s := r.spans[sentence]
	scores := r.stack.heads.score(&r.worker, s)
	r.normalize(scores, len(s.words))
	return scores.Columns(0, len(s.words))
}

// Label scores the labels of the whole batch, once the caller has set every word's Head.
func (r *Reader) Label() {
	r.stack.labels.forward(&r.worker, r.pass.batch)
	r.normalize(r.stack.labels.scores, r.pass.net.Labels)
}

// Labels has a row for each word of a sentence, with the probability of each label. It follows Label.
func (r *Reader) Labels(sentence int) matrix.Matrix {
	return r.spans[sentence].rows(r.stack.labels.scores).Columns(0, r.pass.net.Labels)
}

// ArcLabels has the probability of each label for any one arc. The root is head 0.
func (r *Reader) ArcLabels(sentence, dependent, head int) []float32 {
	l, labels := r.stack.labels, r.pass.net.Labels
	r.arc.Resize(1, l.weights.in)
	r.arcLabels.Resize(1, l.weights.out)
	l.join(r.arc.Row(0), r.spans[sentence], dependent, head)
	l.weights.apply(&r.worker, r.arcLabels, r.arc)
	r.normalize(r.arcLabels, labels)
	return r.arcLabels.Row(0)[:labels]
}

// Features has a word's score for each value in Shape.Features: the logarithm of its odds against being without the
// feature. The result lasts until the next Read, and is empty if the network has no features.
func (r *Reader) Features(sentence, word int) []float32 {
	if r.stack.features == nil {
		return nil
	}
	return r.stack.features.scores.Row(r.spans[sentence].first + word - 1)[:len(r.pass.net.Features)]
}

// Rule scores a rule for a word's lemma. The scores of rivals differ as the logarithms of their probabilities do.
func (r *Reader) Rule(sentence, word int, rule int32) float32 {
	return r.stack.lemmas.score(&r.worker, r.spans[sentence].first+word-1, rule)
}
