package network

import (
	"math/rand/v2"

	"treegraft/internal/nn/matrix"
)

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
}

func newBiLSTM(in int) *biLSTM {
	return &biLSTM{
		input:     newDense(in, directions*gatesWidth),
		recurrent: [directions]*dense{newDense(Width, gatesWidth), newDense(Width, gatesWidth)},
	}
}

func (l *biLSTM) randomize(rng *rand.Rand) {
	l.input.randomize(rng)
	for _, r := range l.recurrent {
		r.randomize(rng)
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

func (t *lstmTrace) resize(words int) {
	t.gates.Resize(words, directions*gatesWidth)
	for _, m := range []*matrix.Matrix{&t.state, &t.output, &t.previous} {
		m.Resize(words, contextWidth)
	}
}

// direction is the view of one direction's half.
func (t *lstmTrace) direction(d int) lstmTrace {
	return lstmTrace{
		gates:    t.gates.Columns(d*gatesWidth, (d+1)*gatesWidth),
		state:    part(t.state, d),
		output:   part(t.output, d),
		previous: part(t.previous, d),
	}
}

// noState is the state before the first word.
var noState = matrix.Vector(Width)

// stateBefore is the state from which a sentence's step starts.
func (t *lstmTrace) stateBefore(s span, direction, step int) []float32 {
	if step == 0 {
		return noState
	}
	return t.state.Row(s.at(direction, step-1))
}

// forward reads the sentences of a shard together, one word of each at a step.
func (l *biLSTM) forward(w *worker, s shard, trace *lstmTrace, input matrix.Matrix) {
	l.input.apply(&w.Multiplier, s.rows(trace.gates), s.rows(input))
	outputs, sums := &w.stepOutputs, &w.stepGates
	outputs.Resize(len(s), Width)
	sums.Resize(len(s), gatesWidth)
	for d := range directions {
		t := trace.direction(d)
		outputs.Clear()
		for step := range s.longest() {
			going := s.longerThan(step)
			l.recurrent[d].apply(&w.Multiplier, sums.Slice(0, going), outputs.Slice(0, going))
			for i, sentence := range s[:going] {
				row, output := sentence.at(d, step), outputs.Row(i)
				copy(t.previous.Row(row), output)
				matrix.Cell(output, t.state.Row(row), t.stateBefore(sentence, d, step), t.gates.Row(row), sums.Row(i))
				copy(t.output.Row(row), output)
			}
		}
	}
}

// back takes the steps in reverse, and sets the gradient of the input from that of the output.
func (l *biLSTM) back(w *worker, s shard, trace *lstmTrace, ofInput, ofOutput matrix.Matrix) {
	fromNext, ofStates, ofGates := &w.stepOutputs, &w.stepStates, &w.stepGates
	fromNext.Resize(len(s), Width)
	ofStates.Resize(len(s), Width)
	ofGates.Resize(len(s), gatesWidth)
	for d := range directions {
		t, fromAbove := trace.direction(d), part(ofOutput, d)
		fromNext.Clear()
		ofStates.Clear()
		for step := s.longest() - 1; step >= 0; step-- {
			going := s.longerThan(step)
			for i, sentence := range s[:going] {
				row := sentence.at(d, step)
				before := t.stateBefore(sentence, d, step)
				matrix.CellBack(ofStates.Row(i), t.state.Row(row), before, t.gates.Row(row), fromAbove.Row(row), fromNext.Row(i))
				copy(ofGates.Row(i), t.gates.Row(row))
			}
			if step > 0 {
				l.recurrent[d].back(&w.Multiplier, fromNext.Slice(0, going), ofGates.Slice(0, going))
			}
		}
	}
	l.input.back(&w.Multiplier, s.rows(ofInput), s.rows(trace.gates))
}

func (l *biLSTM) lessons(list []lesson, trace *lstmTrace, input matrix.Matrix) []lesson {
	list = l.input.lessons(list, input, trace.gates)
	for d, r := range l.recurrent {
		t := trace.direction(d)
		list = r.lessons(list, t.previous, t.gates)
	}
	return list
}
