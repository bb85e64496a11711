package tree

import (
	"math"
	"slices"

	"treegraft/lib/conll"
)

// An Arc is a candidate for a spanning tree.
type Arc struct {
	Head, Dep int
	Score     float64
}

// Spanning returns the heads of the best tree over n words that can be made
// of arcs, among those with the fewest roots, or nil if there is none (Chu-Liu-Edmonds).
func Spanning(n int, arcs []Arc) []int {
	// Charging each root more than any tree can gain makes a single root win wherever one is possible.
	charge := 1.0
	for _, a := range arcs {
		charge = max(charge, math.Abs(a.Score)*float64(2*n+2))
	}
	work := slices.Clone(arcs)
	for i := range work {
		if work[i].Head == 0 {
			work[i].Score -= charge
		}
	}
	chosen := contract(n, work)
	if chosen == nil {
		return nil
	}
	heads := make([]int, n+1)
	heads[0] = conll.Unknown
	for d := 1; d <= n; d++ {
		heads[d] = arcs[chosen[d]].Head
	}
	return heads
}

// contract returns the index of each node's incoming arc. It takes the best
// arc into each, shrinks every cycle to one node, and solves that smaller problem.
func contract(n int, arcs []Arc) []int {
	best := slices.Repeat([]int{-1}, n+1)
	for i, a := range arcs {
		if a.Head != a.Dep && (best[a.Dep] < 0 || a.Score > arcs[best[a.Dep]].Score) {
			best[a.Dep] = i
		}
	}
	if slices.Contains(best[1:], -1) {
		return nil
	}
	group, walk := make([]int, n+1), make([]int, n+1)
	groups := 0
	for start := 1; start <= n; start++ {
		w := start
		for ; w != 0 && walk[w] == 0; w = arcs[best[w]].Head {
			walk[w] = start
		}
		if w != 0 && walk[w] == start {
			for groups++; group[w] == 0; w = arcs[best[w]].Head {
				group[w] = groups
			}
		}
	}
	if groups == 0 {
		return best
	}
	for w := 1; w <= n; w++ {
		if group[w] == 0 {
			groups++
			group[w] = groups
		}
	}
	smaller, from := make([]Arc, 0, len(arcs)), make([]int, 0, len(arcs))
	for i, a := range arcs {
		if group[a.Head] != group[a.Dep] {
			smaller = append(smaller, Arc{group[a.Head], group[a.Dep], a.Score - arcs[best[a.Dep]].Score})
			from = append(from, i)
		}
	}
	chosen := contract(groups, smaller)
	if chosen == nil {
		return nil
	}
	for _, i := range chosen[1:] {
		best[arcs[from[i]].Dep] = from[i]
	}
	return best
}

// Graft returns a tree with every arc of known and as many as fit of the full
// tree guess. It has one root, unless known has several.
func Graft(known, guess []int) []int {
	fits := true
	for d := 1; d < len(known); d++ {
		fits = fits && (known[d] == conll.Unknown || known[d] == guess[d])
	}
	if fits {
		return guess
	}
	root := 1 + slices.Index(known[1:], 0)
	if root == 0 {
		root = Tops(known, nil)[1+slices.Index(guess[1:], 0)]
	}
	var arcs []Arc
	for d := 1; d < len(known); d++ {
		switch {
		case known[d] != conll.Unknown:
			arcs = append(arcs, Arc{known[d], d, 0})
		case d == root:
			arcs = append(arcs, Arc{0, d, 0})
		default:
			// Failing its guessed head, a word takes one of that head's nearest ancestors.
			arcs = append(arcs, Arc{root, d, -4})
			for h, up := guess[d], 0; h > 0 && up < 4; h, up = guess[h], up+1 {
				arcs = append(arcs, Arc{h, d, -float64(up)})
			}
		}
	}
	return Spanning(len(known)-1, arcs)
}
