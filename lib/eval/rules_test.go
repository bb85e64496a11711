package eval

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
)

// star returns a sentence of n words that all hang on the first.
func star(n int) *conll.Sentence { return kit.Sentence("w/X/0/root" + strings.Repeat(" w/X/1/x", n-1)) }

// sizes lists the classes in order, with their numbers of words.
func sizes(b *Breakdown) string {
	var list []string
	for _, c := range b.sorted() {
		list = append(list, fmt.Sprintf("%s:%d", c.Name, c.Words))
	}
	return strings.Join(list, " ")
}

func TestLengthBins(t *testing.T) {
	b := Breakdown{By: "sentence-length"}
	for _, n := range []int{40, 39, 30, 29, 20, 19, 10, 9, 5, 4, 1} { // both ends of every bin
		b.Add(&Rules{}, star(n), star(n))
	}
	if got := sizes(&b); got != "1-4:5 5-9:14 10-19:29 20-29:49 30-39:69 40+:40" {
		t.Errorf("got %s", got)
	}
	b = Breakdown{By: "arc-length"}
	b.Add(&Rules{}, star(10), star(10))
	if got := sizes(&b); got != "root:1 1:1 2:1 3-6:4 7+:3" {
		t.Errorf("got %s", got)
	}
}

func TestSentenceLengthCountsPunctuation(t *testing.T) {
	s := kit.Sentence("a/X/0/root b/X/1/x c/X/1/x d/X/1/x ./X/1/x")
	b := Breakdown{By: "sentence-length"}
	b.Add(&Rules{SkipPunctuation: true}, s, s)
	if got := sizes(&b); got != "5-9:4" {
		t.Errorf("got %s", got)
	}
}

// A label is confirmed only with its head, and words are classed by gold's tags.
func TestBreakdownsByLabelAndTag(t *testing.T) {
	gold := kit.Sentence("a/V/0/root b/N/1/obj c/N/1/obj d/N/1/obl")
	system := kit.Sentence("a/N/0/root b/N/1/obj c/N/2/obj d/N/1/obj")
	labels, tags := Breakdown{By: "label"}, Breakdown{By: "tag"}
	labels.Add(&Rules{}, gold, system)
	tags.Add(&Rules{}, gold, system)
	obj := labels.sorted()[0]
	if got := fmt.Sprintf("%s %.0f %.0f %.0f", obj.Name, obj.Precision(), obj.Recall(), obj.F1()); got != "obj 33 50 40" {
		t.Errorf("got %s", got)
	}
	if got := sizes(&tags); got != "N:3 V:1" || tags.classes["V"].Proposed != 1 {
		t.Errorf("got %s", got)
	}
}

func TestWorstSentencesComeFirstAndTiesInOrder(t *testing.T) {
	e := Evaluation{Names: []string{"s"}, Runs: 1, KeepWorst: true}
	for n := 1; n <= 60; n++ {
		system := star(5)
		for i := range n % 4 {
			system.Words[i].Detach()
		}
		if err := e.Add(n, star(5), []conll.Sentence{*system}); err != nil {
			t.Fatal(err)
		}
	}
	var got []int
	for _, m := range e.worst {
		got = append(got, m.number)
	}
	want := []int{3, 7, 11, 15, 19, 23, 27, 31, 35, 39, 43, 47, 51, 55, 59, 2, 6, 10, 14, 18}
	if !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

// Only heads next door settle the side for a tag that the baseline has not seen.
func TestBaselineForUnseenTags(t *testing.T) {
	b, s := Baseline{Kind: "pos"}, kit.Sentence("a/NEW b/NEW")
	b.Learn(kit.Sentence("a/X/4/x b/X/4/x c/X/2/x d/X/0/root"))
	b.Attach(s)
	if got := kit.Arcs(s); got != "a<0 b<a" {
		t.Errorf("got %s", got)
	}
}

func TestSameWordsAllowsForSpelling(t *testing.T) {
	sentence := func(forms ...string) *conll.Sentence {
		s := new(conll.Sentence)
		s.SetForms(forms)
		return s
	}
	gold := sentence("Việt", "’s", "Hà Nội", "a")
	if err := SameWords(gold, sentence("Vie\u0302\u0323t", "&apos;s", "Hà_Nội", "\ufeffa"), 1); err != nil {
		t.Error(err)
	}
	otherCase := sentence("Việt", "’s", "Hà Nội", "A")
	if SameWords(gold, otherCase, 1) == nil || SameWords(gold, sentence("Việt"), 1) == nil {
		t.Error("different words passed")
	}
}
