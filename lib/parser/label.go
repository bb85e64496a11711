package parser

import (
	"math"
	"math/rand/v2"
	"slices"

	"treegraft/internal/linear/feature"
	"treegraft/internal/linear/weights"
	"treegraft/lib/conll"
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
	// The history templates look at the labels chosen so far, and the fixed ones at the tree alone.
	history, fixed *feature.Templates

	families []family
	arcs     [2]arcFeatures // of word d, at d%2
	keys     []uint32
	scores   []float32
}

type arcFeatures struct {
	atoms feature.Atoms
	keys  []uint32
}

func (l *labeller) start() *labelling {
	history, fixed := labelLayout.Split(l.templates, historyAtoms...)
	return &labelling{labeller: l, history: history, fixed: fixed, scores: weights.Row(len(l.names))}
}

// each calls choose for every attached word, with l.keys set to its features, and takes the label chosen.
// It works one word ahead, so that a word's weights arrive from memory while the word before is labelled.
func (l *labelling) each(tokens []feature.Token, heads []int, choose func(d int, allowed []int) int) {
	l.findFamilies(tokens, heads)
	for d, h := range heads {
		next := d + 1
		hasNext := next < len(heads) && heads[next] != conll.Unknown
		if hasNext {
			arc := &l.arcs[next%2]
			l.describe(&arc.atoms, tokens, heads, next)
			arc.keys = l.fixed.Keys(arc.keys[:0], &arc.atoms)
			l.setHistory(arc, heads[next])
			l.weights.Prefetch(arc.keys)
		}
		if h == conll.Unknown {
			continue
		}
		l.keys = l.arcs[d%2].keys
		l.families[h].record(choose(d, l.allowed[kindOf(h)]))
		if hasNext && heads[next] == h {
			// The label just chosen is part of the next word's history.
			l.setHistory(&l.arcs[next%2], h)
		}
	}
}

// setHistory puts after an arc's fixed keys those for the labels that its head's dependents have so far.
func (l *labelling) setHistory(arc *arcFeatures, head int) {
	l.families[head].describeHistory(&arc.atoms)
	arc.keys = l.history.Keys(arc.keys[:l.fixed.Len()], &arc.atoms)
}

// best returns the highest scoring of the allowed labels other than except, or noLabel.
func (l *labelling) best(allowed []int, except int) int {
	scores := l.scores
	best, top := noLabel, float32(math.Inf(-1))
	for _, id := range allowed {
		if scores[id] > top && id != except {
			best, top = id, scores[id]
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
			id = max(l.best(allowed, noLabel), 0) // a damaged model's scores may all be NaN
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
