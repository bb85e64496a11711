package graph

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"treegraft/internal/linear/weights"
	kit "treegraft/internal/testkit"
	"treegraft/lib/tree"
)

// A puzzle is random scores for the parts of a short sentence, kept apart from the lattice's own bookkeeping.
type puzzle struct {
	lattice
	arc            [7][7]float32
	sibling, grand [7][7][7]float32
}

func newPuzzle(rng *rand.Rand, n int, secondOrder bool) *puzzle {
	p, c := new(puzzle), make(candidates, n+1)
	sparse := rng.IntN(2) == 0
	for h := range n + 1 {
		for d := 1; d <= n; d++ {
			if p.arc[h][d] = float32(rng.NormFloat64()); h != d && (!sparse || rng.IntN(4) > 0) {
				c.add(h, d)
			}
			for o := 0; o <= n && secondOrder && h > 0; o++ {
				p.sibling[h][o][d], p.grand[o][h][d] = float32(rng.NormFloat64()), float32(rng.NormFloat64())
			}
		}
	}
	p.build(c)
	for i := range p.arcs {
		a := &p.arcs[i]
		a.score, a.sibling[0] = p.arc[a.head][a.dep], p.sibling[a.head][0][a.dep]
		for rank, inner := range p.inner(a) {
			a.sibling[1+rank] = p.sibling[a.head][p.arcs[inner].dep][a.dep]
		}
		for slot, g := range c[a.head] {
			a.grand[slot] = p.grand[g][a.head][a.dep]
		}
	}
	return p
}

// value is minus infinity for a tree with an arc that is no candidate.
func (p *puzzle) value(heads []int) (sum float64) {
	for d := 1; d < len(heads); d++ {
		h, inner := heads[d], 0
		if p.find(h, d) < 0 {
			return math.Inf(-1)
		}
		for w := h; w != d; w += toward(h, d) {
			if w != h && heads[w] == h {
				inner = w
			}
		}
		if sum += float64(p.arc[h][d]); h > 0 {
			sum += float64(p.sibling[h][inner][d] + p.grand[heads[h]][h][d])
		}
	}
	return sum
}

func TestDecodersAgainstBruteForce(t *testing.T) {
	var trees [7][][]int
	for n := 1; n < len(trees); n++ {
		trees[n] = kit.AllTrees(n)
	}
	for _, c := range []struct {
		name                    string
		secondOrder, projective bool
		decode                  func(l *lattice, k int) [][]int
	}{
		{"first-order Eisner", false, true, new(chart).projective},
		{"second-order Eisner", true, true, new(chart).projective},
		{"Chu-Liu-Edmonds", false, false, (*lattice).bestSpanning},
	} {
		rng := kit.Rand(1)
		for round := range 400 {
			n, k := 1+round%6, []int{1, 1, 3, 12}[rng.IntN(4)]
			p := newPuzzle(rng, n, c.secondOrder)
			known := kit.Forget(rng, kit.RandomTree(rng, n), []float64{1, 0.7}[rng.IntN(2)])
			p.ban(known)
			var want []float64
			for _, heads := range trees[n] {
				if v := p.value(heads); !math.IsInf(v, -1) && kit.Holds(heads, known) && (!c.projective || kit.Projective(heads)) {
					want = append(want, v)
				}
			}
			slices.Sort(want)
			slices.Reverse(want)
			got := c.decode(&p.lattice, k)
			// A known arc that is no candidate bans all its word's arcs, so then there is no tree either way.
			if len(got) != min(k, len(want)) {
				t.Fatalf("%s: %d trees of %d, with k = %d", c.name, len(got), len(want), k)
			}
			for rank, found := range got {
				heads := p.heads(found)
				if !kit.IsTree(heads) || !kit.Holds(heads, known) || math.Abs(p.value(heads)-want[rank]) > 1e-4 ||
					math.Abs(float64(p.total(found))-want[rank]) > 1e-4 {
					t.Fatalf("%s: tree %d is %v, worth %v, not %v", c.name, rank, heads, p.value(heads), want[rank])
				}
			}
		}
	}
}

// Hill climbing is not exact, but it must beat every projective tree and every tree one step away.
func TestClimbingEndsOnASummit(t *testing.T) {
	rng, trees := kit.Rand(2), kit.AllTrees(5)
	for range 200 {
		p := newPuzzle(rng, 5, true)
		known := kit.Forget(rng, kit.RandomTree(rng, 5), 0.8)
		p.ban(known)
		got := new(chart).climbed(&p.lattice, 1)
		for _, other := range trees {
			if math.IsInf(p.value(other), -1) || !kit.Holds(other, known) {
				continue
			}
			if len(got) == 0 {
				t.Fatalf("no tree, though %v is one", other)
			}
			heads, steps := p.heads(got[0]), 0
			for d := range heads {
				if heads[d] != other[d] {
					steps++
				}
			}
			if !kit.IsTree(heads) || !kit.Holds(heads, known) || (steps == 1 ||
				kit.Projective(other)) && p.value(other) > p.value(heads)+1e-3 {
				t.Fatalf("got %v, but %v is better", heads, other)
			}
		}
	}
}

func TestWideningAlwaysLeavesATree(t *testing.T) {
	rng := kit.Rand(3)
	for round := range 3000 {
		n, projective := 1+rng.IntN(12), round%2 == 0
		known := kit.Forget(rng, kit.RandomTree(rng, n), rng.Float64())
		if projective {
			tree.Projectivize(known, nil, tree.Baseline)
		}
		c := make(candidates, n+1)
		for d, h := range known {
			if h >= 0 {
				c.add(h, d)
			}
		}
		widen(c, known, projective)
		d := decoder{model: &attacher{Options: Options{NonProjective: !projective}}}
		d.lattice.build(c)
		if got := d.best(1); len(got) == 0 || !kit.Holds(d.lattice.heads(got[0]), known) {
			t.Fatalf("no tree holds %v", known)
		}
	}
}

func TestMIRAMakesTheSmallestSufficientChange(t *testing.T) {
	// w0 + w1 >= 2 and w1 - w2 >= 3 are met most cheaply by (1/3, 5/3, -4/3).
	var u update
	u.add(0, true)
	u.add(1, true)
	u.add(7, true)
	u.add(7, false)
	u.close(2)
	u.add(1, true)
	u.add(2, false)
	u.close(3)
	l := weights.NewLearner(1, 1, 12)
	u.apply(l, 100)
	for cell, want := range map[uint32]float64{0: 1.0 / 3, 1: 5.0 / 3, 2: -4.0 / 3, 7: 0} {
		if got := float64(l.At(cell)); math.Abs(got-want) > 1e-4 {
			t.Errorf("weight %d is %v, want %v", cell, got, want)
		}
	}
}

func TestMIRALeavesAConstraintThatIsAlreadyMet(t *testing.T) {
	// Meeting w0 >= 3 also meets w0 + w1 >= 1, which must not pull w1 down to make it tight.
	var u update
	u.add(0, true)
	u.close(3)
	u.add(0, true)
	u.add(1, true)
	u.close(1)
	l := weights.NewLearner(1, 1, 12)
	u.apply(l, 100)
	if l.At(0) != 3 || l.At(1) != 0 {
		t.Errorf("the weights are %v and %v", l.At(0), l.At(1))
	}
}
