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

// settle brings the top arc's score up to date, and hands its pending change down.
func (h *arcHeap) settle() {
	for _, below := range [2]*arcHeap{h.left, h.right} {
		if below != nil {
			below.pending += h.pending
		}
	}
	h.Score += h.pending
	h.pending = 0
}

func merge(a, b *arcHeap) *arcHeap {
	if a == nil || b == nil {
		return cmp.Or(a, b)
	}
	a.settle()
	b.settle()
	if b.Score > a.Score {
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
// those with the fewest roots, or nil if there is none.
//
// It is Chu-Liu-Edmonds in Tarjan's form. Each word takes its best incoming arc. Where those form a cycle, the
// cycle is shrunk to one group, which takes the incoming arc that loses least against the one that it would replace.
func Spanning(n int, arcs []Arc) []int {
	s := newShrinker(n, arcs)
	for start := 1; start <= n; start++ {
		if !s.walk(start) {
			return nil
		}
	}
	return s.expand(n)
}

// A shrinker has the root's group, a group for each word by its ID, and then the cycles as they are found.
type shrinker struct{ groups []group }

func newShrinker(n int, arcs []Arc) *shrinker {
	// Charging each root more than any tree can gain makes a single root win wherever one is possible.
	charge := 1.0
	for _, a := range arcs {
		charge = max(charge, math.Abs(a.Score)*float64(2*n+2))
	}
	groups := make([]group, n+1, 2*n+1) // there are fewer than n cycles
	nodes := make([]arcHeap, len(arcs))
	for i, a := range arcs {
		nodes[i].Arc = a
		if a.Head == 0 {
			nodes[i].Score -= charge
		}
		groups[a.Dep].incoming = merge(groups[a.Dep].incoming, &nodes[i])
	}
	return &shrinker{groups}
}

// outermost returns the largest group that holds g.
func (s *shrinker) outermost(g int) int {
	here := &s.groups[g]
	if here.shortcut == 0 {
		return g
	}
	here.shortcut = s.outermost(here.shortcut)
	return here.shortcut
}

// walk follows best arcs backward from a word, until it reaches the root or an earlier walk,
// and shrinks every cycle that it closes. It reports false if some group has no way in.
func (s *shrinker) walk(start int) bool {
	g := s.outermost(start)
	for g != 0 && s.groups[g].walk == 0 {
		s.groups[g].walk = start
		from, ok := s.choose(g)
		if !ok {
			return false
		}
		g = from
		closesCycle := s.groups[from].walk == start
		if closesCycle {
			g = s.shrink(from)
		}
	}
	return true
}

// choose gives g its best arc from another group, and returns that group.
func (s *shrinker) choose(g int) (from int, ok bool) {
	here := &s.groups[g]
	for from = g; from == g; from = s.outermost(here.chosen.Head) {
		top := here.incoming
		if top == nil {
			return 0, false
		}
		top.settle()
		here.chosen = top.Arc
		here.incoming = merge(top.left, top.right)
	}
	// From now on another arc into g is worth only what it has over this one.
	if here.incoming != nil {
		here.incoming.pending -= here.chosen.Score
	}
	return from, true
}

// shrink makes a new group of the cycle through member, and returns it.
func (s *shrinker) shrink(member int) int {
	cycle := len(s.groups)
	s.groups = append(s.groups, group{})
	for member != cycle {
		m := &s.groups[member]
		s.groups[cycle].incoming = merge(s.groups[cycle].incoming, m.incoming)
		m.inside, m.shortcut = cycle, cycle
		member = s.outermost(m.chosen.Head)
	}
	return cycle
}

// expand opens the cycles from the outside in.
// The arc into a cycle overrules the choices of the groups that hold its dependent.
func (s *shrinker) expand(n int) []int {
	heads := make([]int, n+1)
	heads[0] = conll.Unknown
	overruled := make([]bool, len(s.groups))
	for g := len(s.groups) - 1; g > 0; g-- {
		if overruled[g] {
			continue
		}
		a := s.groups[g].chosen
		heads[a.Dep] = a.Head
		for inner := a.Dep; inner != g; inner = s.groups[inner].inside {
			overruled[inner] = true
		}
	}
	return heads
}
