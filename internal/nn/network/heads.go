package network

import (
	"math"

	"treegraft/internal/nn/matrix"
)

// The headLayer scores every word of a sentence as the head of every other. It gives each dependent a query, followed
// by a score for each distance. The scores of a sentence's arcs grow with the square of its length, so they are
// not kept for a whole batch: score makes them for one sentence, when they are wanted.
type headLayer struct {
	*pass
	roles   *roleLayer
	weights *dense
	queries signal
}

func newHeadLayer(p *pass, roles *roleLayer) *headLayer {
	return &headLayer{pass: p, roles: roles, weights: p.net.denses[queryName]}
}

func (l *headLayer) resize(words int) { l.queries.resize(words, l.weights.out, l.training()) }

func (l *headLayer) forward(w *worker, s shard) {
	l.weights.apply(w, s.rows(l.queries.value), s.rows(l.roles.role(asDependent).value))
}

func (l *headLayer) back(w *worker, s shard) {
	for _, sentence := range s {
		scores := l.score(w, sentence)
		l.discountLoose(w, sentence.words, scores)
		for i, word := range sentence.words {
			head := Column(i+1, int(word.Head))
			l.losses[sentence.index].choiceOrChances(scores.Row(i), len(sentence.words), head, word.alternatives().Heads)
		}
		l.scoreBack(sentence, scores)
	}
	l.weights.back(w, s.rows(l.roles.role(asDependent).gradient), s.rows(l.queries.gradient))
}

func (l *headLayer) lessons(list []lesson) []lesson {
	return l.weights.lessons(list, usualPace, l.roles.role(asDependent).value, l.queries.gradient)
}

// score returns a sentence's scores, with a row for each dependent and a column
// for each head. No word is its own head, so that place is used for the root.
func (l *headLayer) score(w *worker, s span) matrix.Matrix {
	n, width := len(s.words), l.net.Role
	wide := matrix.RoundUp(n, matrix.Lanes)
	w.keys.Resize(wide, width)
	w.keys.Slice(0, n).CopyFrom(s.rows(l.roles.role(asHead).value))
	w.keys.Slice(n, wide).Clear()
	w.keysTransposed.Resize(width, wide)
	matrix.Transpose(w.keysTransposed, w.keys)
	w.scores.Resize(n, wide)
	queries := s.rows(l.queries.value)
	matrix.Mul(w.scores, queries.Columns(0, width), w.keysTransposed)
	for d := range n {
		scores, byDistance := w.scores.Row(d), queries.Row(d)[width:]
		scores[d] = 0
		for h := range n {
			scores[h] += byDistance[distanceBin(h-d)]
		}
	}
	return w.scores
}

// scoreBack undoes score.
func (l *headLayer) scoreBack(s span, ofScores matrix.Matrix) {
	n, width := len(s.words), l.net.Role
	keys, ofQueries := l.roles.role(asHead), s.rows(l.queries.gradient)
	for d := range n {
		scores, byDistance := ofScores.Row(d), ofQueries.Row(d)[width:]
		clear(byDistance)
		for h := range n {
			byDistance[distanceBin(h-d)] += scores[h]
		}
		scores[d] = 0
	}
	ofScores = ofScores.Columns(0, n)
	matrix.Mul(ofQueries.Columns(0, width), ofScores, s.rows(keys.value))
	matrix.MulTransposed(s.rows(keys.gradient), ofScores, s.rows(l.queries.value).Columns(0, width))
}

// discountLoose lowers, in training only, the scores of the words that are in no known arc. In a projected tree
// those are mostly the words that found no link, and such a word is never the known head, whatever the truth.
// Without the discount the network would learn that words which are hard to align make poor heads.
func (l *headLayer) discountLoose(w *worker, words Sentence, scores matrix.Matrix) {
	if l.LooseDiscount == 0 {
		return
	}
	w.discounts = resized(w.discounts, scores.Cols)
	for i := range w.discounts {
		w.discounts[i] = -l.LooseDiscount
	}
	for i, word := range words {
		if word.Head != Unknown {
			w.discounts[i] = 0
			w.discounts[Column(i+1, int(word.Head))] = 0
		}
	}
	for d := range words {
		matrix.Add(scores.Row(d), scores.Row(d), w.discounts)
	}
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
	// distances is the number of scores that a dependent has for where its head is.
	distances = 64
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
