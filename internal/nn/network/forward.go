package network

import (
	"math"

	"treegraft/internal/nn/matrix"
)

// A pass is what the network computes for one batch, with a row for each word.
type pass struct {
	net   *Network
	batch shard
	// noise is nil except in training.
	noise *noise

	// top is the context that the last LSTM gives a word, followed by the word's own vector.
	top matrix.Matrix
	// inputs[i] is what LSTM i reads. The first and one past the last are views of top.
	inputs []matrix.Matrix
	traces []lstmTrace
	// context is the sum of the LSTMs' outputs so far: each adds to those below it.
	context matrix.Matrix

	tags, roles, queries, arcs, labels matrix.Matrix
}

func newPass(n *Network) *pass {
	return &pass{net: n, inputs: make([]matrix.Matrix, n.Layers+1), traces: make([]lstmTrace, n.Layers)}
}

func (p *pass) start(sentences []Sentence) {
	n := p.net
	p.batch = p.batch.arrange(sentences)
	words := p.batch.end()
	p.top.Resize(words, contextWidth+Width)
	p.inputs[0] = p.top.Columns(contextWidth, contextWidth+Width)
	p.inputs[n.Layers] = p.top.Columns(0, contextWidth)
	for i := range p.traces {
		p.traces[i].resize(words)
		if i > 0 {
			p.inputs[i].Resize(words, contextWidth)
		}
	}
	p.context.Resize(words, contextWidth)
	p.tags.Resize(words, n.tags.out)
	p.roles.Resize(words, n.roles.out)
	p.queries.Resize(words, n.query.out)
	p.arcs.Resize(words, Width)
	p.labels.Resize(words, n.labels.out)
}

// embed adds the words' atoms to the first input, which holds zeros or their ready-made vectors.
func (p *pass) embed(s shard) {
	for row, word := range s.words() {
		sum := p.inputs[0].Row(row)
		for atom := range p.noise.atoms(row, word) {
			matrix.AddScaled(sum, p.net.atoms.Row(int(atom)), p.noise.atomScale())
		}
	}
	p.noise.drop(0, s, p.inputs[0], p.inputs[0])
}

// encode runs the LSTMs on embedded words, and scores all that does not depend on a choice of head.
func (p *pass) encode(w *worker, s shard) {
	n := p.net
	s.rows(p.context).Clear()
	for i, l := range n.lstms {
		l.forward(w, s, &p.traces[i], p.inputs[i])
		add(s.rows(p.context), s.rows(p.traces[i].output))
		p.noise.drop(i+1, s, p.inputs[i+1], p.context)
	}
	n.tags.apply(&w.Multiplier, s.rows(p.tags), s.rows(p.top))
	n.roles.apply(&w.Multiplier, s.rows(p.roles), s.rows(p.inputs[n.Layers]))
	arcRoles := forArcs(p.roles)
	for row := range s.words() {
		matrix.Rectify(arcRoles.Row(row), arcRoles.Row(row))
	}
	p.noise.drop(n.Layers+1, s, arcRoles, arcRoles)
	n.query.apply(&w.Multiplier, s.rows(p.queries), s.rows(part(p.roles, asDependent)))
}

// forArcs is the two roles that score arcs.
func forArcs(roles matrix.Matrix) matrix.Matrix { return roles.Columns(0, (asHead+1)*Width) }

func add(sum, m matrix.Matrix) {
	for i := range sum.Rows {
		matrix.Add(sum.Row(i), sum.Row(i), m.Row(i))
	}
}

// scoreHeads returns a sentence's scores, with a row for each dependent and a column
// for each head. No word is its own head, so that place is used for the root.
func (p *pass) scoreHeads(w *worker, s span) matrix.Matrix {
	n := len(s.words)
	wide := matrix.RoundUp(n, matrix.Lanes)
	w.keys.Resize(wide, Width)
	w.keys.Slice(0, n).CopyFrom(s.rows(part(p.roles, asHead)))
	w.keys.Slice(n, wide).Clear()
	w.keysTransposed.Resize(Width, wide)
	matrix.Transpose(w.keysTransposed, w.keys)
	w.scores.Resize(n, wide)
	queries := s.rows(p.queries)
	matrix.Mul(w.scores, part(queries, 0), w.keysTransposed)
	for d := range n {
		scores, byDistance := w.scores.Row(d), queries.Row(d)[Width:]
		scores[d] = 0
		for h := range n {
			scores[h] += byDistance[distanceBin(h-d)]
		}
	}
	return w.scores
}

// Column is the place of a head in the row of scores of a word. Both are IDs from 1, and the root is 0.
// An Unknown head has an Unknown place.
func Column(dependent, head int) int {
	switch head {
	case Unknown:
		return Unknown
	case 0:
		return dependent - 1
	}
	return head - 1
}

const (
	// exactDistance is the last with a bin of its own; then each bin is a fifth longer than the one before.
	exactDistance = 10
	binGrowth     = 1.2
	farthest      = 127
)

var distanceBins = func() (bins [2*farthest + 1]uint8) {
	const middle = distances / 2
	for d := 1; d <= farthest; d++ {
		bin := d
		if d > exactDistance {
			bin = exactDistance + int(math.Ceil(math.Log(float64(d)/exactDistance)/math.Log(binGrowth)))
		}
		bins[farthest+d], bins[farthest-d] = uint8(middle+bin), uint8(middle-bin)
	}
	return bins
}()

// distanceBin is the bin of a head that is so many words to the right. Bin 0 is for the root.
func distanceBin(offset int) uint8 {
	return distanceBins[farthest+max(-farthest, min(offset, farthest))]
}

// scoreLabels scores the labels of each word's arc to its Head.
func (p *pass) scoreLabels(w *worker, s shard) {
	dependents, heads := part(p.roles, asLabelledDependent), part(p.roles, asLabelledHead)
	for _, sentence := range s {
		for i, word := range sentence.words {
			arc := p.arcs.Row(sentence.first + i)
			copy(arc, dependents.Row(sentence.first+i))
			if word.Head > 0 {
				matrix.Add(arc, arc, heads.Row(sentence.first+int(word.Head)-1))
			}
			matrix.Rectify(arc, arc)
		}
	}
	p.noise.drop(p.net.Layers+2, s, p.arcs, p.arcs)
	p.net.labels.apply(&w.Multiplier, s.rows(p.labels), s.rows(p.arcs))
}
