package graph

import (
	"slices"

	"treegraft/lib/conll"
)

// An arc is a candidate, with the scores of the parts in which it is the lowest arc.
type arc struct {
	head, dep int
	slot      int // its place among the arcs into dep
	rank      int // its place among the arcs out of head on that side, from the nearest
	score     float32
	// sibling[0] scores it as the nearest dependent on its side, and sibling[1+r] as next after the arc of rank r.
	sibling []float32
	// grand[s] scores it under the arc in slot s into its head.
	grand  []float32
	banned bool // no tree may use it
}

// A lattice is the candidate arcs of one sentence. A tree is an arc index for each word.
type lattice struct {
	n     int // words
	arcs  []arc
	first []int      // arcs[first[d]:first[d+1]] lead into d
	out   [][2][]int // the arcs out of each head on each side, from the nearest
	pool  []float32  // holds the arcs' sibling and grand scores
}

const leftSide, rightSide = 0, 1

func side(head, dep int) int {
	if dep < head {
		return leftSide
	}
	return rightSide
}

// resized returns n elements of any value, reusing s.
func resized[E any](s []E, n int) []E { return slices.Grow(s[:0], n)[:n] }

// build lays out the arcs, with all scores zero.
func (l *lattice) build(c candidates) {
	l.n = len(c) - 1
	l.arcs, l.first = l.arcs[:0], l.first[:0]
	for d, heads := range c {
		l.first = append(l.first, len(l.arcs))
		for slot, h := range heads {
			l.arcs = append(l.arcs, arc{head: int(h), dep: d, slot: slot})
		}
	}
	l.first = append(l.first, len(l.arcs))

	// Arcs are in the order of their dependents, so a head's nearest come first on its right, and last on its left.
	l.out = resized(l.out, len(c))
	for h := range l.out {
		l.out[h][leftSide] = l.out[h][leftSide][:0]
		l.out[h][rightSide] = l.out[h][rightSide][:0]
	}
	for i := range l.arcs {
		l.listIfOn(rightSide, i)
		l.listIfOn(leftSide, len(l.arcs)-1-i)
	}

	need := 0
	for i := range l.arcs {
		need += 1 + l.arcs[i].rank + len(c[l.arcs[i].head])
	}
	l.pool = resized(l.pool, need)
	clear(l.pool)
	room := l.pool
	for i := range l.arcs {
		a := &l.arcs[i]
		a.sibling, room = take(room, 1+a.rank)
		a.grand, room = take(room, len(c[a.head]))
	}
}

// listIfOn makes an arc the next out of its head on the given side, if it lies on that side.
func (l *lattice) listIfOn(wanted, index int) {
	a := &l.arcs[index]
	if side(a.head, a.dep) == wanted {
		list := &l.out[a.head][wanted]
		a.rank = len(*list)
		*list = append(*list, index)
	}
}

func take(room []float32, n int) (taken, rest []float32) { return room[:n], room[n:] }

func (l *lattice) into(d int) []arc { return l.arcs[l.first[d]:l.first[d+1]] }

// inner lists the arcs that may come just before a among its head's dependents.
func (l *lattice) inner(a *arc) []int { return l.out[a.head][side(a.head, a.dep)][:a.rank] }

// contradicts reports whether a's dependent is known to have another head.
func (a *arc) contradicts(known []int) bool {
	return known[a.dep] != conll.Unknown && known[a.dep] != a.head
}

// ban leaves each word with a known head only that arc.
func (l *lattice) ban(known []int) {
	for i := range l.arcs {
		l.arcs[i].banned = l.arcs[i].contradicts(known)
	}
}

// addToWrongArcs changes the score of each arc that contradicts a known one.
func (l *lattice) addToWrongArcs(known []int, change float32) {
	for i := range l.arcs {
		if a := &l.arcs[i]; a.contradicts(known) {
			a.score += change
		}
	}
}

// find returns the index of the arc from head to dep, or -1.
func (l *lattice) find(head, dep int) int {
	for i := l.first[dep]; i < l.first[dep+1]; i++ {
		if l.arcs[i].head == head {
			return i
		}
	}
	return -1
}

// heads turns a tree of arc indexes into one of heads.
func (l *lattice) heads(tree []int) []int {
	heads := make([]int, len(tree))
	heads[0] = conll.Unknown
	for d := 1; d < len(tree); d++ {
		heads[d] = l.arcs[tree[d]].head
	}
	return heads
}

// beside returns the nearest arcs of the tree that share a's head and side, inward and outward, or nil.
func (l *lattice) beside(tree []int, a *arc) (inner, outer *arc) {
	for _, i := range l.out[a.head][side(a.head, a.dep)] {
		b := &l.arcs[i]
		inTree := tree[b.dep] == i
		switch {
		case inTree && b.rank < a.rank:
			inner = b
		case inTree && b.rank > a.rank:
			return inner, b
		}
	}
	return inner, nil
}

// after is a's sibling score when it follows inner, which is nil for none.
func (a *arc) after(inner *arc) float32 {
	if inner == nil {
		return a.sibling[0]
	}
	return a.sibling[1+inner.rank]
}

// own is the score of the parts whose lowest arc is a.
func (l *lattice) own(tree []int, a, inner *arc) float32 {
	if a.head == 0 {
		return a.score
	}
	above := &l.arcs[tree[a.head]]
	return a.score + a.after(inner) + a.grand[above.slot]
}

// total is the score of any tree, projective or not.
func (l *lattice) total(tree []int) (sum float32) {
	for _, i := range tree[1:] {
		inner, _ := l.beside(tree, &l.arcs[i])
		sum += l.own(tree, &l.arcs[i], inner)
	}
	return sum
}

// worth is what a would add to the tree if its dependent had no head.
func (l *lattice) worth(tree []int, a *arc) float32 {
	inner, outer := l.beside(tree, a)
	sum := l.own(tree, a, inner)
	if outer != nil && a.head != 0 {
		sum += outer.after(a) - outer.after(inner) // a comes between the two
	}
	// a also gives a grandparent to its dependent's dependents.
	for _, arcs := range l.out[a.dep] {
		for _, i := range arcs {
			if b := &l.arcs[i]; tree[b.dep] == i {
				sum += b.grand[a.slot]
			}
		}
	}
	return sum
}
