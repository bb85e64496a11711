package network

import (
	"math"
	"math/rand/v2"

	"treegraft/internal/nn/matrix"
)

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
	for _, p := range d.parameters() {
		p.prepare()
	}
	d.backward = matrix.NewPacked(d.out, d.in)
	d.pack()
}

func (d *dense) pack() {
	var m matrix.Multiplier
	for i := range d.panels {
		d.packPanel(&m, i)
	}
}

// panel is the view of one panel's weights.
func (d *dense) panel(i int) matrix.Matrix {
	return matrix.Matrix{Rows: d.in, Cols: matrix.PanelWidth, Stride: matrix.PanelWidth, Data: d.panels[i].weights}
}

func (d *dense) packPanel(m *matrix.Multiplier, i int) {
	d.forward.SetPanel(i, d.panel(i))
	if d.backward != nil {
		m.SetPanelTransposed(d.backward, i, d.panel(i))
	}
}

// parameters lists the panels, and then the bias.
func (d *dense) parameters() (list []*parameter) {
	for i := range d.panels {
		list = append(list, &d.panels[i])
	}
	return append(list, &d.bias)
}

// apply sets y to the layer's output for x.
func (d *dense) apply(w *worker, y, x matrix.Matrix) {
	w.Mul(y, matrix.Repeated(d.bias.weights), x, d.forward)
}

// back sets the gradient of the input from that of the output.
func (d *dense) back(w *worker, ofInput, ofOutput matrix.Matrix) {
	w.Mul(ofInput, matrix.Matrix{}, ofOutput, d.backward)
}

// addBack is back for an input that other layers read too: it adds to the gradient.
func (d *dense) addBack(w *worker, ofInput, ofOutput matrix.Matrix) {
	w.Mul(ofInput, ofInput, ofOutput, d.backward)
}

// A denseLesson is what some panels learn from: the input of a whole batch, and the gradient of the output.
type denseLesson struct {
	layer           *dense
	pace            pace
	input, ofOutput matrix.Matrix
	from, to        int
}

// lessonPanels share the cost of preparing the input, and still leave enough lessons for many cores.
const lessonPanels = 4

func (d *dense) lessons(list []lesson, p pace, input, ofOutput matrix.Matrix) []lesson {
	for from := 0; from < len(d.panels); from += lessonPanels {
		list = append(list, &denseLesson{d, p, input, ofOutput, from, min(from+lessonPanels, len(d.panels))})
	}
	return list
}

// learn computes the gradient of each panel, applies it, and packs the new weights.
func (l *denseLesson) learn(w *worker, o optimizer) {
	d := l.layer
	w.gradient = resized(w.gradient, d.in*matrix.PanelWidth)
	gradient := matrix.Matrix{Rows: d.in, Cols: matrix.PanelWidth, Stride: matrix.PanelWidth, Data: w.gradient}
	w.SetLeftTransposed(l.input)
	for i := l.from; i < l.to; i++ {
		w.MulPanel(gradient, part(l.ofOutput, i, matrix.PanelWidth))
		o.update(d.panels[i], w.gradient, l.pace)
		d.packPanel(&w.Multiplier, i)
	}
	first, last := l.from*matrix.PanelWidth, l.to*matrix.PanelWidth
	sum := w.gradient[:last-first]
	clear(sum)
	for row := range l.ofOutput.Rows {
		matrix.Add(sum, sum, l.ofOutput.Row(row)[first:last])
	}
	o.update(d.bias.part(first, len(sum)), sum, l.pace)
}

// resized returns n floats with undefined contents, in the memory of v if that is large enough.
func resized(v []float32, n int) []float32 {
	if n > cap(v) {
		return matrix.Vector(n)
	}
	return v[:n]
}
