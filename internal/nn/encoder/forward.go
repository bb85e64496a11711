package encoder

import (
	"treegraft/internal/nn/matrix"
	"treegraft/internal/nn/pieces"
)

// embeddings turn a piece at a position into the first layer's input.
type embeddings struct {
	// pieces is two thirds of XLM-RoBERTa, and stays on the disk. A row is read whenever it is needed.
	pieces tensor
	// positions has the vector of the first segment added in, since a sentence is never the second of a pair.
	positions matrix.Matrix
	norm      matrix.Norm
}

// A layer is one block of the transformer (Vaswani and others 2017, section 3.1).
type layer struct {
	// project gives the queries, the keys and the values, side by side. The queries come divided by √(a head's width).
	project, merge             dense
	expand, contract           dense
	attentionNorm, forwardNorm matrix.Norm
}

type dense struct {
	weights  *matrix.Frozen
	bias     []float32
	centring *centring // may be nil
}

// A pass runs the encoder over a batch of sequences. They lie end to end with no padding, a row for each piece.
// Only attention looks beyond one row, and never beyond one sequence, so a sequence's result is the same in any batch.
type pass struct {
	*Encoder
	sequences  []span
	multiplier matrix.Multiplier
	// x is the state of each piece, change what a sublayer adds to it, and sum the total of the layers that are pooled.
	x, change, sum            matrix.Matrix
	projected, context, inner matrix.Matrix
	keys, scores              matrix.Matrix
	raw                       []byte
	// observe, if it is set, is shown the input of each dense layer.
	observe func(d dense, in matrix.Matrix)
}

// A span is the rows of one sequence.
type span struct{ from, to int }

// forward leaves in sum, for each piece, the sum of its states after the pooled layers.
func (p *pass) forward(ids []pieces.ID, sequences []span) error {
	p.sequences = sequences
	if err := p.embed(ids); err != nil {
		return err
	}
	p.sum.Resize(p.x.Rows, p.x.Cols)
	p.sum.Clear()
	for i, l := range p.layers {
		// Each piece gathers from the others of its sequence.
		p.apply(l.project, &p.projected, p.x)
		p.context.Resize(p.x.Rows, p.config.paddedHeads())
		for _, s := range sequences {
			p.attend(p.context.Slice(s.from, s.to), p.projected.Slice(s.from, s.to))
		}
		p.apply(l.merge, &p.change, p.context)
		p.addAndNormalize(l.attentionNorm)

		// Then each passes alone through a wide hidden layer.
		p.apply(l.expand, &p.inner, p.x)
		for row := range p.inner.Rows {
			matrix.GELU(p.inner.Row(row))
		}
		p.apply(l.contract, &p.change, p.inner)
		p.addAndNormalize(l.forwardNorm)

		if i >= len(p.layers)-p.pooled {
			for row := range p.x.Rows {
				matrix.Add(p.sum.Row(row), p.sum.Row(row), p.x.Row(row))
			}
		}
	}
	return nil
}

// embed sets x to the normalized sum of each piece's vector and its position's.
func (p *pass) embed(ids []pieces.ID) error {
	p.x.Resize(len(ids), padded(p.config.Width))
	p.change.Resize(p.x.Rows, p.x.Cols)
	p.x.Clear()
	for _, s := range p.sequences {
		for row := s.from; row < s.to; row++ {
			if err := p.embeddings.pieces.readRows(p.x.Slice(row, row+1), int(ids[row]), &p.raw); err != nil {
				return err
			}
			copy(p.change.Row(row), p.embeddings.positions.Row(row-s.from))
		}
	}
	p.addAndNormalize(p.embeddings.norm)
	return nil
}

// attend sets the context of one sequence to softmax(queries · keysᵀ) · values, for each head.
func (p *pass) attend(context, projected matrix.Matrix) {
	n, width, headWidth := context.Rows, context.Cols, p.config.paddedHead()
	queries := projected.Columns(0, width)
	keys := projected.Columns(width, 2*width)
	values := projected.Columns(2*width, 3*width)

	// The columns past n hold whatever was there before. Softmax pays no heed to the scores that come of them.
	p.scores.Resize(n, matrix.RoundUp(n, matrix.Lanes))
	p.keys.Resize(headWidth, p.scores.Cols)
	for head := range p.config.Heads {
		from, to := head*headWidth, (head+1)*headWidth
		matrix.Transpose(p.keys, keys.Columns(from, to))
		matrix.Mul(p.scores, queries.Columns(from, to), p.keys)
		for row := range n {
			matrix.Softmax(p.scores.Row(row), n)
		}
		matrix.Mul(context.Columns(from, to), p.scores.Columns(0, n), values.Columns(from, to))
	}
	context.Columns(p.config.Heads*headWidth, width).Clear()
}

// apply sets out to in times a dense layer's weights, plus its bias.
func (p *pass) apply(d dense, out *matrix.Matrix, in matrix.Matrix) {
	out.Resize(in.Rows, len(d.bias))
	if p.observe != nil {
		p.observe(d, in)
	}
	if d.centring != nil {
		d.centring.apply(p, d, *out, in)
		return
	}
	p.multiplier.MulFrozen(*out, d.bias, in, d.weights)
}

// addAndNormalize sets x to norm(x + change), and spoils change.
func (p *pass) addAndNormalize(norm matrix.Norm) {
	for row := range p.x.Rows {
		x, change := p.x.Row(row), p.change.Row(row)
		matrix.Add(x, x, change)
		norm.Apply(x, change)
	}
}
