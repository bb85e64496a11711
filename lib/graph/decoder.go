package graph

import (
	"math/rand/v2"

	"treegraft/internal/linear/feature"
	"treegraft/internal/linear/weights"
)

// A decoder is one goroutine's use of a model.
type decoder struct {
	model *attacher
	extractor
	batch      weights.Batch
	pruner     pruner
	candidates candidates
	lattice    lattice
	chart      chart
	tree       []int // the last one found, as arcs of the lattice
	// dropout is set in training.
	dropout feature.Dropout
}

func newDecoder(a *attacher) *decoder {
	d := &decoder{model: a, batch: weights.Batch{Scorer: a.weights}, extractor: extractor{templates: a.templates}}
	d.pruner = pruner{extractor: &d.extractor, batch: weights.Batch{Scorer: a.pruner}}
	return d
}

// sum has *into set to the score of the part whose keys were extracted last.
func (d *decoder) sum(into *float32, span int) { d.batch.SumInto(into, d.dropout.Thin(d.keys), span) }

// score builds the lattice and scores its parts.
func (d *decoder) score(c candidates) {
	l := &d.lattice
	l.build(c)
	for i := range l.arcs {
		a := &l.arcs[i]
		if a.slot == 0 {
			d.setDependent(a.dep)
		}
		span := d.setHead(a.head, a.dep)
		d.arc(a.head, a.dep)
		d.sum(&a.score, span)
		// The root's one arc has no sibling, and no arc above it.
		if !d.model.FirstOrder && a.head != 0 {
			d.scoreSecondOrder(a, c[a.head])
		}
	}
	d.batch.Flush()
}

// scoreSecondOrder scores a with each sibling that may come before it, and under each possible grandparent.
func (d *decoder) scoreSecondOrder(a *arc, grandparents []int16) {
	span := d.sibling(a.head, noSibling, a.dep)
	d.sum(&a.sibling[0], span)
	for rank, inner := range d.lattice.inner(a) {
		span := d.sibling(a.head, d.lattice.arcs[inner].dep, a.dep)
		d.sum(&a.sibling[1+rank], span)
	}
	for slot := range grandparents {
		g := int(grandparents[slot])
		makesCycle := g == a.dep
		// In a projective tree no arc passes over its head's head.
		passedOver := min(a.head, a.dep) < g && g < max(a.head, a.dep)
		if makesCycle || passedOver && !d.model.NonProjective {
			continue
		}
		span := d.grand(g, a.head, a.dep)
		d.sum(&a.grand[slot], span)
	}
}

// best returns up to k trees from the lattice, best first.
func (d *decoder) best(k int) [][]int {
	switch {
	case !d.model.NonProjective:
		return d.chart.projective(&d.lattice, k)
	case d.model.FirstOrder:
		return d.lattice.bestSpanning(k)
	}
	return d.chart.climbed(&d.lattice, k)
}

func (d *decoder) Attach(tokens []feature.Token, known []int) []int {
	d.start(tokens)
	projective := d.model.Projective()
	free := known == nil
	d.candidates = d.pruner.candidates(d.candidates, known, free, projective)
	d.score(d.candidates)
	trees := d.best(1)
	if len(trees) == 0 {
		widen(d.candidates, known, projective)
		d.score(d.candidates)
		trees = d.best(1)
	}
	d.tree = trees[0]
	return d.lattice.heads(d.tree)
}

const (
	// confidenceDraws gives confidence in steps of 0.05. Each draw costs one decoding.
	confidenceDraws = 20
	// confidenceNoise is in units of MIRA's margin for one wrong head.
	confidenceNoise = 1
)

// Confidence gives for each arc of the last tree the share of trees that keep
// it when the arcs' scores are disturbed by noise (after Mejer and Crammer 2012).
func (d *decoder) Confidence() []float64 {
	arcs := d.lattice.arcs
	scores := make([]float32, len(arcs))
	for i := range arcs {
		scores[i] = arcs[i].score
	}
	// The noise is the same for every sentence, so that the result depends on the sentence alone.
	rng := rand.New(rand.NewPCG(1, 1))
	kept := make([]float64, len(d.tree))
	for range confidenceDraws {
		for i := range arcs {
			arcs[i].score = scores[i] + float32(rng.NormFloat64()*confidenceNoise)
		}
		for w, index := range d.best(1)[0] {
			if index == d.tree[w] {
				kept[w]++
			}
		}
	}
	for w := range kept {
		kept[w] /= confidenceDraws
	}
	return kept
}
