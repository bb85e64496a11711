package graph

import (
	"math"
	"slices"
	"testing"

	"treegraft/internal/linear/feature"
	"treegraft/internal/linear/weights"
	"treegraft/internal/model"
	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
	"treegraft/lib/parser"
	"treegraft/lib/tree"
)

// A bench is a trainer with no weights yet, and one sentence in which every arc is a candidate.
type bench struct {
	*trainer
	d     *decoder
	known []int
}

func newBench(o Options, text string) *bench {
	s := kit.Sentence(text)
	t := &trainer{learner: weights.NewLearner(spans, 1<<18, maxTableBits)}
	t.attacher = attacher{Options: o, templates: compile(nil), weights: t.learner}
	b := &bench{trainer: t, d: newDecoder(&t.attacher), known: s.Heads(nil)}
	b.d.start(feature.Tokens(nil, s, model.Version))
	b.rescore()
	return b
}

func (b *bench) rescore() {
	c := make(candidates, len(b.known))
	for d := 1; d < len(c); d++ {
		for h := range c {
			if h != d {
				c.add(h, d)
			}
		}
	}
	b.d.score(c)
}

// prefer gives each arc of a tree a score.
func (b *bench) prefer(score float32, heads ...int) {
	for i, h := range heads {
		b.d.lattice.arcs[b.d.lattice.find(h, i+1)].score = score
	}
}

func (b *bench) update() *update {
	u := new(update)
	b.constrain(b.d, u, b.known)
	return u
}

// arcScore is by the learner's present weights.
func (b *bench) arcScore(head, dep int) float32 {
	b.rescore()
	return b.d.lattice.arcs[b.d.lattice.find(head, dep)].score
}

// lexicalWeight is that of the feature that names both words of an arc, which no other arc has.
func (b *bench) lexicalWeight(head, dep int) float32 {
	b.d.setDependent(dep)
	b.d.setHead(head, dep)
	return b.learner.Sum(layout.Compile("h.word d.word way", nil).Keys(nil, &b.d.atoms), anySpan)
}

// Only "very" has a known head, and the guess misses it. To hold that arc a tree must move "old" too.
func TestFMSTChangesOnlyTheArcsOfWordsWithKnownHeads(t *testing.T) {
	for _, omit := range []bool{true, false} {
		b := newBench(Options{Omit: omit, FirstOrder: true}, "very/R/2 old/A/? cats/N/?")
		b.prefer(5, 3, 1, 0)
		u := b.update()
		u.apply(b.learner, 100)
		if len(u.constraints) != 1 || u.constraints[0].loss != 1 {
			t.Fatalf("omit %v: the constraints are %v; only the known head has a loss", omit, u.constraints)
		}
		if b.lexicalWeight(2, 1) <= 0 || b.lexicalWeight(3, 1) >= 0 {
			t.Errorf("omit %v: the known arc was not learnt", omit)
		}
		if untouched := b.lexicalWeight(1, 2) == 0 && b.lexicalWeight(3, 2) == 0; untouched != omit {
			t.Errorf("omit %v: leaving the arcs of old alone is %v", omit, untouched)
		}
	}
}

// In the guess "cats" is the nearest dependent of "feed". With the known arc it would come after "very",
// but its own head is unknown, so fMST does not count that sibling part either.
func TestFMSTCountsNoSecondOrderPartOfAWordWithAnUnknownHead(t *testing.T) {
	b := newBench(Options{Omit: true}, "feed/V/0 very/R/1 cats/N/?")
	b.prefer(5, 0, 3, 1)
	b.update().apply(b.learner, 100)
	b.d.setDependent(3)
	b.d.setHead(1, 3)
	b.d.sibling(1, 2, 3)
	key := layout.Compile("o.word d.word way", nil).Keys(nil, &b.d.atoms)
	if b.lexicalWeight(1, 2) <= 0 || b.learner.Sum(key, anySpan) != 0 {
		t.Errorf("the known arc has weight %v, and the sibling part %v", b.lexicalWeight(1, 2), b.learner.Sum(key, anySpan))
	}
}

func TestAnyTreeWithTheKnownArcsHasNoLoss(t *testing.T) {
	for _, omit := range []bool{true, false} {
		b := newBench(Options{Omit: omit}, "very/R/2 old/A/? cats/N/?")
		b.prefer(5, 2, 0, 2)
		if u := b.update(); len(u.constraints) != 0 {
			t.Errorf("omit %v: got %v", omit, u.constraints)
		}
	}
}

func TestTheRightTreeMustWinByOneForEachHead(t *testing.T) {
	for lead, wantUpdate := range map[float32]bool{0.9: true, 1.1: false} {
		b := newBench(Options{}, "cats/N/2 nap/V/0")
		b.prefer(lead, 2, 0)
		if updated := len(b.update().constraints) > 0; updated != wantUpdate {
			t.Errorf("with a lead of %v for each head, updating is %v", lead, updated)
		}
	}
	b := newBench(Options{}, "cats/N/2 nap/V/0")
	b.Options.FirstOrder = true
	b.update().apply(b.learner, 100)
	lead := b.arcScore(2, 1) + b.arcScore(0, 2) - b.arcScore(1, 2) - b.arcScore(0, 1)
	if math.Abs(float64(lead)-2) > 1e-3 {
		t.Errorf("after one update the right tree leads by %v, not 2", lead)
	}
}

