package transition

import (
	"math/rand/v2"
	"slices"
	"testing"

	"treegraft/internal/linear/feature"
	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
)

var systems = []System{ArcHybrid, ArcEager, ArcStandard}

func projectiveTrees(n int) [][]int {
	return slices.DeleteFunc(kit.AllTrees(n), func(h []int) bool { return !kit.Projective(h) })
}

func anyOf(rng *rand.Rand, set moveSet) move {
	for {
		if m := move(rng.IntN(int(moves))); set.has(m) {
			return m
		}
	}
}

// walk takes random moves among the cheapest, or with no gold among the legal ones.
func walk(rng *rand.Rand, system System, n int, g *gold) (heads []int, steps int) {
	p := newGreedy(&attacher{system: system})
	s := p.begin(make([]feature.Token, n+2))
	for legal := p.legal(&p.machine, &s); legal != 0; legal = p.legal(&p.machine, &s) {
		p.apply(&p.machine, &s, anyOf(rng, p.cheapest(&s, legal, g)))
		steps++
	}
	return p.heads(nil, &s), steps
}

func TestAnyLegalMovesGiveOneProjectiveTree(t *testing.T) {
	rng := kit.Rand(1)
	for round := range 6000 {
		n := 1 + rng.IntN(10)
		if heads, steps := walk(rng, systems[round%3], n, nil); !kit.IsTree(heads) || !kit.Projective(heads) ||
			steps != 2*n-1 {
			t.Fatalf("system %d: %v in %d moves", round%3, heads, steps)
		}
	}
}

func TestOraclesRebuildEveryTreeAndFragment(t *testing.T) {
	rng := kit.Rand(2)
	for _, heads := range projectiveTrees(6) {
		for _, known := range [][]int{heads, kit.Forget(rng, heads, 0.3), kit.Forget(rng, heads, 0.6)} {
			for _, system := range systems {
				if got, _ := walk(rng, system, 6, newGold(known)); !kit.Holds(got, known) {
					t.Fatalf("system %d: free moves made %v of %v", system, got, known)
				}
				p, g := newGreedy(&attacher{system: system}), newGold(known)
				s := p.begin(make([]feature.Token, 8))
				p.followStatic(&s, g, func(moveSet, move) {})
				got := p.heads(nil, &s)
				for d := 1; d <= 6; d++ {
					if got[d] != max(known[d], 0) {
						t.Fatalf("system %d: the static oracle made %v of %v", system, got, known)
					}
				}
			}
		}
	}
}

// From any state, right or wrong, the cheapest moves are just those after which the most arcs can still be had.
func TestHybridCostsAgainstExhaustiveSearch(t *testing.T) {
	rng, p := kit.Rand(3), newGreedy(&attacher{system: ArcHybrid})
	var most func(s state, known []int) int
	most = func(s state, known []int) (best int) {
		legal := p.legal(&p.machine, &s)
		for d, h := range p.heads(nil, &s) {
			best += one(legal == 0 && h != conll.Unknown && h == known[d])
		}
		for m := range moves {
			if next := s; legal.has(m) {
				p.apply(&p.machine, &next, m)
				best = max(best, most(next, known))
			}
		}
		return best
	}
	for _, heads := range projectiveTrees(5) {
		for _, known := range [][]int{heads, kit.Forget(rng, heads, 0.4)} {
			s := p.begin(make([]feature.Token, 7))
			for legal := p.legal(&p.machine, &s); legal != 0; legal = p.legal(&p.machine, &s) {
				cheapest := p.cheapest(&s, legal, newGold(known))
				for m := range moves {
					if next := s; legal.has(m) {
						if p.apply(&p.machine, &next, m); (most(next, known) == most(s, known)) != cheapest.has(m) {
							t.Fatalf("%v: move %d is misjudged at word %d", known, m, s.front.word)
						}
					}
				}
				p.apply(&p.machine, &s, anyOf(rng, legal))
			}
		}
	}
}
