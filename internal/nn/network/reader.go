package network

import "treegraft/internal/nn/matrix"

// A Reader applies a network to batches of sentences, on one goroutine.
// What it returns is valid until its next call of the same method, or of Read.
type Reader struct {
	// Sharpness multiplies all scores. Under 1 it makes the probabilities less sure.
	Sharpness float32

	pass   *pass
	worker worker
	spans  []span // in the caller's order
}

// NewReader returns a reader with its own scratch space.
func (n *Network) NewReader() *Reader { return &Reader{Sharpness: 1, pass: newPass(n)} }

// Read takes in a batch of at least one sentence.
func (r *Reader) Read(sentences []Sentence) {
	p := r.pass
	p.start(sentences)
	r.spans = append(r.spans[:0], p.batch...)
	for _, s := range p.batch {
		r.spans[s.index] = s
	}
	p.inputs[0].Clear()
	p.embed(p.batch)
	p.encode(&r.worker, p.batch)
	r.normalize(p.tags, p.net.Tags)
}

func (r *Reader) normalize(scores matrix.Matrix, n int) {
	for i := range scores.Rows {
		matrix.Scale(scores.Row(i), scores.Row(i), r.Sharpness)
		matrix.Softmax(scores.Row(i), max(n, 1))
	}
}

// Tags has a row for each word of a sentence, with the probability of each tag.
func (r *Reader) Tags(sentence int) matrix.Matrix {
	return r.spans[sentence].rows(r.pass.tags).Columns(0, r.pass.net.Tags)
}

// Heads has a row for each word of a sentence, with the probability of each head in its Column.
func (r *Reader) Heads(sentence int) matrix.Matrix {
	s := r.spans[sentence]
	scores := r.pass.scoreHeads(&r.worker, s)
	r.normalize(scores, len(s.words))
	return scores.Columns(0, len(s.words))
}

// Label scores the labels of the whole batch, once the caller has set every word's Head.
func (r *Reader) Label() {
	r.pass.scoreLabels(&r.worker, r.pass.batch)
	r.normalize(r.pass.labels, r.pass.net.Labels)
}

// Labels has a row for each word of a sentence, with the probability of each label. It follows Label.
func (r *Reader) Labels(sentence int) matrix.Matrix {
	return r.spans[sentence].rows(r.pass.labels).Columns(0, r.pass.net.Labels)
}
