package report

import (
	"fmt"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/align"
	"treegraft/lib/conll"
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

func TestCrossValidationNeverScoresWhatItHasLearnt(t *testing.T) {
	// Every sentence has a tag of its own, which only a model that had seen it could give. The label is common to all.
	var gold []*conll.Sentence
	for i := range 12 {
		gold = append(gold, kit.Sentence(fmt.Sprintf("w%c/T%d/2/new b/_/0/root", 'a'+i%6, i%6)))
	}
	r := New(kit.Rand(1))
	if err := r.CrossValidate(trained(t, "a/N/2/old b/V/0/root"), gold, 1, 2); err != nil {
		t.Fatal(err)
	}
	tags, _ := r.accuracy.after.tags.share()
	before, _ := r.accuracy.before.labels.share()
	after, _ := r.accuracy.after.labels.share()
	if r.accuracy.sentences != 6 || tags != 0 || before != 50 || after != 100 {
		t.Errorf("%d sentences: tags %v, LAS %v before and %v after", r.accuracy.sentences, tags, before, after)
	}
}
