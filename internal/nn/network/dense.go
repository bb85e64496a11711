package network

import (
	"math"
	"math/rand/v2"

	"treegraft/internal/nn/matrix"
)

// A parameter is some weights and, in training, the optimizer's running averages for them.
type parameter struct {
	weights, mean, square []float32
}

func (p *parameter) prepare() {
	p.mean, p.square = matrix.Vector(len(p.weights)), matrix.Vector(len(p.weights))
}

// An optimizer moves weights against their gradient. In training it is a matrix.AdamStep.
type optimizer interface {
	Apply(weights, mean, square, gradient []float32)
}

// update applies a gradient to the weights from an offset on.
func (p *parameter) update(o optimizer, offset int, gradient []float32) {
	end := offset + len(gradient)
	o.Apply(p.weights[offset:end], p.mean[offset:end], p.square[offset:end], gradient)
}

// A dense layer computes x·W + bias. W is kept as panels of matrix.PanelWidth
// columns, and each panel is updated and packed on its own while it is in the cache.
type dense struct {
	in, out int
	panels  []parameter
	bias    parameter
	forward *matrix.Packed
	// backward is W transposed, in training only.
	backward *matrix.Packed
}

func newDense(in, out int) *dense {
	d := &dense{in: in}
	d.widen(out)
	return d
}

// widen adds outputs whose weights are zero.
func (d *dense) widen(out int) {
	for len(d.panels)*matrix.PanelWidth < out {
		d.panels = append(d.panels, parameter{weights: matrix.Vector(d.in * matrix.PanelWidth)})
	}
	bias := matrix.Vector(out)
	copy(bias, d.bias.weights)
	hadWeights := d.out > 0
	d.out, d.bias = out, parameter{weights: bias}
	d.forward, d.backward = matrix.NewPacked(d.in, out), nil
	if hadWeights {
		d.pack()
	}
}

// copyOutput gives one output the weights of another.
func (d *dense) copyOutput(to, from int) {
	const width = matrix.PanelWidth
	for row := range d.in {
		d.panels[to/width].weights[row*width+to%width] = d.panels[from/width].weights[row*width+from%width]
	}
	d.bias.weights[to] = d.bias.weights[from]
	d.pack()
}

// randomize draws weights so that the outputs vary about as much as the inputs.
func (d *dense) randomize(rng *rand.Rand) {
	limit := float32(math.Sqrt(3 / float64(d.in)))
	for _, panel := range d.panels {
		for i := range panel.weights {
			panel.weights[i] = limit * (2*rng.Float32() - 1)
		}
	}
	d.pack()
}

// prepare makes the layer ready for training.
func (d *dense) prepare() {
	for i := range d.panels {
		d.panels[i].prepare()
	}
	d.bias.prepare()
	d.backward = matrix.NewPacked(d.out, d.in)
	d.pack()
}

func (d *dense) pack() {
	var m matrix.Multiplier
	for i := range d.panels {
		d.packPanel(&m, i)
	}
}

func (d *dense) packPanel(m *matrix.Multiplier, i int) {
	panel := matrix.Matrix{Rows: d.in, Cols: matrix.PanelWidth, Stride: matrix.PanelWidth, Data: d.panels[i].weights}
	d.forward.SetPanel(i, panel)
	if d.backward != nil {
		m.SetPanelTransposed(d.backward, i, panel)
	}
}

// apply sets y to the layer's output for x.
func (d *dense) apply(m *matrix.Multiplier, y, x matrix.Matrix) {
	m.Mul(y, matrix.Repeated(d.bias.weights), x, d.forward)
}

// back sets the gradient of the input from that of the output.
func (d *dense) back(m *matrix.Multiplier, ofInput, ofOutput matrix.Matrix) {
	m.Mul(ofInput, matrix.Matrix{}, ofOutput, d.backward)
}

// A lesson is what some panels of a layer learn from: the input of a whole batch, and the gradient of the output.
type lesson struct {
	layer           *dense
	input, ofOutput matrix.Matrix
	from, to        int
}

// lessonPanels share the cost of preparing the input, and still leave enough lessons for many cores.
const lessonPanels = 4

func (d *dense) lessons(list []lesson, input, ofOutput matrix.Matrix) []lesson {
	for from := 0; from < len(d.panels); from += lessonPanels {
		list = append(list, lesson{d, input, ofOutput, from, min(from+lessonPanels, len(d.panels))})
	}
	return list
}

// learn computes the gradient of each panel, applies it, and packs the new weights.
func (l lesson) learn(w *worker, o optimizer) {
	d := l.layer
	w.gradient = resized(w.gradient, d.in*matrix.PanelWidth)
	gradient := matrix.Matrix{Rows: d.in, Cols: matrix.PanelWidth, Stride: matrix.PanelWidth, Data: w.gradient}
	w.SetLeftTransposed(l.input)
	first, last := l.from*matrix.PanelWidth, l.to*matrix.PanelWidth
	for i := l.from; i < l.to; i++ {
		w.MulPanel(gradient, l.ofOutput.Columns(i*matrix.PanelWidth, (i+1)*matrix.PanelWidth))
		d.panels[i].update(o, 0, w.gradient)
		d.packPanel(&w.Multiplier, i)
	}
	sum := w.gradient[:last-first]
	clear(sum)
	for row := range l.ofOutput.Rows {
		matrix.Add(sum, sum, l.ofOutput.Row(row)[first:last])
	}
	d.bias.update(o, first, sum)
}

// resized returns n floats with undefined contents, in the memory of v if that is large enough.
func resized(v []float32, n int) []float32 {
	if n > cap(v) {
		return matrix.Vector(n)
	}
	return v[:n]
}
