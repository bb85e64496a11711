package report

import (
	"strings"
	"testing"

	"treegraft/internal/syntax/score"
	kit "treegraft/internal/testkit"
	"treegraft/internal/tools/estimate"
	"treegraft/lib/align"
	"treegraft/lib/neural"
)

func diagonal(words int) *align.Pair {
	var p align.Pair
	for i := range int32(words) {
		p.Forward = append(p.Forward, align.Link{S: i, T: i})
	}
	p.Reverse = p.Forward
	return &p
}

func trained(t *testing.T, text string) *neural.Model {
	var c neural.Corpus
	c.Add(kit.Sentence(text))
	m, err := neural.Train(&c, neural.Options{Epochs: 150})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestCountsOfAWorkedCorpus(t *testing.T) {
	const tree = "a/N/2/subj b/V/0/root c/N/2/obj d/N/2/obj e/N/2/obj"
	r := New(kit.Rand(1))
	for range 40 {
		r.Add(kit.Sentence(tree), kit.Sentence(tree), diagonal(5))
	}
	r.Add(kit.Sentence(tree), kit.Sentence("_"), diagonal(0))
	r.Add(kit.Sentence(tree), kit.Sentence("a b c d e"), diagonal(0))
	r.Add(kit.Sentence(tree), kit.Sentence("a b/V/0/root c d e"), diagonal(2))
	if err := r.Parse(trained(t, tree)); err != nil {
		t.Fatal(err)
	}
	want := `96% of the target's words are linked, and 96% attached
3 of 43 pairs are left out: 1 empty, 1 with no links, 1 with few arcs
usually before their head: subj; usually after: obj
the parser reproduces 100% of the projected arcs; only corrected sentences can measure its accuracy`
	if got := strings.Join(r.Summary(), "\n"); got != want {
		t.Errorf("got\n%s", got)
	}
	bars := r.along()
	if last := bars[len(bars)-1]; len(bars) != 11 || last.Name != "pairs 41 to 43" || last.Values != [2]float64{20, 10} {
		t.Errorf("%d parts, the last %v", len(bars), last)
	}
}

func TestOnlyProjectedArcsCountAsReproducedOrNot(t *testing.T) {
	const tree = "a/N/2/subj b/V/0/root c/N/2/obj d/N/2/obj e/N/2/obj"
	r := New(kit.Rand(1))
	r.Add(kit.Sentence(tree), kit.Sentence("a/N/2/subj b/V/0/root c/N/2/obj d/N/3/obj e"), diagonal(4))
	if err := r.Parse(trained(t, tree)); err != nil {
		t.Fatal(err)
	}
	if got := r.consistency(); got != 75 {
		t.Errorf("got %v%%, want three arcs of four", got)
	}
}

func TestUsersWordsStayText(t *testing.T) {
	const tree = `<script>/<b>/2/<i> a&b/V/0/root "x"/N/2/obj <img/N/2/obj שלום/N/2/obj z/N/2/obj`
	r := New(kit.Rand(1))
	r.Add(kit.Sentence(tree), kit.Sentence(tree), diagonal(6))
	if err := r.Parse(trained(t, tree)); err != nil {
		t.Fatal(err)
	}
	var page strings.Builder
	if err := r.WritePage(&page, "<u>it's $(here)"); err != nil {
		t.Fatal(err)
	}
	for _, markup := range []string{"<script", "<b>", "<i>", "<img", "<u>", "a&b"} {
		if strings.Contains(page.String(), markup) {
			t.Errorf("the page has %s", markup)
		}
	}
	for _, text := range []string{"<bdi>&lt;script&gt;</bdi>", `--out &#39;&lt;u&gt;it&#39;\&#39;&#39;s $(here)&#39; `} {
		if !strings.Contains(page.String(), text) {
			t.Errorf("the page lacks %s", text)
		}
	}
}

func pageOf(t *testing.T, r *Report) string {
	var page strings.Builder
	if err := r.WritePage(&page, "out"); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestAWordIsLinkedOnlyInBothDirections(t *testing.T) {
	links := &align.Pair{
		Forward: []align.Link{{S: 0, T: 0}, {S: 1, T: 1}, {S: 3, T: 3}},
		Reverse: []align.Link{{S: 0, T: 0}, {S: 2, T: 2}, {S: 2, T: 3}},
	}
	if got := linkedWords(links); got != 1 {
		t.Errorf("%d words are linked, want 1", got)
	}
}

func TestPairsLeftOutFollowTheTrainingData(t *testing.T) {
	const tree = "a/N/2/subj b/V/0/root"
	r := New(kit.Rand(1))
	for range 9 {
		r.Add(kit.Sentence(tree), kit.Sentence(tree), diagonal(2))
	}
	r.Add(kit.Sentence(tree), kit.Sentence("a b"), diagonal(0))
	if !strings.Contains(pageOf(t, r), "not at hand") {
		t.Error("the page does not say that its count is too low")
	}
	r.TrainedOn(4)
	const want = "6 of 10 pairs are left out: 0 empty, 1 with no links, 5 with few arcs"
	if got := r.Summary()[1]; got != want || strings.Contains(pageOf(t, r), "not at hand") {
		t.Error(got)
	}
}

func TestLemmasAreShownOnlyIfTheCorrectionsHaveThem(t *testing.T) {
	r := New(kit.Rand(1))
	sentence := score.Counts{Words: 4, Heads: 3}
	r.Accuracy = &estimate.Accuracy{After: estimate.Scores{sentence, sentence, sentence}}
	if got := pageOf(t, r); strings.Contains(got, "lemmas") || !strings.Contains(got, "<td>75 ± 0</td>") {
		t.Error(got)
	}
	r.Accuracy.After[0].Lemmatized, r.Accuracy.After[0].Lemmas = 4, 1
	if got := pageOf(t, r); !strings.Contains(got, "<th>% lemmas</th>") || !strings.Contains(got, "lemmas 25 ± 0") {
		t.Error(got)
	}
}
