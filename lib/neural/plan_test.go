package neural

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"treegraft/internal/nn/network"
)

func TestThePlanFollowsTheKindOfData(t *testing.T) {
	corpus := &Corpus{words: 200_000, textWords: 250_000}
	for name, c := range map[string]struct {
		options                        Options
		epochs, textFirst, textBetween int
		discounts                      bool
	}{
		"a treebank":      {Options{}, 45, 2_500_000, 2_500_000, false},
		"projected trees": {Options{Noisy: true}, 5, 1_250_000, 1_250_000, true},
		"fine-tuning":     {Options{From: new(Model)}, 2, 0, 400_000, false},
		"given epochs":    {Options{Epochs: 1}, 1, 125_000, 125_000, false},
	} {
		p := newPlan(corpus, c.options)
		discounts := p.settings.LooseDiscount > 0
		if p.epochs != c.epochs || p.textFirst != c.textFirst || p.textBetween != c.textBetween || discounts != c.discounts {
			t.Errorf("%s: got %+v", name, p)
		}
	}
}

func TestAPaceIsExceededOnlyForItsFewestEpochs(t *testing.T) {
	p := pace{words: 1000, minEpochs: 2, maxEpochs: 10}
	for corpusWords, want := range map[int]struct{ epochs, words int }{
		50:  {10, 500},
		190: {5, 950},
		180: {6, 1000},
		900: {2, 1800},
	} {
		if epochs, words := p.length(corpusWords); epochs != want.epochs || words != want.words {
			t.Errorf("%d words: got %d epochs and %d words, want %+v", corpusWords, epochs, words, want)
		}
	}
}

func TestFineTuningIsSlowerWithSwappedPhrases(t *testing.T) {
	rate := func(o Options) float32 { return newPlan(&Corpus{words: 1000}, o).rate }
	from := new(Model)
	if rate(Options{From: from, SwapPhrases: true}) >= rate(Options{From: from}) {
		t.Error("swapping should lower the rate of a model that is fine-tuned")
	}
	if rate(Options{SwapPhrases: true}) != rate(Options{}) {
		t.Error("a new model has nothing to forget, and should keep its rate")
	}
}

func TestTreesWithAlternativesHaveTheirOwnPlan(t *testing.T) {
	planFor := func(listed int, o Options) plan { return newPlan(&Corpus{words: 350_000, withAlternatives: listed}, o) }
	usual, taught := planFor(100_000, Options{}), planFor(300_000, Options{})
	if usual.epochs != 26 || taught.epochs != 10 {
		t.Errorf("got %d epochs with few alternatives and %d with many, want 26 and 10", usual.epochs, taught.epochs)
	}
	if taught.settings.Dropout >= usual.settings.Dropout || taught.settings.Decay <= usual.settings.Decay {
		t.Errorf("want less dropout and more decay than %+v, got %+v", usual.settings, taught.settings)
	}
	if tuning := (Options{From: new(Model)}); planFor(300_000, tuning) != planFor(0, tuning) {
		t.Error("alternatives should not change the plan for fine-tuning")
	}
}

func TestATeacherHasItsOwnPlan(t *testing.T) {
	planFor := func(o Options) plan { return newPlan(&Corpus{words: 1000}, o) }
	small, fresh := planFor(Options{}).settings, planFor(Options{Encoder: new(Encoder)}).settings
	if fresh.Dropout >= small.Dropout || fresh.Decay <= small.Decay {
		t.Errorf("a new teacher should have less dropout and more decay than %+v, but has %+v", small, fresh)
	}

	tunedSmall, tuned := planFor(Options{From: new(Model)}), planFor(Options{From: &Model{teacher: new(teacher)}})
	if tuned.rate >= tunedSmall.rate || tuned.settings.Decay != tunedSmall.settings.Decay {
		t.Errorf("fine-tuning should be gentler to a teacher than %+v, but is %+v", tunedSmall, tuned)
	}
	morphologyRate := func(p plan) float64 { return float64(p.rate * p.settings.MorphologySpeed) }
	if got, want := morphologyRate(tuned), morphologyRate(tunedSmall); math.Abs(got/want-1) > 1e-3 {
		t.Errorf("a teacher learns lemmas at a rate of %v, want %v", got, want)
	}
}

func TestBatchesDivideEvenlyBetweenTwoCores(t *testing.T) {
	sentences := slices.Repeat([]network.Sentence{make(network.Sentence, 10)}, 9)
	var sizes []int
	for _, batch := range batches(sentences, 30, rand.New(rand.NewPCG(1, 1))) {
		sizes = append(sizes, len(batch))
	}
	slices.Sort(sizes)
	if want := []int{1, 4, 4}; !slices.Equal(sizes, want) {
		t.Errorf("the batches have %v sentences, want %v", sizes, want)
	}
}
