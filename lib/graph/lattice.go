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
	banned bool
}

// A lattice is the candidate arcs of one sentence. A tree is an arc index for each word.
type lattice struct {
	n     int
	arcs  []arc
	first []int      // arcs[first[d]:first[d+1]] lead into d
	out   [][2][]int // by head and side
	pool  []float32
}

const leftSide, rightSide = 0, 1

func side(head, dep int) int {
	if dep < head {
		return leftSide
	}
	return rightSide
}

// candidates lists the heads allowed for each word, by ID.
type candidates [][]int16

func (c candidates) add(head, dep int) {
	if !slices.Contains(c[dep], int16(head)) {
		c[dep] = append(c[dep], int16(head))
	}
}

func resized[E any](s []E, n int) []E { return slices.Grow(s[:0], n)[:n] }

// build lays out the arcs, with all scores zero.
func (l *lattice) build(c candidates) {
	l.n, l.arcs, l.first, l.out = len(c)-1, l.arcs[:0], l.first[:0], resized(l.out, len(c))
	for d, heads := range c {
		l.first, l.out[d][0], l.out[d][1] = append(l.first, len(l.arcs)), l.out[d][0][:0], l.out[d][1][:0]
		for slot, h := range heads {
			l.arcs = append(l.arcs, arc{head: int(h), dep: d, slot: slot})
		}
	}
	l.first = append(l.first, len(l.arcs))
	need := 0
	for _, s := range [2]int{leftSide, rightSide} {
		for i := range l.arcs {
			if s == leftSide {
				i = len(l.arcs) - 1 - i
			}
			if a := &l.arcs[i]; side(a.head, a.dep) == s {
				a.rank, l.out[a.head][s] = len(l.out[a.head][s]), append(l.out[a.head][s], i)
				need += 1 + a.rank + len(c[a.head])
			}
		}
	}
	l.pool = resized(l.pool, need)
	clear(l.pool)
	room := l.pool
	for i := range l.arcs {
		a := &l.arcs[i]
		a.sibling, a.grand, room = room[:1+a.rank], room[1+a.rank:][:len(c[a.head])], room[1+a.rank+len(c[a.head]):]
	}
}

func (l *lattice) into(d int) []arc { return l.arcs[l.first[d]:l.first[d+1]] }

// inner lists the arcs that may come just before a among its head's dependents.
func (l *lattice) inner(a *arc) []int { return l.out[a.head][side(a.head, a.dep)][:a.rank] }

// ban leaves each word with a known head only that arc; nil lifts every ban.
func (l *lattice) ban(known []int) {
	for i := range l.arcs {
		a := &l.arcs[i]
		a.banned = known != nil && known[a.dep] != conll.Unknown && known[a.dep] != a.head
	}
}

// favourErrors adds a bonus to each arc that contradicts a known one.
func (l *lattice) favourErrors(known []int, bonus float32) {
	for i := range l.arcs {
		if a := &l.arcs[i]; known[a.dep] != conll.Unknown && known[a.dep] != a.head {
			a.score += bonus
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
		if b := &l.arcs[i]; tree[b.dep] == i && b.rank < a.rank {
			inner = b
		} else if tree[b.dep] == i && b.rank > a.rank {
			return inner, b
		}
	}
	return inner, nil
}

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
	return a.score + a.after(inner) + a.grand[l.arcs[tree[a.head]].slot]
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
		sum += outer.after(a) - outer.after(inner)
	}
	for _, arcs := range l.out[a.dep] {
		for _, i := range arcs {
			if b := &l.arcs[i]; tree[b.dep] == i {
				sum += b.grand[a.slot]
			}
		}
	}
	return sum
}
