package tagger

import (
	"slices"
	"testing"

	"treegraft/internal/linear/feature"
	"treegraft/internal/linear/weights"
	kit "treegraft/internal/testkit"
)

// newTrainer returns a trainer that has learnt nothing yet, and a sentence of one word that may have two tags.
func newTrainer(margin float32, dropout float64) (*trainer, example) {
	var c Corpus
	c.Add(kit.Sentence("a/A"))
	c.number("B")
	learner := weights.NewLearner(len(c.tags), 1<<16, maxTableBits)
	m := &Model{tags: c.tags, templates: layout.Compile(templateText, nil), weights: learner}
	return &trainer{
		Tagger:  m.NewTagger(),
		learner: learner,
		lexicon: newLexicon(c.examples, 0),
		dropout: feature.NewDropout(dropout, 1),
		margin:  margin,
	}, c.examples[0]
}

func TestLearningGoesOnUntilTheMarginIsMet(t *testing.T) {
	tr, _ := newTrainer(10, 0)
	keys := []uint32{feature.Hash("a feature")}
	for range 20 {
		tr.learner.Rows(tr.scores, keys)
		tr.update(keys, []int16{1})
	}
	if got := tr.scores[:2]; !slices.Equal(got, []float32{-5, 5}) {
		t.Errorf("got the scores %v", got)
	}
}

func TestDropoutLeavesFeaturesOutOfAnUpdate(t *testing.T) {
	learnt := func(dropout float64) float32 {
		tr, ex := newTrainer(1000, dropout)
		tr.learn(ex)
		var sum float32
		tr.walk(func(i int) int {
			sum += tr.learner.Sum(tr.keys, int(ex.tags[i]))
			return i
		})
		return sum
	}
	if all, few := learnt(0), learnt(0.8); few <= 0 || few > all/2 {
		t.Errorf("the right tags score %v with dropout and %v without", few, all)
	}
}

func TestATagAtExactlyTheShareIsAllowed(t *testing.T) {
	e := entry{counts: []tagCount{{0, 8}, {1, 2}, {2, 1}}}
	e.constrain(0.25)
	if !slices.Equal(e.allowed, []int16{0, 1}) {
		t.Errorf("got %v", e.allowed)
	}
}

func TestShapes(t *testing.T) {
	if shape("«", false) != shape("?!", true) || shape("Rome", false) != shape("Ägypten", false) {
		t.Error("marks, and capitalized words, should each have one shape")
	}
	if shape("Rome", false) == shape("Rome", true) || shape("Rome", false) == shape("rome", false) {
		t.Error("a capital should count, and differently in the first word")
	}
}
