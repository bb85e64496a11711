package tree

import (
	"fmt"
	"math"
	"slices"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
)

func byDefinition(heads []int) (found []int) {
	for d, h := range heads {
		for w := min(d, h) + 1; h > 0 && w < max(d, h); w++ {
			if !Dominates(heads, h, w) {
				found = append(found, d)
				break
			}
		}
	}
	return found
}

func TestNonProjectiveMatchesTheDefinition(t *testing.T) {
	for _, heads := range kit.AllTrees(6) {
		if got, want := slices.Sorted(slices.Values(NonProjective(heads))), byDefinition(heads); !slices.Equal(got, want) {
			t.Fatalf("%v: got %v, want %v", heads, got, want)
		}
	}
}

func TestFragmentsAreProjectiveIfSomeProjectiveTreeHoldsThem(t *testing.T) {
	rng := kit.Rand(1)
	projective := slices.DeleteFunc(kit.AllTrees(6), func(h []int) bool { return !kit.Projective(h) })
	completable := func(known []int) bool {
		return slices.ContainsFunc(projective, func(h []int) bool { return kit.Holds(h, known) })
	}
	for range 3000 {
		known := kit.Forget(rng, kit.RandomTree(rng, 6), 0.4)
		if got := len(NonProjective(known)) == 0; got != completable(known) {
			t.Fatalf("%v: projective is %v", known, got)
		}
		if Projectivize(known, nil, Baseline); !completable(known) {
			t.Fatalf("Projectivize left %v", known)
		}
	}
}

// The reference lifts one non-projective arc by one step, again and again, always from the deepest head.
func TestLiftMatchesLiftingStepByStep(t *testing.T) {
	rng := kit.Rand(2)
	for range 2000 {
		heads := kit.RandomTree(rng, 2+rng.IntN(12))
		depth := func(w int) (n int) {
			for ; w > 0; w = heads[w] {
				n++
			}
			return n
		}
		want, got := slices.Clone(heads), slices.Clone(heads)
		for found := byDefinition(want); len(found) > 0; found = byDefinition(want) {
			d := slices.MaxFunc(found, func(a, b int) int { return depth(want[a]) - depth(want[b]) })
			want[d] = want[want[d]]
		}
		if Lift(got, nil, Baseline); !slices.Equal(got, want) || !kit.Projective(got) {
			t.Fatalf("%v: got %v, want %v", heads, got, want)
		}
	}
}

func TestMarkings(t *testing.T) {
	// A letter about rents came yesterday, with "about rents" after the verb.
	s := kit.Sentence("A/D/2/det letter/N/3/subj came/V/0/root about/P/2/mod rents/N/4/obj")
	for marking, want := range map[Marking]string{
		Baseline: "[ det subj root mod obj]", Head: "[ det subj root mod↑subj obj]",
		Path: "[ det subj↓ root mod↑ obj]", HeadPath: "[ det subj↓ root mod↑subj obj]",
	} {
		heads, labels := s.Heads(nil), s.Labels(nil)
		if Lift(heads, labels, marking); fmt.Sprint(labels) != want || heads[4] != 3 {
			t.Errorf("marking %d: got %v %v", marking, heads, labels)
		}
		Lower(heads, labels)
		if restored := slices.Equal(heads, s.Heads(nil)); restored != (marking != Baseline) ||
			!slices.Equal(labels, s.Labels(nil)) {
			t.Errorf("marking %d: lowered to %v %v", marking, heads, labels)
		}
	}
}

func TestLowerAlwaysLeavesATree(t *testing.T) {
	rng := kit.Rand(3)
	for range 2000 {
		heads := kit.RandomTree(rng, 1+rng.IntN(10))
		labels := make([]string, len(heads))
		for d := range labels {
			labels[d] = []string{"a", "b", "a↑b", "b↑", "a↓", "b↑a↓"}[rng.IntN(6)]
		}
		if Lower(heads, labels); !kit.IsTree(heads) || slices.ContainsFunc(labels[1:], marked) {
			t.Fatalf("got %v %v", heads, labels)
		}
	}
}

