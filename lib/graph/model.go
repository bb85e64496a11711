// Package graph is the accurate parser: it scores candidate arcs, with their
// siblings and grandparents, and finds the best tree. It also merges trees by vote.
package graph

import (
	"fmt"
	"io"
	"math/rand/v2"

	"treegraft/lib/internal/feature"
	"treegraft/lib/internal/model"
	"treegraft/lib/internal/weights"
	"treegraft/lib/parser"
)

const kind = "fmst"

// maxK is the most trees that one update can use.
const maxK = 64

// Options are a parser.Method. The zero value is the default.
type Options struct {
	// FirstOrder scores arcs alone, without siblings and grandparents.
	FirstOrder bool
	// NonProjective decodes with Chu-Liu-Edmonds, or at second order by hill climbing, in place of Eisner's algorithm.
	NonProjective bool
	// K is the number of trees in each MIRA update; 0 means 1.
	K int
	// Omit is the thesis's rule: score and loss count only words whose head is
	// known. Otherwise the target is the best tree that contains the known arcs.
	Omit bool
	// Noisy is for known arcs that are often wrong, as projected ones are. Steps are
	// smaller, and the target may drop a known arc that the model scores well below another.
	Noisy bool
}

// Validate refuses a K out of range.
func (o Options) Validate() error {
	if o.K < 0 || o.K > maxK {
		return fmt.Errorf("k must be from 1 to %d", maxK)
	}
	return nil
}

// Projective implements parser.Method.
func (o Options) Projective() bool { return !o.NonProjective }

// DefaultEpochs implements parser.Method.
func (Options) DefaultEpochs() int { return 12 }

type attacher struct {
	Options
	templates
	pruner  *weights.Table
	weights weights.Scorer
}

func (*attacher) Kind() string                 { return kind }
func (a *attacher) NewDecoder() parser.Decoder { return newDecoder(a) }

func (a *attacher) Encode(e *model.Encoder) {
	e.Bool(a.FirstOrder)
	e.Bool(a.NonProjective)
	a.templates.encode(e)
	a.pruner.Encode(e)
	a.weights.(*weights.Table).Encode(e)
}

// Load reads a model.
func Load(r io.Reader) (*parser.Model, error) {
	return parser.Load(r, kind, func(d *model.Decoder) parser.Attacher {
		a := &attacher{Options: Options{FirstOrder: d.Bool(), NonProjective: d.Bool()}}
		for kind := range a.templates {
			a.templates[kind] = layout.Decode(d)
		}
		a.pruner, a.weights = weights.Decode(d, spans), weights.Decode(d, spans)
		return a
	})
}

type decoder struct {
	model *attacher
	extractor
	batch      weights.Batch
	pruner     pruner
	candidates candidates
	lattice    lattice
	chart      chart
	tree       []int
	// dropout is set in training.
	dropout feature.Dropout
}

func newDecoder(a *attacher) *decoder {
	d := &decoder{model: a, batch: weights.Batch{Scorer: a.weights}, extractor: extractor{templates: a.templates}}
	d.pruner = pruner{extractor: &d.extractor, batch: weights.Batch{Scorer: a.pruner}}
	return d
}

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
		if d.sum(&a.score, span); d.model.FirstOrder || a.head == 0 {
			continue
		}
		d.sum(&a.sibling[0], d.sibling(a.head, 0, a.dep))
		for rank, inner := range l.inner(a) {
			d.sum(&a.sibling[1+rank], d.sibling(a.head, l.arcs[inner].dep, a.dep))
		}
		for slot, g := range c[a.head] {
			// In a projective tree no arc passes over its head's head.
			if g := int(g); g != a.dep && (d.model.NonProjective || (g-a.head)*(g-a.dep) > 0) {
				d.sum(&a.grand[slot], d.grand(g, a.head, a.dep))
			}
		}
	}
	d.batch.Flush()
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
	d.candidates = d.pruner.candidates(d.candidates, known, known == nil, d.model.Projective())
	d.score(d.candidates)
	trees := d.best(1)
	if len(trees) == 0 {
		widen(d.candidates, known, d.model.Projective())
		d.score(d.candidates)
		trees = d.best(1)
	}
	d.tree = trees[0]
	return d.lattice.heads(d.tree)
}

const (
	confidenceDraws = 20
	// confidenceNoise is in units of MIRA's margin for one wrong head.
	confidenceNoise = 1
)

// Confidence gives for each arc of the last tree the share of trees that keep
// it when the arcs' scores are disturbed by noise (after Mejer and Crammer 2012).
func (d *decoder) Confidence() []float64 {
	kept, arcs := make([]float64, len(d.tree)), d.lattice.arcs
	scores := make([]float32, len(arcs))
	for i := range arcs {
		scores[i] = arcs[i].score
	}
	rng := rand.New(rand.NewPCG(1, 1))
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
		kept[w] /= float64(confidenceDraws)
	}
	return kept
}
