package eval

import (
	"fmt"
	"math"
	"testing"

	kit "treegraft/internal/testkit"
)

func TestRules(t *testing.T) {
	gold := kit.Sentence("I/PRON/2/nsubj:pass won/VERB/0/root 5/NUM/4/nummod %/SYM/2/obj too/ADV/? !/PUNCT/2/punct")
	system := kit.Sentence("I/PRON/2/nsubj won/NOUN/? 5/NUM/2/nummod %/SYM/2/obj too/ADV/2/advmod !/PUNCT/2/punct")
	for want, r := range map[Counts]Rules{
		{5, 4, 3, 3, 2, 6, 5}: {},
		{5, 4, 3, 4, 3, 6, 5}: {IgnoreSubtypes: true},
		{3, 2, 1, 1, 0, 4, 3}: {SkipPunctuation: true},
		{4, 3, 2, 2, 1, 5, 4}: {SkipTags: []string{"PUNCT"}},
	} {
		if got := r.Score(gold, system); got != want {
			t.Errorf("%+v: got %+v", r, got)
		}
	}
	b := Breakdown{By: "arc-length"}
	b.Add(&Rules{}, gold, system)
	got := ""
	for _, bin := range b.sorted() {
		got += fmt.Sprintf("%s:%.0f/%.0f ", bin.Name, bin.Precision(), bin.Recall())
	}
	if got != "root:0/0 1:50/50 2:100/100 3-6:100/100 " {
		t.Errorf("got %s", got)
	}
}

func TestBaselines(t *testing.T) {
	for kind, want := range map[string]string{
		"prev": "a<0 b<a c<b", "next": "a<b b<c c<0", "root": "a<0 b<0 c<0", "pos": "a<b b<a c<0",
	} {
		b, s := Baseline{Kind: kind}, kit.Sentence("a/DET b/ADV c/NEW")
		b.Learn(kit.Sentence("the/DET/2/x cat/NOUN/3/x ran/VERB/0/x off/ADV/3/x"))
		if b.Attach(s); kit.Arcs(s) != want {
			t.Errorf("%s: got %s", kind, kit.Arcs(s))
		}
	}
}

// The values of t are the two-sided 5% points in statistical tables.
func TestTTestAgainstTables(t *testing.T) {
	for df, critical := range map[int]float64{1: 12.706, 2: 4.303, 3: 3.182, 8: 2.306, 9: 2.262, 18: 2.101} {
		a := make([]float64, df+1)
		for i := range a {
			a[i] = float64(i * i)
		}
		mean, deviation := meanAndDeviation(a)
		b := mean - critical*deviation*math.Sqrt(1/float64(len(a))+1)
		if got, p, gotDF := tTest(a, []float64{b}); math.Abs(got-critical) > 1e-9 || math.Abs(p-0.05) > 1e-4 || gotDF != df {
			t.Errorf("df %d: t = %v, p = %v", df, got, p)
		}
	}
	if mean, deviation := meanAndDeviation([]float64{1, 3, 5}); mean != 3 || deviation != 2 {
		t.Errorf("got %v and %v", mean, deviation)
	}
}

// With one word to a sentence, both tests are the sign test: 9 to 1 has p = 22/1024.
func TestPairedTests(t *testing.T) {
	var p pairing
	right, wrong := kit.Sentence("w/X/0/root"), kit.Sentence("w/X/?")
	for range 9 {
		p.Add(&Rules{}, right, right, wrong)
		p.Add(&Rules{}, right, right, right)
	}
	p.Add(&Rules{}, right, wrong, right)
	exact, sampled := p.mcNemar(), p.randomization(50000, kit.Rand(1))
	if math.Abs(exact-22.0/1024) > 1e-9 || math.Abs(sampled-exact) > 0.003 {
		t.Errorf("got %v and %v", exact, sampled)
	}
}
