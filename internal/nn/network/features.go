package network

import (
	"math"

	"treegraft/internal/nn/matrix"
)

// The featureLayer makes one choice for each feature of a word, so that combinations can appear which no tree had.
// It scores each value. To be without a feature always scores zero, so a new feature needs no output for that.
type featureLayer struct {
	*pass
	weights *dense
	// scores are replaced by their gradient in back.
	scores matrix.Matrix
}

func newFeatureLayer(p *pass) *featureLayer {
	return &featureLayer{pass: p, weights: p.net.denses[featuresName]}
}

func (l *featureLayer) resize(words int) { l.scores.Resize(words, l.weights.out) }

func (l *featureLayer) forward(w *worker, s shard) {
	l.weights.apply(w, s.rows(l.scores), s.rows(l.top.value))
}

func (l *featureLayer) back(w *worker, s shard) {
	for _, sentence := range s {
		for i, word := range sentence.words {
			scores := l.scores.Row(sentence.first + i)
			if word.Morphology == nil || !word.Morphology.HasFeatures {
				clear(scores)
				continue
			}
			loss := l.choices(w, scores, word.Morphology.Values)
			l.losses[sentence.index].Add(Loss{Sum: float64(l.MorphologyWeight) * loss, Count: 1})
			matrix.Scale(scores, scores, l.MorphologyWeight)
		}
	}
	l.weights.addBack(w, s.rows(l.top.gradient), s.rows(l.scores))
}

func (l *featureLayer) lessons(list []lesson) []lesson {
	return l.weights.lessons(list, pace{speed: l.MorphologySpeed, decays: true}, l.top.value, l.scores)
}

// choices replaces a word's scores by the gradient of the loss, and returns the loss. That is the sum of the features'
// cross-entropies. The scores are not smoothed: most features are absent, and each would add its share of noise.
func (l *featureLayer) choices(w *worker, scores []float32, given []int16) (loss float64) {
	// Softmax loses what lies far under its largest score, and at this a value is certain anyway.
	const highest = 16
	featureOf := l.net.Features
	for value := range featureOf {
		if scores[value] > highest {
			scores[value] = highest
		}
	}
	for _, value := range given {
		loss -= float64(scores[value])
	}

	// One softmax over all the values and "absent" gives odds, which each feature then divides by its own sum.
	absent := len(featureOf)
	w.odds = resized(w.odds, matrix.RoundUp(absent+1, matrix.Lanes))
	copy(w.odds, scores[:absent])
	w.odds[absent] = 0
	matrix.Softmax(w.odds, absent+1)
	w.sums = resized(w.sums, absent)
	clear(w.sums)
	for value, feature := range featureOf {
		w.sums[feature] += w.odds[value]
	}

	clear(scores)
	for value, feature := range featureOf {
		scores[value] = w.odds[value] / (w.odds[absent] + w.sums[feature])
	}
	for _, value := range given {
		scores[value]--
	}
	for _, sum := range w.sums {
		if sum > 0 {
			loss += math.Log(1 + float64(sum)/float64(w.odds[absent]))
		}
	}
	return loss
}
