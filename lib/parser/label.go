package parser

import (
	"math/rand/v2"
	"slices"

	"treegraft/lib/conll"
	"treegraft/lib/internal/feature"
	"treegraft/lib/internal/weights"
)

const (
	// Labels are easier than heads, and more passes gain nothing.
	labelEpochs = 5
	// The right label must beat the others by this much, in units of one update to one feature.
	labelMargin = 20
	// labelDropout is the share of features left out of each training decision.
	labelDropout = 0.1
	// The table grows with the data, so that features seldom share a cell, up to 4 MB of trained weights.
	labelCellsPerWord = 32
	maxLabelTableBits = 22
)

const noLabel = -1

// A labeller names the arcs of a finished tree from left to right. It is an averaged perceptron with a margin.
type labeller struct {
	*labelSet
	templates *feature.Templates
	weights   weights.Scorer
}

// labelling is one goroutine's use of a labeller.
type labelling struct {
	*labeller
	atoms    feature.Atoms
	keys     []uint32
	scores   []float32
	families []family
}

func (l *labeller) start() *labelling {
	return &labelling{labeller: l, scores: weights.Row(len(l.names))}
}

// each calls choose for every attached word, with l.keys set to its features, and takes the label chosen.
func (l *labelling) each(tokens []feature.Token, heads []int, choose func(d int, allowed []int) int) {
	l.findFamilies(tokens, heads)
	for d, h := range heads {
		if h == conll.Unknown {
			continue
		}
		l.describe(tokens, heads, d)
		l.keys = l.templates.Keys(l.keys[:0], &l.atoms)
		label := choose(d, l.allowed[kindOf(h)])
		l.families[h].previous = label
		l.families[h].given |= 1 << (label % 32)
	}
}

// best returns the highest scoring of the allowed labels other than except, or noLabel.
func (l *labelling) best(allowed []int, except int) int {
	best, top := noLabel, float32(0)
	for _, id := range allowed {
		score := l.scores[id]
		if (score > top || best == noLabel) && id != except {
			best, top = id, score
		}
	}
	return best
}

// label returns the labels by word ID, reusing dst.
func (l *labelling) label(dst []string, tokens []feature.Token, heads []int) []string {
	dst = slices.Grow(dst[:0], len(heads))[:len(heads)]
	l.each(tokens, heads, func(d int, allowed []int) int {
		id := allowed[0]
		if len(allowed) > 1 {
			l.weights.Rows(l.scores, l.keys)
			id = l.best(allowed, noLabel)
		}
		dst[d] = l.names[id]
		return id
	})
	return dst
}

// trainLabeller learns the known labels, in the context of trees if those are given. Later words
// see the labels that it chose for earlier ones, right or wrong, as they will in parsing.
func trainLabeller(data *Data, set *labelSet, trees [][]int) *labeller {
	learner := weights.NewLearner(len(set.names), labelCellsPerWord*data.Words, maxLabelTableBits)
	l := (&labeller{set, labelLayout.Compile(labelTemplates, data.Without), learner}).start()
	rng := rand.New(rand.NewPCG(data.Seed, labelOrderStream))
	dropout := feature.NewDropout(labelDropout, data.Seed)
	for range labelEpochs {
		for _, i := range rng.Perm(len(data.Examples)) {
			ex := data.Examples[i]
			heads := ex.Heads
			if trees != nil {
				heads = trees[i]
			}
			l.each(ex.Tokens, heads, func(d int, allowed []int) int {
				dropout.Redraw()
				l.keys = dropout.Thin(l.keys)
				learner.Rows(l.scores, l.keys)
				if ex.teachesLabel(d) {
					l.learn(learner, set.ids[ex.labels[d]], allowed)
				}
				return l.best(allowed, noLabel)
			})
		}
	}
	l.weights = learner.Average()
	return l.labeller
}

// learn moves the weights toward the gold label, unless it already wins by the margin.
func (l *labelling) learn(learner *weights.Learner, gold int, allowed []int) {
	rival := l.best(allowed, gold)
	if rival != noLabel && l.scores[gold] < l.scores[rival]+labelMargin {
		learner.Add(l.keys, gold, 1)
		learner.Add(l.keys, rival, -1)
	}
	learner.Step()
}
