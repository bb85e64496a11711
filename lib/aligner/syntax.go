package aligner

import (
	"math"
	"slices"

	"treegraft/internal/syntax/order"
)

// syntax is what a model learns from source trees.
type syntax struct {
	order *order.Model
	arcs  arcJumps
	tails tailTags
}

// learnSyntax learns from the links of the last round. It goes through the pairs in order, on one goroutine.
func (t *training) learnSyntax() *syntax {
	var (
		learner order.Learner
		words   [2][]token
		tree    []order.Node
		anchors []order.Anchor
	)
	arcs, tails := newArcCounter(), newTailTags()
	for n, links := range t.own {
		if len(links) == 0 {
			continue
		}
		t.tokens(&words, n)
		tree = t.appendTree(tree[:0], n)
		anchors = zeroed(anchors, len(tree))
		for _, l := range links {
			if l.p > anchors[l.s].Trust {
				anchors[l.s] = order.Anchor{Place: int(l.t), Trust: l.p}
			}
		}
		learner.Add(tree, anchors)
		arcs.add(tree, links)
		tails.add(&words, links)
	}
	return &syntax{order: &learner.Model, arcs: arcs.finish(), tails: tails}
}

type syntaxSpace struct {
	sorter   order.Sorter
	sequence []int // the source words' indexes, in the target's order
	places   []int // its inverse: where each source word stands in that order
	spare    []float32
	pass     treePass
}

// targetOrder returns the indexes of the source words in the target's order. It is valid until the next call.
func (sh *sheet) targetOrder() []int {
	w := &sh.guide
	w.sorter.Model = sh.syntax.order
	w.sequence = w.sorter.Append(w.sequence[:0], sh.tree)
	return w.sequence
}

// hmmWithTree is hmm in both directions, over the reordered source, and with the tree's advice on each link.
func (sh *sheet) hmmWithTree() {
	sh.addTreeAdvice()
	w := &sh.guide
	sequence := sh.targetOrder()
	w.places = zeroed(w.places, len(sequence))
	for place, i := range sequence {
		w.places[i] = place
	}
	sh.permuteSource(sequence)
	sh.hmm(source)
	sh.hmm(target)
	sh.permuteSource(w.places)
}

// addTreeAdvice multiplies each link's odds by how much likelier than chance the tree makes that place for the source
// word. The HMM will weigh much of the same evidence again, so only the square root of that ratio is used.
func (sh *sheet) addTreeAdvice() {
	pass := &sh.guide.pass
	pass.run(sh)
	places := float32(len(sh.words[target]))
	for i := range sh.words[source] {
		ofSource := sh.row(source, i)[1:]
		for j, p := range pass.row(pass.context, i) {
			advice := squareRoot(p * places)
			ofSource[j] *= advice
			sh.odds[target][j*sh.stride[target]+1+i] *= advice
		}
	}
}

func squareRoot(x float32) float32 { return float32(math.Sqrt(float64(x))) }

// permuteSource makes source word from[k] the kth in the odds of both directions.
func (sh *sheet) permuteSource(from []int) {
	if slices.IsSorted(from) {
		return
	}
	old := append(sh.guide.spare[:0], sh.odds[source]...)
	for k, i := range from {
		copy(sh.row(source, k), old[i*sh.stride[source]:])
	}
	for j := range sh.words[target] {
		odds := sh.row(target, j)[1:]
		old = append(old[:0], odds...)
		for k, i := range from {
			odds[k] = old[i]
		}
	}
	sh.guide.spare = old
}