func TestEachOfTheKBestTreesGivesAConstraint(t *testing.T) {
	if u := newBench(Options{K: 4}, "old/A/2 cats/N/3 nap/V/0").update(); len(u.constraints) != 4 {
		t.Errorf("got %v", u.constraints)
	}
}

// The model prefers another head for "old" to the known one, by a little or by a lot.
func TestNoisyTrainingOverrulesOnlyAnArcThatScoresFarBelowAnother(t *testing.T) {
	for _, c := range []struct {
		noisy      bool
		lead       float32
		wantUpdate bool
	}{{true, 0.9, true}, {true, 1.1, false}, {false, 1.1, true}} {
		b := newBench(Options{Noisy: c.noisy}, "old/A/3 cats/N/3 nap/V/0")
		b.prefer(10+c.lead, 2)
		b.prefer(10, 3, 3, 0)
		if updated := len(b.update().constraints) > 0; updated != c.wantUpdate {
			t.Errorf("%+v: updating is %v", c, updated)
		}
	}
}

func TestNoisyTrainingTakesSmallerSteps(t *testing.T) {
	var largest [2]float32
	for i, noisy := range []bool{false, true} {
		s := kit.Sentence("cats/N/2 nap/V/0")
		ex := &parser.Example{Tokens: feature.Tokens(nil, s, model.Version), Heads: s.Heads(nil)}
		trainer := Options{Noisy: noisy, FirstOrder: true}.NewTrainer(&parser.Data{
			Examples: []*parser.Example{ex}, Words: 2000, Jobs: 1, Without: []string{"fine", "lemma", "feats"},
		}).(*trainer)
		trainer.Epoch(1, []int{0})
		for cell := range trainer.learner.Cell(math.MaxUint32, 0) {
			largest[i] = max(largest[i], trainer.learner.At(cell))
		}
	}
	if largest[1] <= 0 || largest[1] > largest[0]/2 {
		t.Errorf("the largest weight is %v, and with noisy %v", largest[0], largest[1])
	}
}

// Training finds features apart from decoding, and skips those that cancel. Both must mean the same score.
func TestAConstraintMeasuresTheDifferenceInScore(t *testing.T) {
	rng := kit.Rand(1)
	b := newBench(Options{NonProjective: true}, "a/X b/Y ,/PUNCT d/X e/Z f/Y")
	for cell := range b.learner.Cell(math.MaxUint32, 0) {
		b.learner.AddAt(cell, float32(rng.IntN(21)-10))
	}
	b.rescore()
	l := &b.d.lattice
	total := func(heads []int) float32 {
		arcs := make([]int, len(heads))
		for d := 1; d < len(heads); d++ {
			arcs[d] = l.find(heads[d], d)
		}
		return l.total(arcs)
	}
	for range 200 {
		target, guess := kit.RandomTree(rng, l.n), kit.RandomTree(rng, l.n)
		var u update
		b.difference(b.d, &u, target, guess, nil)
		var got float32
		for _, term := range u.terms {
			got += term.count * b.learner.At(term.cell)
		}
		if want := total(target) - total(guess); got != want {
			t.Fatalf("%v against %v: got %v, want %v", target, guess, got, want)
		}
	}
}

func TestConfidenceFallsWhereTwoHeadsScoreAlike(t *testing.T) {
	b := newBench(Options{}, "old/A cats/N nap/V")
	b.prefer(50, 2)
	b.prefer(50, 3, 3, 0)
	b.d.tree = b.d.best(1)[0]
	if c := b.d.Confidence(); c[1] < 0.2 || c[1] > 0.8 || c[2] != 1 || c[3] != 1 {
		t.Errorf("got %v", c[1:])
	}
}

func TestThePrunerKeepsTheBestFewHeads(t *testing.T) {
	for _, c := range []struct {
		scores []float32
		want   []int16
	}{
		{[]float32{1, impossible, 7, 2, 6}, []int16{2, 4, 3}},
		{[]float32{0, impossible, .1, .2, .3, .4, .5, .6, .7, .8, .9, 1, 1.1}, []int16{12, 11, 10, 9, 8, 7, 6, 5, 4, 3}},
	} {
		kept := make(candidates, 2)
		(&pruner{scores: c.scores}).keepBest(kept, 1)
		if !slices.Equal(kept[1], c.want) {
			t.Errorf("%v: kept %v", c.scores, kept[1])
		}
	}
}

func TestRulingOutAgainstTheDefinition(t *testing.T) {
	rng := kit.Rand(2)
	for round := range 1000 {
		projective := round%2 == 0
		known := kit.Forget(rng, kit.RandomTree(rng, 7), 0.5)
		if projective {
			tree.Projectivize(known, nil, tree.Baseline)
		}
		d := 1 + slices.Index(known[1:], conll.Unknown)
		if d == 0 {
			continue
		}
		p := pruner{scores: make([]float32, len(known))}
		rooted := slices.Contains(known, 0)
		p.findReaches(known)
		p.ruleOut(d, tree.Tops(known, nil), rooted, projective)
		for h, score := range p.scores {
			with := slices.Clone(known)
			with[d] = h
			fits := kit.Acyclic(with) && !(h == 0 && rooted) && (!projective || kit.Projective(with))
			if h != d && fits != (score != impossible) {
				t.Fatalf("%v: head %d for word %d fits is %v", known, h, d, fits)
			}
		}
	}
}
