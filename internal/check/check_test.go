package check

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
)

// text counts lines of tokenized words.
func text(role string, lines ...string) corpus {
	c := newCorpus(role+".txt", role)
	for _, line := range lines {
		var s conll.Sentence
		s.SetForms(strings.Fields(line))
		c.add(&s)
	}
	return c
}

func sampleLines(t *testing.T, name string) []string {
	all, err := os.ReadFile(filepath.Join(kit.Root(), "examples", "sample", name))
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSpace(string(all)), "\n")
}

func sampleRun(t *testing.T) *run {
	return &run{pairs: &pairs{
		source: &side{corpus: text("source", sampleLines(t, "en.txt")...)},
		target: &side{corpus: text("target", sampleLines(t, "de.txt")[10:]...)},
	}}
}

func trees(role string, sentences ...string) *annotated {
	a := &annotated{corpus: newCorpus(role+".conll", role)}
	for i, words := range sentences {
		s := kit.Sentence(words)
		s.Position.File, s.Position.Line = a.name, 10*i+1
		a.add(s)
		a.kept = append(a.kept, s)
	}
	return a
}

func wantError(t *testing.T, err error, phrase string) {
	t.Helper()
	if (err == nil) != (phrase == "") || err != nil && !strings.Contains(err.Error(), phrase) {
		t.Errorf("got %v, want %q", err, phrase)
	}
}

func TestBareWordsDoNotDependOnTokenizing(t *testing.T) {
	for form, want := range map[string][]string{"(Don't)": {"don", "t"}, "3.5": nil, "学生。": {"学", "生"}} {
		if got := appendBareWords(nil, form); !slices.Equal(got, want) {
			t.Errorf("%s: %q", form, got)
		}
	}
}

func TestOverlapTakesTheSmallerShare(t *testing.T) {
	// a has shares of 3/4 and 1/10, b of 1/4 and 4/10.
	if got := overlap(counts{"a": 3, "b": 1}, counts{"a": 1, "b": 4, "c": 5}); math.Abs(got-0.35) > 1e-9 {
		t.Error(got)
	}
}

func TestARandomPartOfATextIsLikeIt(t *testing.T) {
	rng := kit.Rand(1)
	zipf := func() string { return fmt.Sprint(int(math.Exp(9 * rng.Float64()))) }
	long := counts{}
	for range 100000 {
		long.add(zipf())
	}
	for _, size := range []int{100, 300, 1000} {
		short := counts{}
		for range size {
			short.add(zipf())
		}
		if got := relativeOverlap(short, long); got < 0.75 || got > 1.1 {
			t.Errorf("%d words: %.2f", size, got)
		}
	}
	if got := likeness(counts{"ọ̀rọ̀": 50}, counts{"oro": 900}); got < 0.99 {
		t.Errorf("accents lower the likeness to %.2f", got)
	}
}

func TestTenSentencesTellTheLanguage(t *testing.T) {
	r := sampleRun(t)
	r.gold = &annotated{corpus: text("gold", sampleLines(t, "de.txt")[:10]...)}
	wantError(t, r.foreignGold(), "")
	wantError(t, r.swappedSides(), "")
	if doubts := r.doubtsOfGold(); len(doubts) > 0 {
		t.Error(doubts)
	}
	const finnish = "koira nukkuu talon edessä ja lapset leikkivät pihalla"
	r.gold = &annotated{corpus: text("gold", slices.Repeat([]string{finnish}, 10)...)}
	wantError(t, r.foreignGold(), "gold.txt: these sentences seem to be in another language")
	r.gold = &annotated{corpus: text("gold", finnish)}
	wantError(t, r.foreignGold(), "")
	r.gold = &annotated{corpus: text("gold", sampleLines(t, "en.txt")[:10]...)}
	wantError(t, r.swappedSides(), "seem swapped")
}

func TestTreesThatArePartlyForeignGetAWarning(t *testing.T) {
	r := sampleRun(t)
	const finnish = "koira nukkuu talon edessä ja lapset leikkivät pihalla"
	lines := slices.Concat(sampleLines(t, "de.txt")[:10], slices.Repeat([]string{finnish}, 10))
	r.gold = &annotated{corpus: text("gold", lines...)}
	wantError(t, r.foreignGold(), "")
	wantError(t, errors.Join(r.doubtsOfGold()...), "gold.txt: the words of these sentences are rather unlike")
}

func TestTheSourceMustBeInTheModelsLanguage(t *testing.T) {
	r := sampleRun(t)
	for want, vocabulary := range map[string]counts{
		"":                 r.pairs.source.vocabulary,
		"seem swapped":     r.pairs.target.vocabulary,
		"another language": {"in": 1, "the": 1},
	} {
		knows := func(word string) bool { return vocabulary[word] > 0 }
		r.sourceModel = &sourceModel{corpus: newCorpus("m", "source-model"), knows: knows}
		wantError(t, r.foreignModel(), want)
	}
	// A model of a script without spaces knows words, and the text has shown only letters.
	r.pairs.source.corpus = text("source", slices.Repeat([]string{"我们是学生"}, 200)...)
	r.sourceModel.knows = func(word string) bool { return word == "是" }
	wantError(t, r.foreignModel(), "")
}

func TestTagSetsMustMostlyAgree(t *testing.T) {
	universal := trees("treebank", "a/NOUN/2/x b/VERB/0/root")
	wantError(t, tagSetsDiffer(&universal.corpus, &trees("tagged", "a/NOUN/2/x b/VB/0/root").corpus), "")
	wantError(t, tagSetsDiffer(&universal.corpus, &trees("tagged", "a/NN/2/x b/VB/0/root").corpus), "cannot match")
}

func TestTheSameTextOnBothSides(t *testing.T) {
	r := sampleRun(t)
	r.pairs.compared, r.pairs.same = 10, 5
	wantError(t, r.sameText(), "")
	r.pairs.same++
	wantError(t, r.sameText(), "6 of 10 pairs")
}

func TestSlipsInTagsAndLabels(t *testing.T) {
	source := trees("treebank", "a/NOUN/2/nsubjx b/VERB/0/root")
	gold := trees("gold",
		"a/NOUN/2/nsbuj:pass b/VERB/0/root c/NUON/2/nsubjx",
		"a/NUON/2/nsubj b/verb/0/root c/IDEOPHONE/2/expressive d/NOUN/2/obj e/NOUN/2/obj")
	want := []string{
		`gold.conll:3: the tag "NUON" may be a slip for "NOUN" (also line 11)`,
		`gold.conll:12: the tag "verb" may be a slip for "VERB";`,
		`gold.conll:1: the label "nsbuj" may be a slip for "nsubj";`,
	}
	got := misspellings(gold, &source.corpus)
	if !slices.EqualFunc(got, want, func(err error, start string) bool { return strings.HasPrefix(err.Error(), start) }) {
		t.Error(got)
	}
	ownSet := trees("gold", "a/NN/2/nsubj b/VRB/0/root c/ADJA/2/obj")
	if got := misspellings(ownSet, &source.corpus); len(got) > 0 {
		t.Error(got)
	}
}

func TestEditDistance(t *testing.T) {
	for pair, want := range map[[2]string]int{{"kitten", "sitting"}: 3, {"ab", "ba"}: 1, {"", "abc"}: 3, {"né", "ne"}: 1} {
		if got := editDistance(pair[0], pair[1]); got != want {
			t.Errorf("%q: %d", pair, got)
		}
	}
}
