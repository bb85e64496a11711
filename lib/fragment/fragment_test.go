package fragment

import (
	"math"
	"slices"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
)

func TestEachConditionAtItsLimit(t *testing.T) {
	// Fragments of 3, 1 and 1 words; "b" lies under an arc that its unknown head may yet explain.
	s := kit.Sentence("a/X/3/x b/X/? c/X/0/root d/X/3/x e/X/?")
	for i, c := range []struct{ passes, fails Filter }{
		{Filter{MaxFragments: new(3)}, Filter{MaxFragments: new(2)}},
		{Filter{MinAverageSize: 5.0 / 3}, Filter{MinAverageSize: 1.7}},
		{Filter{MinLargest: 3}, Filter{MinLargest: 4}},
		{Filter{MinAttached: 0.6}, Filter{MinAttached: 0.61}},
		{Filter{MinWords: 5}, Filter{MinWords: 6}},
		{Filter{MaxWords: new(5)}, Filter{MaxWords: new(4)}},
		{Filter{MaxNonProjective: new(0)}, Filter{Complete: true}},
	} {
		if pass, fail := c.passes.Failure(s), c.fails.Failure(s); pass != "" || fail == "" {
			t.Errorf("case %d: %q and %q", i, pass, fail)
		}
	}
	crossing := kit.Sentence("a/X/3/x b/X/0/root c/X/2/x d/X/0/root")
	f := Filter{MaxNonProjective: new(0), Complete: true, MaxFragments: new(1)}
	if f.Failure(crossing) != "too non-projective" {
		t.Errorf("got %q", f.Failure(crossing))
	}
}

func TestSampleIsUniformOrderedAndJustLargeEnough(t *testing.T) {
	var chosen [10]int
	for seed := range 4000 {
		s, gone := Sample[int]{Size: 7, Rand: kit.Rand(seed)}, 0
		for i := range chosen {
			gone += len(s.Add(i, 3))
		}
		items := s.Items()
		if len(items) != 3 || gone != 7 || !slices.IsSorted(items) {
			t.Fatalf("kept %v and evicted %d", items, gone)
		}
		for _, i := range items {
			chosen[i]++
		}
	}
	if slices.Min(chosen[:]) < 1080 || slices.Max(chosen[:]) > 1320 {
		t.Errorf("each should be chosen about 1200 times: %v", chosen)
	}
}

func TestDropThenFill(t *testing.T) {
	rng, attached := kit.Rand(1), 0
	for range 1000 {
		s := kit.Sentence(strings.Repeat("w ", 10))
		s.SetTree(kit.RandomTree(rng, 10), make([]string, 11))
		DropArcs(s, 0.3, rng)
		attached += new(Filter).measure(s).Attached
		known := s.Heads(nil)
		FillRandom(s, rng)
		if !kit.IsTree(s.Heads(nil)) || !kit.Holds(s.Heads(nil), known) {
			t.Fatalf("%v became %v", known, s.Heads(nil))
		}
	}
	if math.Abs(float64(attached)-7000) > 200 {
		t.Errorf("%d of 10000 arcs survived", attached)
	}
}

func TestAShareIsMetDespiteRounding(t *testing.T) {
	// In floating point, 0.28 × 25 is a little over 7.
	s := kit.Sentence(strings.Repeat("w/X/0/root ", 7) + strings.Repeat("w ", 18))
	if got := (&Filter{MinAttached: 0.28}).Failure(s); got != "" {
		t.Errorf("got %q", got)
	}
}

func TestFillingReachesEveryWordOfTheTreeSoFar(t *testing.T) {
	trees := map[string]bool{}
	for seed := range 200 {
		s := kit.Sentence("a/X/0/root b c")
		FillRandom(s, kit.Rand(seed))
		trees[kit.Arcs(s)] = true
	}
	if len(trees) != 3 || !trees["a<0 b<a c<a"] || !trees["a<0 b<a c<b"] || !trees["a<0 b<c c<a"] {
		t.Errorf("got %v", trees)
	}
}

func TestFillingReachesTheInsideOfAFragment(t *testing.T) {
	for seed := range 100 {
		s := kit.Sentence("a b/X/1/x c")
		FillRandom(s, kit.Rand(seed))
		if kit.Arcs(s) == "a<0 b<a c<b" {
			return
		}
	}
	t.Error("c never hung from b")
}

func TestASampleStopsAtExactlyItsSize(t *testing.T) {
	s := Sample[int]{Size: 6, Rand: kit.Rand(1)}
	for i := range 10 {
		s.Add(i, 3)
	}
	if len(s.Items()) != 2 {
		t.Errorf("kept %v", s.Items())
	}
}
