package aligner

import (
	"bytes"
	"slices"
	"testing"

	"treegraft/internal/syntax/order"
	kit "treegraft/internal/testkit"
	"treegraft/lib/align"
	"treegraft/lib/conll"
)

// longClause is "the N V the N in the N", of words that training never saw.
func longClause() clause {
	rng := kit.Rand(5)
	for {
		c := newClause(rng, 1000, 1000)
		if len(c.source.Words) == 8 {
			return c
		}
	}
}

func TestReorderFollowsTheTarget(t *testing.T) {
	s := longClause().source
	train(t, clauses(200, true)).NewAligner().Reorder(s)
	var labels []string
	for _, w := range s.Words {
		if w.Label != "det" {
			labels = append(labels, w.Label)
		}
	}
	if !slices.Equal(labels, []string{"nsubj", "obl", "case", "obj", "root"}) {
		t.Errorf("got %v", labels)
	}
}

// With new words, only their places can tell a subject, an object and an oblique apart.
func TestTreesPlaceNewWords(t *testing.T) {
	without, with := shareRight(train(t, clauses(200, false))), shareRight(train(t, clauses(200, true)))
	if with < 0.95 || without > 0.6 {
		t.Errorf("%v of the clauses are right with trees, and %v without", with, without)
	}
}

// certainty is the mean probability of a new clause's true links.
func certainty(m *Model) (mean float32) {
	c, a := longClause(), m.NewAligner()
	a.Align(new(align.Pair), c.source, c.target)
	for _, l := range c.links {
		mean += a.probability(source, int(l.S), int(l.T)) / float32(len(c.links))
	}
	return mean
}

func TestEachThingLearntFromTreesHelps(t *testing.T) {
	m := train(t, clauses(200, true))
	learnt := *m.syntax
	none := syntax{order: new(order.Model), arcs: newArcCounter().finish(), tails: newTailTags()}
	learntJumps := m.jumps
	for name, part := range map[string]syntax{
		"order": {learnt.order, none.arcs, none.tails},
		"arcs":  {none.order, learnt.arcs, none.tails},
		"tails": {none.order, none.arcs, learnt.tails},
	} {
		m.jumps = learntJumps
		if name != "order" { // jumps that expect a reordered source would pull the other way
			fill(m.jumps[source][:], 1)
			fill(m.jumps[target][:], 1)
		}
		m.syntax = &none
		base := certainty(m)
		m.syntax = &part
		got := certainty(m)
		if got < base+0.05 {
			t.Errorf("%s alone gives the true links %v, against %v with nothing", name, got, base)
		}
	}
}

func TestAWordFavoursItsUsualTag(t *testing.T) {
	c := longClause()
	a := train(t, clauses(200, true)).NewAligner()
	a.Align(new(align.Pair), c.source, c.target)
	const preposition, article, postposition = 5, 6, 2
	a.lookUp(levels, nil)
	with := [2]float32{a.row(source, preposition)[1+postposition], a.row(source, article)[1+postposition]}

	// With its total kept and a rival tag made commoner, only the rule of the usual tag sees a change.
	counts := a.syntax.tails.of(&a.words[target][postposition], wholeWord)
	counts.byTag.add(a.words[source][1].class[kindLevel], 4*counts.total)
	a.lookUp(levels, nil)
	ratio := a.row(source, preposition)[1+postposition] / with[0]
	if with[1] > with[0]/100 || ratio < 0.45 || ratio > 0.55 {
		t.Errorf("the odds are %v; a tag four times as common changes the first by %v, want a half", with, ratio)
	}
}

func TestALoadedModelAlignsAlike(t *testing.T) {
	m := train(t, clauses(100, true))
	loaded, err := Load(bytes.NewReader(saved(t, m)))
	if err != nil {
		t.Fatal(err)
	}
	c := longClause()
	var probabilities [2][]align.Weighted
	var fits [2]Fit
	for i, a := range [2]*Aligner{m.NewAligner(), loaded.NewAligner()} {
		a.Align(new(align.Pair), c.source, c.target)
		probabilities[i], fits[i] = a.AppendProbabilities(nil, 0), a.Fit()
	}
	if len(probabilities[0]) != 8*5 || !slices.Equal(probabilities[0], probabilities[1]) || fits[0] != fits[1] {
		t.Errorf("got %v and %v", probabilities, fits)
	}
}

// A star and a chain of the greatest length would underflow if the pass did not rescale.
func TestTheLongestTrees(t *testing.T) {
	a := train(t, clauses(50, true)).NewAligner()
	for _, headOf := range []func(i int) int{func(i int) int { return min(i, 1) }, func(i int) int { return i }} {
		var s conll.Sentence
		for i := range MaxWords {
			w := conll.NewWord(sourceWord(2 * (i % 25)))
			w.CPOS, w.Head, w.Label = "NOUN", headOf(i), "obj"
			s.Words = append(s.Words, w)
		}
		a.Align(new(align.Pair), &s, longClause().target)
		all := a.AppendProbabilities(nil, 0) // which leaves out NaN
		if len(all) != 5*MaxWords || slices.ContainsFunc(all, func(w align.Weighted) bool { return w.Weight > 1.001 }) {
			t.Errorf("%d probabilities are numbers, or one is over 1", len(all))
		}
	}
}
