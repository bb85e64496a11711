package neural

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
)

// doubted is a sentence whose second word has a rival for its tag, its head and its label.
func doubted() *conll.Sentence {
	s := kit.Sentence("a/X/3/dep b/Y/3/nmod:poss c/Z/0/root")
	s.Words[0].Misc = "TagProbs=X:1|HeadProbs=3:1|LabelProbs=dep:1"
	s.Words[1].Misc = "SpaceAfter=No|TagProbs=Y:0.6,$%2C:0.4|HeadProbs=3:0.7,1:0.3|LabelProbs=nmod:poss:0.4,dep:0.1"
	s.Words[2].Misc = "TagProbs=Z:1|HeadProbs=0:1|LabelProbs=root:1"
	return s
}

func TestAModelLearnsTheProbabilitiesThatItIsGiven(t *testing.T) {
	// The first model numbers its tags and labels otherwise than the corpus does.
	first := mustTrain(t, corpusOf(written("c/Z/0/root b/W/1/obj")), Options{Epochs: 1})
	corpus := corpusOf(slices.Repeat([]*conll.Sentence{doubted()}, 60))
	p := mustTrain(t, corpus, Options{From: first, Epochs: 300}).NewParser()
	p.Alternatives, p.reader.Sharpness = true, 1
	s := kit.Sentence("a b c")
	if err := p.Parse(s); err != nil {
		t.Fatal(err)
	}
	for key, want := range map[string][]alternative{
		tagsKey:   {{"Y", 0.6}, {"$,", 0.4}},
		headsKey:  {{"3", 0.7}, {"1", 0.3}},
		labelsKey: {{"nmod:poss", 0.8}, {"dep", 0.2}},
	} {
		got := parseList(s.Words[1].Misc, key, want[0].name)
		for _, w := range want {
			near := func(a alternative) bool {
				return a.name == w.name && math.Abs(float64(a.probability-w.probability)) < 0.06
			}
			if !slices.ContainsFunc(got, near) {
				t.Errorf("%s lacks %s: %s", key, w, s.Words[1].Misc)
			}
		}
	}
}

func TestAChangedSentenceIsLearntAsItStands(t *testing.T) {
	if c := corpusOf([]*conll.Sentence{doubted()}); c.withAlternatives != 3 {
		t.Fatalf("%d words of the unchanged sentence have alternatives", c.withAlternatives)
	}
	withHeads := func(list string) func(*conll.Word) {
		return func(w *conll.Word) { w.Misc = "TagProbs=Y:1|LabelProbs=nmod:poss:1|HeadProbs=" + list }
	}
	for name, change := range map[string]func(*conll.Word){
		"a new tag":           func(w *conll.Word) { w.SetTag("X") },
		"a new head":          func(w *conll.Word) { w.Head = 1 },
		"no head":             func(w *conll.Word) { w.Detach() },
		"a new label":         func(w *conll.Word) { w.Label = "dep" },
		"a new word":          func(w *conll.Word) { w.Misc = conll.None },
		"a head past the end": withHeads("3:0.5,4:0.5"),
		"its own head":        withHeads("3:0.5,2:0.5"),
		"no number":           withHeads("3:NaN"),
		"no probability":      withHeads("3"),
	} {
		s := doubted()
		change(&s.Words[1])
		if c := corpusOf([]*conll.Sentence{s}); c.withAlternatives != 0 || c.trees[0][0].Alternatives != nil {
			t.Errorf("with %s, the alternatives still count", name)
		}
	}
}

func TestWhatWasKeptHasNoAlternatives(t *testing.T) {
	p := englishModel(t).NewParser()
	p.Alternatives, p.KeepTags, p.KeepArcs = true, true, true
	s := kit.Sentence("the/VERB/0/root dog/DET/1/det")
	if err := p.Parse(s); err != nil {
		t.Fatal(err)
	}
	if want := "TagProbs=DET:1.000|HeadProbs=1:1.000|LabelProbs=det:1.000"; s.Words[1].Misc != want {
		t.Errorf("got %s, want %s", s.Words[1].Misc, want)
	}
}

func TestASwappedSentenceLosesItsAlternatives(t *testing.T) {
	trees := corpusOf([]*conll.Sentence{doubted()}).trees
	swapped := newPhraseBook(trees).swapOne(trees[0], rand.New(rand.NewPCG(1, 1)))
	if swapped[1].Alternatives != nil || trees[0][1].Alternatives == nil {
		t.Error("only the given sentence should have alternatives")
	}
}
