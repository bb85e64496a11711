package encoder

import (
	"slices"

	"treegraft/internal/nn/matrix"
	"treegraft/internal/nn/pieces"
)

// A centring lessens the rounding error of a dense layer's integer product.
//
// A few dimensions of a state are large whatever the text: one of XLM-RoBERTa's stays near −18, where most are
// within ±1. They use up the range of their blocks, and magnify the error of their weights. But W·x + b is also
// W·(x − m) + (W·m + b), for any m. With m the usual value of x, little is left to round, and the new bias is exact.
//
// The piece that starts a sentence needs an m of its own. Its state is unlike any other, much the same in every
// sentence, and worth the trouble, since all the other pieces attend to it.
type centring struct {
	// usual is m for the pieces after the first, and is nil where they are not centred. W·usual is in the layer's bias.
	usual []float32
	// start is what the first piece's m has beyond that, and startBias is W·start.
	start, startBias []float32
}

// apply is p.multiplier.MulFrozen, with the input moved to its centre meanwhile.
func (c *centring) apply(p *pass, d dense, out, in matrix.Matrix) {
	c.move(in, p.sequences, -1)
	p.multiplier.MulFrozen(out, d.bias, in, d.weights)
	c.move(in, p.sequences, 1)
	for _, s := range p.sequences {
		matrix.Add(out.Row(s.from), out.Row(s.from), c.startBias)
	}
}

func (c *centring) move(in matrix.Matrix, sequences []span, direction float32) {
	for row := 0; c.usual != nil && row < in.Rows; row++ {
		matrix.AddScaled(in.Row(row), c.usual, direction)
	}
	for _, s := range sequences {
		matrix.AddScaled(in.Row(s.from), c.start, direction)
	}
}

// centre gives the layers their centrings. It measures them on one made-up sentence, so they depend on the encoder
// alone, and on no language.
func (e *Encoder) centre(o Options) error {
	inputs := map[*matrix.Frozen]*centring{}
	p := pass{Encoder: e}
	p.observe = func(d dense, in matrix.Matrix) {
		inputs[d.weights] = &centring{usual: meanRow(in.Slice(1, in.Rows-1)), start: slices.Clone(in.Row(0))}
	}
	ids := e.sampleSentence()
	if err := p.forward(ids, []span{{0, len(ids)}}); err != nil {
		return err
	}
	return e.eachLayer(o, func(l *loader, i int) {
		target, prefix := &e.layers[i], layerPrefix(i)
		set := func(d *dense, read func(prefix string) (matrix.Matrix, []float32)) {
			weights, _ := read(prefix)
			d.setCentring(inputs[d.weights], weights)
		}
		inputs[target.contract.weights].usual = nil // the hidden layer is mostly zeros, which are best left so
		set(&target.project, l.projection)
		set(&target.expand, l.expansion)
		set(&target.contract, l.contraction)
	})
}

// sampleSentence has pieces from all over the vocabulary, between the start and the end.
func (e *Encoder) sampleSentence() []pieces.ID {
	n := min(40, e.config.window())
	ids := []pieces.ID{e.tokenizer.Start}
	for i := range n {
		ids = append(ids, pieces.ID((i+1)*e.tokenizer.Size()/(n+1)))
	}
	return append(ids, e.tokenizer.End)
}

func meanRow(m matrix.Matrix) []float32 {
	mean := matrix.Vector(m.Cols)
	for i := range m.Rows {
		matrix.AddScaled(mean, m.Row(i), 1/float32(m.Rows))
	}
	return mean
}

// setCentring takes the two centres as they were measured, and the layer's weights before they were rounded.
func (d *dense) setCentring(c *centring, weights matrix.Matrix) {
	if c.usual != nil {
		matrix.AddScaled(c.start, c.usual, -1)
		matrix.Add(d.bias, d.bias, timesVector(weights, c.usual))
	}
	c.startBias = timesVector(weights, c.start)
	d.centring = c
}

// timesVector returns m·v. The kernels want a whole vector's worth of columns, of which the first is used.
func timesVector(m matrix.Matrix, v []float32) []float32 {
	column, product := matrix.New(len(v), matrix.Lanes), matrix.New(m.Rows, matrix.Lanes)
	for i, x := range v {
		column.Row(i)[0] = x
	}
	matrix.Mul(product, m, column)
	result := make([]float32, m.Rows)
	for i := range result {
		result[i] = product.Row(i)[0]
	}
	return result
}
