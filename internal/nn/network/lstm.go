package network

import "treegraft/internal/nn/matrix"

const (
	rightward = iota
	leftward
	directions
)

// A biLSTM is two LSTMs that read a sentence in opposite directions. What the
// input contributes to the gates of both is one large product, made beforehand.
// Only the product with the previous output has to go step by step.
type biLSTM struct {
	input     *dense
	recurrent [directions]*dense
	// width is that of one direction's state.
	width int
	// noState is the state before the first word.
	noState []float32
	trace   lstmTrace
}

func newBiLSTM(n *Network, layer int) *biLSTM {
	input, recurrent := lstmNames(layer)
	return &biLSTM{
		input:     n.denses[input],
		recurrent: [directions]*dense{n.denses[recurrent[rightward]], n.denses[recurrent[leftward]]},
		width:     n.State,
		noState:   matrix.Vector(n.State),
	}
}

// An lstmTrace is what one biLSTM computes for a batch. The two directions stand side by side in each matrix.
type lstmTrace struct {
	// gates holds the gates' values after the forward pass, and their gradients after the backward pass.
	gates         matrix.Matrix
	state, output matrix.Matrix
	// previous is the output for the word read just before, or zero.
	previous matrix.Matrix
}

func (l *biLSTM) resize(words int) {
	t := &l.trace
	t.gates.Resize(words, directions*matrix.Gates*l.width)
	for _, m := range []*matrix.Matrix{&t.state, &t.output, &t.previous} {
		m.Resize(words, directions*l.width)
	}
}

// direction is the view of one direction's half of the trace.
func (l *biLSTM) direction(d int) lstmTrace {
	return lstmTrace{
		gates:    part(l.trace.gates, d, matrix.Gates*l.width),
		state:    part(l.trace.state, d, l.width),
		output:   part(l.trace.output, d, l.width),
		previous: part(l.trace.previous, d, l.width),
	}
}

// stateBefore is the state from which a sentence's step starts, among the states of one direction.
func (l *biLSTM) stateBefore(states matrix.Matrix, s span, direction, step int) []float32 {
	if step == 0 {
		return l.noState
	}
	return states.Row(s.at(direction, step-1))
}

// forward reads the sentences of a shard together, one word of each at a step.
func (l *biLSTM) forward(w *worker, s shard, input matrix.Matrix) {
	l.input.apply(w, s.rows(l.trace.gates), s.rows(input))
	outputs, sums := &w.stepOutputs, &w.stepGates
	outputs.Resize(len(s), l.width)
	sums.Resize(len(s), matrix.Gates*l.width)
	for d := range directions {
		t := l.direction(d)
		outputs.Clear()
		for step := range s.longest() {
			going := s.longerThan(step)
			l.recurrent[d].apply(w, sums.Slice(0, going), outputs.Slice(0, going))
			for i, sentence := range s[:going] {
				row, output := sentence.at(d, step), outputs.Row(i)
				before := l.stateBefore(t.state, sentence, d, step)
				copy(t.previous.Row(row), output)
				matrix.Cell(output, t.state.Row(row), before, t.gates.Row(row), sums.Row(i))
				copy(t.output.Row(row), output)
			}
		}
	}
}

// back takes the steps in reverse, and sets the gradient of the input from that of the output.
func (l *biLSTM) back(w *worker, s shard, ofInput, ofOutput matrix.Matrix) {
	fromNext, ofStates, ofGates := &w.stepOutputs, &w.stepStates, &w.stepGates
	fromNext.Resize(len(s), l.width)
	ofStates.Resize(len(s), l.width)
	ofGates.Resize(len(s), matrix.Gates*l.width)
	for d := range directions {
		t, fromAbove := l.direction(d), part(ofOutput, d, l.width)
		fromNext.Clear()
		ofStates.Clear()
		for step := s.longest() - 1; step >= 0; step-- {
			going := s.longerThan(step)
			for i, sentence := range s[:going] {
				row := sentence.at(d, step)
				before, gates := l.stateBefore(t.state, sentence, d, step), t.gates.Row(row)
				matrix.CellBack(ofStates.Row(i), t.state.Row(row), before, gates, fromAbove.Row(row), fromNext.Row(i))
				copy(ofGates.Row(i), gates)
			}
			if step > 0 {
				l.recurrent[d].back(w, fromNext.Slice(0, going), ofGates.Slice(0, going))
			}
		}
	}
	l.input.back(w, s.rows(ofInput), s.rows(l.trace.gates))
}

func (l *biLSTM) lessons(list []lesson, input matrix.Matrix) []lesson {
	list = l.input.lessons(list, usualPace, input, l.trace.gates)
	for d, r := range l.recurrent {
		t := l.direction(d)
		list = r.lessons(list, usualPace, t.previous, t.gates)
	}
	return list
}
