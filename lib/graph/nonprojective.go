package graph

import (
	"cmp"
	"slices"

	"treegraft/lib/tree"
)

// spanning returns the best tree with one root by first-order scores, without the arcs in out, or nil.
func (l *lattice) spanning(out []bool) []int {
	arcs := make([]tree.Arc, 0, len(l.arcs))
	for i := range l.arcs {
		if a := &l.arcs[i]; !a.banned && (out == nil || !out[i]) {
			arcs = append(arcs, tree.Arc{Head: a.head, Dep: a.dep, Score: float64(a.score)})
		}
	}
	found := tree.Spanning(l.n, arcs)
	if found == nil {
		return nil
	}
	root := slices.Index(found, 0)
	if slices.Contains(found[root+1:], 0) {
		return nil
	}
	for d := 1; d <= l.n; d++ {
		found[d] = l.find(found[d], d)
	}
	found[0] = 0
	return found
}

// bestSpanning returns the k best of them. Each tree found splits the rest of
// its class by the first word at which they differ from it (Lawler 1972).
func (l *lattice) bestSpanning(k int) (trees [][]int) {
	type class struct {
		out   []bool // the arcs that its trees may not use
		best  []int
		score float32
	}
	var classes []class
	consider := func(out []bool) {
		if best := l.spanning(out); best != nil {
			classes = append(classes, class{slices.Clone(out), best, l.total(best)})
			slices.SortStableFunc(classes, func(a, b class) int { return cmp.Compare(b.score, a.score) })
			classes = classes[:min(len(classes), k)]
		}
	}
	consider(make([]bool, len(l.arcs)))
	for len(classes) > 0 {
		c := classes[0]
		classes = classes[1:]
		trees = append(trees, c.best)
		if len(trees) == k {
			break
		}
		for d := 1; d <= l.n; d++ {
			// One new class differs from this tree at d. The later ones agree with it there.
			c.out[c.best[d]] = true
			hasOtherHead := slices.Contains(c.out[l.first[d]:l.first[d+1]], false)
			if hasOtherHead {
				consider(c.out)
			}
			for i := l.first[d]; i < l.first[d+1]; i++ {
				c.out[i] = i != c.best[d]
			}
		}
	}
	return trees
}

const (
	// A smaller gain than this may be a rounding error, which could send the climb in circles.
	minGain = 1e-4
	// Climbs are short, and the limit only bounds the time.
	maxClimbPerWord = 2
)

// climb changes one head at a time, the most profitable first, until none pays (McDonald and Pereira 2006).
func (l *lattice) climb(t []int) {
	heads := l.heads(t)
	for range maxClimbPerWord * l.n {
		best := l.bestChange(t, heads)
		if best == noArc {
			return
		}
		a := &l.arcs[best]
		t[a.dep], heads[a.dep] = best, a.head
	}
}

// bestChange returns the arc that would gain most in place of its dependent's own, or noArc. The root stays.
func (l *lattice) bestChange(t, heads []int) int {
	best, bestGain := noArc, float32(minGain)
	for d := 1; d <= l.n; d++ {
		if heads[d] == 0 || len(l.into(d)) == 1 {
			continue
		}
		now := l.worth(t, &l.arcs[t[d]])
		for i := l.first[d]; i < l.first[d+1]; i++ {
			a := &l.arcs[i]
			if i == t[d] || a.banned || a.head == 0 {
				continue
			}
			if tree.Dominates(heads, d, a.head) {
				continue // a cycle
			}
			gain := l.worth(t, a) - now
			if gain > bestGain {
				best, bestGain = i, gain
			}
		}
	}
	return best
}

// climbed returns up to k second-order trees, climbing from the best projective
// ones, or where given arcs cross from the best first-order tree.
func (c *chart) climbed(l *lattice, k int) (trees [][]int) {
	starts := c.projective(l, k)
	if len(starts) == 0 {
		if t := l.spanning(nil); t != nil {
			starts = [][]int{t}
		}
	}
	for _, start := range starts {
		t := slices.Clone(start)
		l.climb(t)
		for _, t := range [2][]int{t, start} {
			if !slices.ContainsFunc(trees, func(other []int) bool { return slices.Equal(other, t) }) {
				trees = append(trees, t)
			}
		}
	}
	slices.SortStableFunc(trees, func(a, b []int) int { return cmp.Compare(l.total(b), l.total(a)) })
	return trees[:min(k, len(trees))]
}
