package neural

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"treegraft/internal/nn/network"
	kit "treegraft/internal/testkit"
	"treegraft/lib/parser"
)

// spellings finds the text of each form of a corpus.
func spellings(c *Corpus) map[*network.Form]string {
	text := map[*network.Form]string{}
	for _, e := range c.entries {
		text[&e.Form] = e.spelling
	}
	return text
}

// withHeads writes each word as "form/head".
func withHeads(s network.Sentence, text map[*network.Form]string) string {
	var words []string
	for _, w := range s {
		words = append(words, fmt.Sprintf("%s/%d", text[w.Form], w.Head))
	}
	return strings.Join(words, " ")
}

func TestAPhraseOnlyReplacesOneInTheSameRole(t *testing.T) {
	c := corpusOf(written(
		"dogs/N/2/nsubj bark/V/0/root loudly/R/2/advmod",
		"old/A/2/amod cats/N/3/nsubj sleep/V/0/root",
		// Each of these subjects differs from those two in one part of its role.
		"we/P/2/nsubj run/V/0/root",
		"fish/N/2/obj eat/V/0/root",
		"grass/N/2/nsubj green/A/0/root",
		"come/V/0/root birds/N/1/nsubj",
	))
	book, text, rng := newPhraseBook(c.trees), spellings(c), kit.Rand(1)
	seen := map[string]bool{}
	for range 200 {
		seen[withHeads(book.vary(c.trees, rng)[0], text)] = true
	}
	want := []string{"dogs/2 bark/0 loudly/2", "old/2 cats/3 bark/0 loudly/3"}
	if got := slices.Sorted(maps.Keys(seen)); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestAPhraseIsUnbrokenAndAttached(t *testing.T) {
	for sentence, want := range map[string]string{
		"a/X/2/p b/X/3/q c/X/0/root":         "a; a b",
		"a/X/3/p b/X/4/q c/X/4/r d/X/0/root": "a; b",
		"a/X/2/p b/X/? c/X/0/root":           "a",
		"a/X/2/_ b/X/3/q c/X/0/root":         "a b",
		"a/X/2/p b/X/1/q":                    "",
	} {
		c := corpusOf(written(sentence))
		text := spellings(c)
		var got []string
		for _, p := range phrasesOf(c.trees[0]) {
			var words []string
			for _, w := range p.sentence[p.start:p.end] {
				words = append(words, text[w.Form])
			}
			got = append(got, strings.Join(words, " "))
		}
		if strings.Join(got, "; ") != want {
			t.Errorf("%s: got %q", sentence, got)
		}
	}
}

// randomSentence has partly known heads that may cross, and two tags, so that many phrases share a role.
func randomSentence(seed int) network.Sentence {
	rng := kit.Rand(seed)
	heads := kit.Forget(rng, kit.RandomTree(rng, 1+rng.IntN(9)), 0.1)
	var s network.Sentence
	for _, head := range heads[1:] {
		s = append(s, network.Word{Form: new(network.Form), Tag: int16(rng.IntN(2)), Head: int16(head)})
	}
	return s
}

// headsByForm says what each word depends on, in a way that does not change when words move.
func headsByForm(s network.Sentence) map[*network.Form]any {
	heads := map[*network.Form]any{}
	for _, w := range s {
		heads[w.Form] = w.Head
		if w.Head > 0 {
			heads[w.Form] = s[w.Head-1].Form
		}
	}
	return heads
}

func TestEveryWordKeepsItsHeadInASwap(t *testing.T) {
	swaps := 0
	for seed := range 300 {
		host, donor := randomSentence(2*seed), randomSentence(2*seed+1)
		for _, old := range phrasesOf(host) {
			for _, other := range phrasesOf(donor) {
				want := headsByForm(host)
				maps.Copy(want, headsByForm(donor))
				want[donor[other.top].Form] = want[host[old.top].Form]
				for form, head := range headsByForm(old.replacedBy(other)) {
					if head != want[form] {
						t.Fatalf("seed %d: a word lost its head when %v replaced %v", seed, other, old)
					}
				}
				swaps++
			}
		}
	}
	if swaps < 1000 {
		t.Errorf("only %d swaps were tried", swaps)
	}
}

func TestVaryingLeavesTheGivenTreesAlone(t *testing.T) {
	c := corpusOf(kit.Sample(t, "en.conll"))
	var before []network.Sentence
	for _, s := range c.trees {
		before = append(before, slices.Clone(s))
	}
	varied := newPhraseBook(c.trees).vary(c.trees, kit.Rand(1))
	if reflect.DeepEqual(varied, before) || !reflect.DeepEqual(c.trees, before) {
		t.Error("the varied trees should differ from the given ones, and those should stay")
	}
}

// chain is a sentence in which each word depends on the one before, so that all its phrases have one role.
func chain(words int) string {
	text := "w/X/0/root"
	for head := 1; head < words; head++ {
		text += fmt.Sprintf(" w/X/%d/p", head)
	}
	return text
}

func TestSwappingMakesNoSentenceTooLongToParse(t *testing.T) {
	c := corpusOf(written(chain(parser.MaxWords)))
	book, rng := newPhraseBook(c.trees), kit.Rand(1)
	for range 20 {
		if words := len(book.swapOne(c.trees[0], rng)); words > parser.MaxWords {
			t.Fatalf("got %d words", words)
		}
	}
}

// The rate of learning follows the progress, and would turn negative past the end.
func TestAnEpochCountsTheSameHoweverLongTheSwappedTreesAre(t *testing.T) {
	const epochs = 8
	var progress []float64
	record := func(done float64) { progress = append(progress, done) }
	mustTrain(t, corpusOf(written(chain(20))), Options{Epochs: epochs, SwapPhrases: true, Progress: record})
	if len(progress) != epochs {
		t.Fatalf("one sentence should make one step an epoch, not %d in all", len(progress))
	}
	for i, done := range progress {
		if want := float64(i+1) / epochs; math.Abs(done-want) > 0.001 {
			t.Errorf("after epoch %d the run is %.3f done", i+1, done)
		}
	}
}

func TestSwappedPhrasesTeachWhatNoOneTreeShows(t *testing.T) {
	// Only a swap puts the long subject before the verb that has an object.
	trees := written(
		"a/N/2/nsubj v/V/0/root b/N/2/obj",
		"c/N/5/nsubj d/P/3/case e/N/1/nmod f/A/3/amod w/V/0/root",
	)
	options := Options{Epochs: 200, SwapPhrases: true}
	m := mustTrain(t, corpusOf(trees), options)
	const want = "c/N/5/nsubj d/P/3/case e/N/1/nmod f/A/3/amod v/V/0/root b/N/5/obj"
	if got := analysis(t, m.NewParser(), "c d e f v b"); got != want {
		t.Errorf("got %s", got)
	}
	plain := mustTrain(t, corpusOf(trees), Options{Epochs: options.Epochs})
	if analysis(t, plain.NewParser(), "c d e f v b") == want {
		t.Error("the sentence is learnt without swapping too, so it shows nothing")
	}
	options.Jobs = 3
	if !bytes.Equal(saved(t, m), saved(t, mustTrain(t, corpusOf(trees), options))) {
		t.Error("the model depends on the number of jobs")
	}
}
