package estimate

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"treegraft/internal/syntax/corrections"
	"treegraft/internal/syntax/score"
	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
	"treegraft/lib/neural"
)

func baseModel(t *testing.T) *neural.Model {
	var c neural.Corpus
	c.Add(kit.Sentence("a/N/2/old b/V/0/root"))
	m, err := neural.Train(&c, neural.Options{Epochs: 150})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestAWorkedInterval(t *testing.T) {
	// Half of 20 words are right. The sentences are 3 over and 3 under their due, so the error is √18 / 20.
	got := Scores{{Words: 10, Heads: 8}, {Words: 10, Heads: 2}}.Of(score.Counts.UAS)
	if got.Percent != 50 || math.Abs(got.Margin-41.578) > 0.001 {
		t.Errorf("%+v", got)
	}
	if got := (Scores{{Words: 10}}).Of(score.Counts.LemmaAccuracy).String(); got != "not given" {
		t.Error(got)
	}
}

func TestTheIntervalHoldsTheTruthNineteenTimesInTwenty(t *testing.T) {
	rng, covered := kit.Rand(1), 0
	const trials = 1000
	for range trials {
		var scores Scores
		for range 100 {
			// Sentences are easy or hard as a whole, so that 70% of all words are right.
			chance, counts := 0.45+0.5*float64(rng.IntN(2)), score.Counts{Words: 5 + rng.IntN(25)}
			for range counts.Words {
				if rng.Float64() < chance {
					counts.Heads++
				}
			}
			scores = append(scores, counts)
		}
		if f := scores.Of(score.Counts.UAS); math.Abs(f.Percent-70) <= f.Margin {
			covered++
		}
	}
	if covered < 920 || covered > 975 {
		t.Errorf("%d of %d", covered, trials)
	}
}

func TestHoldingOutNeverScoresWhatItHasLearnt(t *testing.T) {
	// Every sentence has a tag of its own, which only a model that had seen it could give. The label is common to all.
	var gold []*conll.Sentence
	for i := range 12 {
		gold = append(gold, kit.Sentence(fmt.Sprintf("w%c/T%d/2/new b/_/0/root", 'a'+i%6, i%6)))
	}
	base := baseModel(t)
	heldOut, err := HoldOut(base, gold, 1, 2)
	if err != nil {
		t.Fatal(err)
	}
	a, err := Measure(base, gold, heldOut)
	if err != nil {
		t.Fatal(err)
	}
	tags := a.After.Of(score.Counts.TagAccuracy).Percent
	before, after := a.Before.Of(score.Counts.LAS).Percent, a.After.Of(score.Counts.LAS).Percent
	if len(a.After) != 6 || tags != 0 || before != 50 || after != 100 {
		t.Errorf("%d sentences: tags %v, LAS %v before and %v after", len(a.After), tags, before, after)
	}
}

func TestTheParsersOwnOutputIsNotScored(t *testing.T) {
	base := baseModel(t)
	sentences := func(tree string) (all []*conll.Sentence) {
		for i := range 50 {
			all = append(all, kit.Sentence(fmt.Sprintf(tree, i)))
		}
		return all
	}
	ofBase, err := ParseWords(base, sentences("w%d b"))
	if err != nil {
		t.Fatal(err)
	}
	const otherTree = "w%d/X/0/root b/Y/1/new"
	ofAnother := sentences(otherTree)
	for _, s := range ofAnother {
		corrections.Stamp(s)
	}
	for name, c := range map[string]struct {
		gold   []*conll.Sentence
		scored int
	}{
		"the base model's":          {ofBase, 0},
		"another model's, stamped":  {ofAnother, 0},
		"corrected at the start":    {append(sentences(otherTree)[:5], ofBase[5:]...), 5},
		"corrected in a later file": {append(ofAnother[:50:50], sentences(otherTree)...), 50},
	} {
		a, err := Measure(base, c.gold, c.gold)
		if err != nil {
			t.Fatal(err)
		}
		warned := strings.Contains(fmt.Sprint(a.Untouched), fmt.Sprintf("the %d sentences", 50-c.scored))
		if len(a.After) != c.scored || warned != (c.scored < 50) {
			t.Errorf("%s: %d are scored; %v", name, len(a.After), a.Untouched)
		}
	}
}
