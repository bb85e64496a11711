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
	e.layers = make([]layer, layers)
	return e.eachLayer(o, func(l *loader, i int) {
		if i == 0 {
			e.embeddings = l.embeddings()
		}
		e.layers[i] = l.layer(layerPrefix(i))
	})
}

// eachLayer shares the layers in use among loaders that work side by side.
func (e *Encoder) eachLayer(o Options, load func(l *loader, i int)) error {
	loaders := make([]loader, min(o.Jobs, len(e.layers)))
	for i := range loaders {
		loaders[i] = loader{config: e.config, tensors: e.tensors, quantized: o.Precision == Fast}
	}
	stream.Each(len(loaders), len(e.layers), func(worker, i int) { load(&loaders[worker], i) })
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
	return layer{
		project:       l.freeze(l.projection(prefix)),
		merge:         l.freeze(l.merger(prefix)),
		attentionNorm: l.norm(prefix + attentionNorm),
		expand:        l.freeze(l.expansion(prefix)),
		contract:      l.freeze(l.contraction(prefix)),
		forwardNorm:   l.norm(prefix + forwardNorm),
	}
}

func (l *loader) freeze(weights matrix.Matrix, biases []float32) dense {
	d := dense{weights: matrix.NewFrozen(weights.Cols, weights.Rows, l.quantized), bias: biases}
	for row := 0; row < weights.Rows; row += matrix.PanelWidth {
		l.multiplier.SetOutputs(d.weights, row, weights.Slice(row, row+matrix.PanelWidth))
	}
	return d
}

// zeros returns room for the weights of a dense layer, which lasts until the next call.
func (l *loader) zeros(in, out int) matrix.Matrix {
	l.room.Resize(out, in)
	clear(l.room.Data)
	return l.room
}

// unfrozen reads a dense layer into the given room.
func (l *loader) unfrozen(name string, room matrix.Matrix) (weights matrix.Matrix, biases []float32) {
	l.read(room, name+weight, 0)
	return room, l.vector(name+bias, room.Rows)
}

func (l *loader) expansion(prefix string) (weights matrix.Matrix, biases []float32) {
	return l.unfrozen(prefix+expandDense, l.zeros(padded(l.Width), padded(l.Inner)))
}

func (l *loader) contraction(prefix string) (weights matrix.Matrix, biases []float32) {
	return l.unfrozen(prefix+contractDense, l.zeros(padded(l.Inner), padded(l.Width)))
}

// projection joins the layers for queries, keys and values into one.
func (l *loader) projection(prefix string) (weights matrix.Matrix, biases []float32) {
	names, out := []string{queryDense, keyDense, valueDense}, l.paddedHeads()
	weights = l.zeros(padded(l.Width), len(names)*out)
	for i, name := range names {
		part, partBiases := l.unfrozen(prefix+name, weights.Slice(i*out, (i+1)*out))
		values := part.Data[:out*part.Stride]
		if name == queryDense {
			factor := float32(1 / math.Sqrt(float64(l.headWidth())))
			matrix.Scale(values, values, factor)
			matrix.Scale(partBiases, partBiases, factor)
		}
		l.spreadHeads(values, part.Stride)
		l.spreadHeads(partBiases, 1)
		biases = append(biases, partBiases...)
	}
	return weights, biases
}

// merger reads the layer whose input is all the heads.
func (l *loader) merger(prefix string) (weights matrix.Matrix, biases []float32) {
	weights, biases = l.unfrozen(prefix+mergeDense, l.zeros(l.paddedHeads(), padded(l.Width)))
	for row := range weights.Rows {
		l.spreadHeads(weights.Row(row), 1)
	}
	return weights, biases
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
