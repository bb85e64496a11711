package network

import (
	"slices"

	"treegraft/internal/nn/matrix"
)

// The lemmaLayer chooses among the rules that make a lemma from a form. A rule scores the product of its vector and
// the word's. There may be thousands of rules, of which a few fit any one form, so only those are ever scored.
type lemmaLayer struct {
	*pass
	rules *table
	// ofScores has, for each word and choice, the gradient of the competing rules' scores, or nothing.
	ofScores [][LemmaChoices][]float32
}

func newLemmaLayer(p *pass) *lemmaLayer { return &lemmaLayer{pass: p, rules: p.net.tables[rulesName]} }

func (l *lemmaLayer) resize(words int) {
	if l.training() && len(l.ofScores) < words {
		l.ofScores = append(l.ofScores, make([][LemmaChoices][]float32, words-len(l.ofScores))...)
	}
}

// forward leaves the scoring to those who know which rules matter: back, and a Reader's caller.
func (*lemmaLayer) forward(*worker, shard) {}

func (l *lemmaLayer) score(w *worker, row int, rule int32) float32 {
	return w.dot(l.rules.row(rule), l.top.value.Row(row))
}

func (l *lemmaLayer) back(w *worker, s shard) {
	for _, sentence := range s {
		var loss Loss
		for i := range sentence.words {
			for choice := range LemmaChoices {
				l.choiceBack(w, &loss, sentence.first+i, &sentence.words[i], choice)
			}
		}
		loss.Sum *= float64(l.MorphologyWeight)
		l.losses[sentence.index].Add(loss)
	}
}

// choiceBack scores the rivals in one of a word's choices, and takes the gradient to the word's vector.
func (l *lemmaLayer) choiceBack(w *worker, loss *Loss, row int, word *Word, choice int) {
	ofScores, rivals := &l.ofScores[row][choice], word.Rules[choice]
	*ofScores = (*ofScores)[:0]
	if word.Morphology == nil || len(rivals) < 2 {
		return
	}
	given := slices.Index(rivals, word.Morphology.Rules[choice])
	if given < 0 {
		return
	}
	scores := resized(*ofScores, matrix.RoundUp(len(rivals), matrix.Lanes))
	for i, rule := range rivals {
		scores[i] = l.score(w, row, rule)
	}
	loss.choice(scores, len(rivals), given, 0)
	matrix.Scale(scores, scores, l.MorphologyWeight)
	for i, rule := range rivals {
		matrix.AddScaled(l.top.gradient.Row(row), l.rules.row(rule), scores[i])
	}
	*ofScores = scores[:len(rivals)]
}

func (l *lemmaLayer) lessons(list []lesson) []lesson {
	return l.rules.lessons(list, l.Jobs, pace{speed: l.MorphologySpeed}, func(sums *rowSums) {
		for row, word := range l.batch.words() {
			for choice, ofScores := range l.ofScores[row] {
				for i, ofScore := range ofScores {
					sums.add(word.Rules[choice][i], l.top.value.Row(row), ofScore)
				}
			}
		}
	})
}

// dot is the inner product of two vectors whose length is a multiple of matrix.Lanes.
func (w *worker) dot(a, b []float32) (sum float32) {
	w.products = resized(w.products, len(a))
	products := w.products
	matrix.Multiply(products, a, b)
	// Folding the upper half onto the lower keeps most of the additions in the kernel.
	for len(products) > matrix.Lanes {
		kept := matrix.RoundUp(len(products)/2, matrix.Lanes)
		upper := products[kept:]
		matrix.Add(products[:len(upper)], products, upper)
		products = products[:kept]
	}
	for _, x := range products {
		sum += x
	}
	return sum
}