func TestCoveredRoots(t *testing.T) {
	s := kit.Sentence("yes/I/3/mod ,/./0/punct go/V/0/root")
	for where, want := range map[Covered]int{CoveredNone: 0, CoveredLeft: 1, CoveredRight: 3, CoveredHead: 3} {
		heads, labels := s.Heads(nil), s.Labels(nil)
		if Cover(heads, labels, where); heads[2] != want {
			t.Errorf("place %d: got %v", where, heads)
		}
		if Lower(heads, labels); heads[2] != 0 || labels[2] != "punct" {
			t.Errorf("place %d: lowered to %v %v", where, heads, labels)
		}
	}
}

func TestSpanningAgainstBruteForce(t *testing.T) {
	rng, trees := kit.Rand(4), kit.AllTrees(5)
	for range 300 {
		var scores [6][6]float64
		var arcs []Arc
		for h := range scores {
			for d := 1; d <= 5; d++ {
				if scores[h][d] = math.Inf(-1); rng.IntN(4) > 0 {
					scores[h][d] = rng.NormFloat64()
					arcs = append(arcs, Arc{h, d, scores[h][d]})
				}
			}
		}
		total := func(heads []int) (sum float64) {
			for d := 1; d <= 5; d++ {
				sum += scores[heads[d]][d]
			}
			return sum
		}
		best := math.Inf(-1)
		for _, heads := range trees {
			best = max(best, total(heads))
		}
		got := Spanning(5, arcs)
		if possible := !math.IsInf(best, -1); possible != (got != nil && kit.IsTree(got)) ||
			possible && math.Abs(total(got)-best) > 1e-9 {
			t.Fatalf("got %v; the best scores %v", got, best)
		}
	}
}

func TestGraftKeepsEveryKnownArc(t *testing.T) {
	rng := kit.Rand(5)
	for range 3000 {
		n := 1 + rng.IntN(12)
		known := kit.Forget(rng, kit.RandomTree(rng, n), 0.5)
		if got := Graft(known, kit.RandomTree(rng, n)); !kit.IsTree(got) || !kit.Holds(got, known) {
			t.Fatalf("%v became %v", known, got)
		}
	}
}

func TestOneRootKeepsTheLargest(t *testing.T) {
	heads := []int{conll.Unknown, 0, 3, 0, 0}
	if OneRoot(heads); !slices.Equal(heads, []int{conll.Unknown, conll.Unknown, 3, 0, conll.Unknown}) {
		t.Errorf("got %v", heads)
	}
}

func TestACoveredRootTakesTheShortestArc(t *testing.T) {
	s := kit.Sentence("a/X/5/x b/X/4/x ,/./0/punct c/X/5/x d/X/0/root e/X/1/x")
	heads := s.Heads(nil)
	Cover(heads, s.Labels(nil), CoveredLeft)
	if heads[3] != 2 {
		t.Errorf("got %v", heads)
	}
}

// The true head of "a" is "c", which comes within its reach only when "c" has been lowered itself.
func TestLowerWaitsForATrueHeadThatIsLiftedToo(t *testing.T) {
	s := kit.Sentence("a/X/2/x↑z b/X/4/y c/X/4/z↑y d/X/0/root")
	heads := s.Heads(nil)
	Lower(heads, s.Labels(nil))
	if !slices.Equal(heads[1:], []int{3, 4, 2, 0}) {
		t.Errorf("got %v", heads)
	}
}

func TestOfTwoCrossingFragmentsTheLongerArcGoes(t *testing.T) {
	heads := kit.Sentence("a/X/3 b/X/5 c/X/? d/X/? e/X/?").Heads(nil)
	Projectivize(heads, nil, Baseline)
	if heads[1] != 3 || heads[2] != conll.Unknown {
		t.Errorf("got %v", heads)
	}
}
