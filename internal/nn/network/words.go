package network

import "treegraft/internal/nn/matrix"

// An input is one way to turn words into vectors.
type input interface {
	// resize makes room for a batch of so many words.
	resize(words int)
	// add adds the vector of each word of a shard to its row of sum.
	add(w *worker, s shard, sum matrix.Matrix)
	// lessons appends what the input learns from the gradient of that sum.
	lessons(list []lesson, ofSum matrix.Matrix) []lesson
}

// The wordLayer gives each word the sum of its inputs' vectors.
type wordLayer struct {
	*pass
	inputs []input
}

func newWordLayer(p *pass, encoded Encoded) *wordLayer {
	l := &wordLayer{pass: p}
	if p.net.Encoded > 0 {
		l.inputs = append(l.inputs, newEncodedInput(p, encoded))
	}
	l.inputs = append(l.inputs, &atomInput{pass: p, table: p.net.tables[atomsName]})
	return l
}

func (l *wordLayer) resize(words int) {
	for _, in := range l.inputs {
		in.resize(words)
	}
}

func (l *wordLayer) forward(w *worker, s shard) {
	sum := l.words().value
	s.rows(sum).Clear()
	for _, in := range l.inputs {
		in.add(w, s, sum)
	}
	l.noise.drop(wordsSite, s, sum, sum)
}

func (l *wordLayer) back(_ *worker, s shard) {
	ofSum := l.words().gradient
	l.noise.drop(wordsSite, s, ofSum, ofSum)
}

func (l *wordLayer) lessons(list []lesson) []lesson {
	for _, in := range l.inputs {
		list = in.lessons(list, l.words().gradient)
	}
	return list
}

// An atomInput sums the vectors of a word's atoms.
type atomInput struct {
	*pass
	table *table
}

func (*atomInput) resize(int) {}

func (in *atomInput) add(_ *worker, s shard, sum matrix.Matrix) {
	for row, word := range s.words() {
		for atom := range in.noise.atoms(row, word) {
			matrix.AddScaled(sum.Row(row), in.table.row(atom), in.noise.atomScale())
		}
	}
}

// atomPace is faster than the layers', since each atom is updated only now and then.
var atomPace = pace{speed: 2}

func (in *atomInput) lessons(list []lesson, ofSum matrix.Matrix) []lesson {
	return in.table.lessons(list, in.Jobs, atomPace, func(sums *rowSums) {
		for row, word := range in.batch.words() {
			for atom := range in.noise.atoms(row, word) {
				sums.add(atom, ofSum.Row(row), in.noise.atomScale())
			}
		}
	})
}

// A projection is an input of vectors that were made elsewhere. They stay as they are, and a layer learns to
// turn them into a word's vector. So what it learns holds for words that are in no tree. It uses no bias.
type projection struct {
	weights *dense
	given   matrix.Matrix
	// fill sets a shard's rows of given, which start at zero.
	fill func(s shard, given matrix.Matrix)
}

func (in *projection) resize(words int) { in.given.Resize(words, in.weights.in) }

func (in *projection) add(w *worker, s shard, sum matrix.Matrix) {
	s.rows(in.given).Clear()
	in.fill(s, in.given)
	w.Mul(s.rows(sum), s.rows(sum), s.rows(in.given), in.weights.forward)
}

func (in *projection) lessons(list []lesson, ofSum matrix.Matrix) []lesson {
	return in.weights.lessons(list, usualPace, in.given, ofSum)
}

// newEncodedInput projects the vectors of a pretrained encoder.
func newEncodedInput(p *pass, source Encoded) *projection {
	return &projection{weights: p.net.denses[encodedName], fill: func(s shard, given matrix.Matrix) {
		for row, word := range s.words() {
			if p.noise.keeps(vectorSlot, row) {
				source.Fill(given.Row(row)[:p.net.Encoded], word.Place)
			}
		}
		p.noise.drop(encodedSite, s, given, given)
	}}
}

// newReadyMadeInput projects the forms' ready-made vectors. It is used in training only: see Trainer.Adopt.
func newReadyMadeInput(p *pass) *projection {
	weights := newDense(padded(p.VectorWidth), p.net.Word)
	weights.prepare()
	return &projection{weights: weights, fill: func(s shard, given matrix.Matrix) {
		for row, word := range s.words() {
			if p.noise.keeps(vectorSlot, row) {
				copy(given.Row(row), word.Vector)
			}
		}
	}}
}
