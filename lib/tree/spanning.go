package tree

import (
	"cmp"
	"math"

	"treegraft/lib/conll"
)

// An Arc is a candidate for a spanning tree.
type Arc struct {
	Head, Dep int
	Score     float64
}

// An arcHeap is a skew heap of arcs with the best on top. Each node's pending
// change has still to be added to its own score and to those below it.
type arcHeap struct {
	Arc
	pending     float64
	left, right *arcHeap
}

func (h *arcHeap) settle() {
	for _, below := range [2]*arcHeap{h.left, h.right} {
		if below != nil {
			below.pending += h.pending
		}
	}
	h.Score, h.pending = h.Score+h.pending, 0
}

func merge(a, b *arcHeap) *arcHeap {
	if a == nil || b == nil {
		return cmp.Or(a, b)
	}
	a.settle()
	if b.settle(); b.Score > a.Score {
		a, b = b, a
	}
	a.left, a.right = merge(b, a.right), a.left
	return a
}

// A group is a word, or a cycle of groups that has been shrunk to one.
type group struct {
	incoming *arcHeap
	chosen   Arc
	inside   int // the group that it was shrunk into, or 0
	shortcut int // the same or a larger one
	walk     int // the word whose walk reached it
}

// Spanning returns the heads of the best tree over n words that can be made of arcs, among
// those with the fewest roots, or nil if there is none (Chu-Liu-Edmonds, in Tarjan's form).
func Spanning(n int, arcs []Arc) []int {
	// Charging each root more than any tree can gain makes a single root win wherever one is possible.
	charge := 1.0
	for _, a := range arcs {
		charge = max(charge, math.Abs(a.Score)*float64(2*n+2))
	}
	groups, nodes := make([]group, n+1, 2*n+1), make([]arcHeap, len(arcs))
	for i, a := range arcs {
		if nodes[i].Arc = a; a.Head == 0 {
			nodes[i].Score -= charge
		}
		groups[a.Dep].incoming = merge(groups[a.Dep].incoming, &nodes[i])
	}
	var outermost func(g int) int
	outermost = func(g int) int {
		if groups[g].shortcut == 0 {
			return g
		}
		groups[g].shortcut = outermost(groups[g].shortcut)
		return groups[g].shortcut
	}
	// Follow best arcs backward from each word, and shrink every cycle that the walk closes.
	for start := 1; start <= n; start++ {
		for g := outermost(start); g != 0 && groups[g].walk == 0; {
			here, from := &groups[g], g
			for here.walk = start; from == g; from = outermost(here.chosen.Head) {
				top := here.incoming
				if top == nil {
					return nil
				}
				top.settle()
				here.chosen, here.incoming = top.Arc, merge(top.left, top.right)
			}
			if here.incoming != nil {
				here.incoming.pending -= here.chosen.Score
			}
			if g = from; groups[from].walk == start {
				g, groups = len(groups), append(groups, group{})
				for member := from; member != g; member = outermost(groups[member].chosen.Head) {
					groups[g].incoming = merge(groups[g].incoming, groups[member].incoming)
					groups[member].inside, groups[member].shortcut = g, g
				}
			}
		}
	}
	// The arc into a cycle overrules the choices of the groups that hold its dependent.
	heads, overruled := make([]int, n+1), make([]bool, len(groups))
	heads[0] = conll.Unknown
	for g := len(groups) - 1; g > 0; g-- {
		if a := groups[g].chosen; !overruled[g] {
			heads[a.Dep] = a.Head
			for inner := a.Dep; inner != g; inner = groups[inner].inside {
				overruled[inner] = true
			}
		}
	}
	return heads
}
