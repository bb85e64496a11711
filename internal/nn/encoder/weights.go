package encoder

import (
	"cmp"
	"fmt"
	"math"

	"treegraft/internal/nn/matrix"
	"treegraft/lib/stream"
)

// loadWeights reads all that the first layers need, but for the embeddings of the pieces.
func (e *Encoder) loadWeights(layers int, o Options) error {
	if layers < 1 || layers > e.Depth() {
		return fmt.Errorf("cannot use %d layers of %s, which has %d", layers, e.name, e.Depth())
	}
	if e.pooled < 1 || e.pooled > layers {
		return fmt.Errorf("cannot take the mean of %d layers out of %d", e.pooled, layers)
	}
	loaders := make([]loader, min(o.Jobs, layers))
	for i := range loaders {
		loaders[i] = loader{config: e.config, tensors: e.tensors, quantized: o.Precision == Fast}
	}
	e.embeddings = loaders[0].embeddings()
	e.layers = make([]layer, layers)
	stream.Each(len(loaders), layers, func(worker, i int) { e.layers[i] = loaders[worker].layer(layerPrefix(i)) })
	var err error
	for i := range loaders {
		err = cmp.Or(err, loaders[i].err)
	}
	return err
}

// A loader brings tensors into the padded form that the forward pass wants. It keeps the first error that it meets.
type loader struct {
	config
	tensors   *tensors
	quantized bool
	err       error

	multiplier matrix.Multiplier
	room       matrix.Matrix
	raw        []byte
}

// read fills the upper left of dst with a tensor, or as much of it from some row on as dst has rows for.
func (l *loader) read(dst matrix.Matrix, name string, first int) {
	t := l.tensors.byName[name]
	if len(t.Shape) > 1 {
		dst = dst.Slice(0, min(dst.Rows, t.Shape[0]-first))
	}
	if l.err == nil {
		l.err = t.readRows(dst, first, &l.raw)
	}
}

func (l *loader) vector(name string, width int) []float32 {
	v := matrix.New(1, width)
	l.read(v, name, 0)
	return v.Data
}

func (l *loader) norm(name string) matrix.Norm {
	width := padded(l.Width)
	gain, shift := l.vector(name+weight, width), l.vector(name+bias, width)
	return matrix.Norm{Width: l.Width, Gain: gain, Bias: shift, Epsilon: l.Epsilon}
}

func (l *loader) embeddings() embeddings {
	positions := matrix.New(l.window()+2, padded(l.Width))
	l.read(positions, positionEmbeddings+weight, l.firstPosition())
	segment := l.vector(segmentEmbeddings+weight, positions.Cols)
	for i := range positions.Rows {
		matrix.Add(positions.Row(i), positions.Row(i), segment)
	}
	return embeddings{pieces: l.tensors.byName[pieceEmbeddings+weight], positions: positions, norm: l.norm(embeddingsNorm)}
}

func (l *loader) layer(prefix string) layer {
	width, inner := padded(l.Width), padded(l.Inner)
	return layer{
		project:       l.projection(prefix),
		merge:         l.merger(prefix + mergeDense),
		attentionNorm: l.norm(prefix + attentionNorm),
		expand:        l.freeze(l.unfrozen(prefix+expandDense, width, inner)),
		contract:      l.freeze(l.unfrozen(prefix+contractDense, inner, width)),
		forwardNorm:   l.norm(prefix + forwardNorm),
	}
}

// unfrozen reads a dense layer. Its weights last until the next call.
func (l *loader) unfrozen(name string, in, out int) (weights matrix.Matrix, biases []float32) {
	l.room.Resize(out, in)
	clear(l.room.Data)
	l.read(l.room, name+weight, 0)
	return l.room, l.vector(name+bias, out)
}

func (l *loader) freeze(weights matrix.Matrix, biases []float32) dense {
	d := dense{weights: matrix.NewFrozen(weights.Cols, weights.Rows, l.quantized), bias: biases}
	l.setOutputs(d, 0, weights)
	return d
}

func (l *loader) setOutputs(d dense, first int, weights matrix.Matrix) {
	for row := 0; row < weights.Rows; row += matrix.PanelWidth {
		l.multiplier.SetOutputs(d.weights, first+row, weights.Slice(row, row+matrix.PanelWidth))
	}
}

// projection joins the layers for queries, keys and values into one.
func (l *loader) projection(prefix string) dense {
	in, out := padded(l.Width), l.paddedHeads()
	names := []string{queryDense, keyDense, valueDense}
	d := dense{weights: matrix.NewFrozen(in, len(names)*out, l.quantized)}
	for i, name := range names {
		weights, biases := l.unfrozen(prefix+name, in, out)
		if name == queryDense {
			factor := float32(1 / math.Sqrt(float64(l.headWidth())))
			matrix.Scale(weights.Data, weights.Data, factor)
			matrix.Scale(biases, biases, factor)
		}
		l.spreadHeads(weights.Data, weights.Stride)
		l.spreadHeads(biases, 1)
		l.setOutputs(d, i*out, weights)
		d.bias = append(d.bias, biases...)
	}
	return d
}

// merger reads the layer whose input is all the heads.
func (l *loader) merger(name string) dense {
	weights, biases := l.unfrozen(name, l.paddedHeads(), padded(l.Width))
	for row := range weights.Rows {
		l.spreadHeads(weights.Row(row), 1)
	}
	return l.freeze(weights, biases)
}

// spreadHeads moves the heads in v apart, so that each has its padding. One dimension of a head is unit floats.
func (l *loader) spreadHeads(v []float32, unit int) {
	size, room := l.headWidth()*unit, l.paddedHead()*unit
	for head := l.Heads - 1; head >= 0 && room > size; head-- {
		place := v[head*room:][:room]
		copy(place, v[head*size:][:size])
		clear(place[size:])
	}
}
