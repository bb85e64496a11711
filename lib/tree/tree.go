// Package tree works on dependency trees and fragments of them.
//
// A tree is a slice of heads indexed by word ID, with element 0 unused. A head
// is a word's ID, 0 for a root, or conll.Unknown. There must be no cycle.
// A fragment is a word whose head is unknown, its top, together with that word's descendants.
//
// An arc is projective if every word between its ends descends from its head. In a projective tree no arcs
// cross, and the fastest parsers build only those. They can still learn the others by the pseudo-projective method
// (Nivre and Nilsson 2005): [Lift] moves each offending arc up to an ancestor and notes that in the labels,
// the parser learns those labels like any others, and [Lower] follows the notes back down in its output.
//
// [Spanning] finds the best tree among scored arcs, crossing or not, and [Graft] fits known arcs into a guessed tree.
package tree

import "treegraft/lib/conll"

// Children lists each word's dependents from left to right, and the roots under 0.
func Children(heads []int) [][]int {
	// One allocation holds the counts, and then all the lists.
	block := make([]int, 2*len(heads))
	counts, room := block[:len(heads)], block[len(heads):]
	for _, h := range heads[1:] {
		if h >= 0 {
			counts[h]++
		}
	}
	children := make([][]int, len(heads))
	for h, n := range counts {
		children[h], room = room[:0:n], room[n:]
	}
	for d := 1; d < len(heads); d++ {
		if h := heads[d]; h >= 0 {
			children[h] = append(children[h], d)
		}
	}
	return children
}

// Tops gives for each word the word with an unknown head at the top of its
// fragment, or 0 if it hangs from a root. It reuses buf.
func Tops(heads, buf []int) []int {
	const notYet = -1
	tops := append(buf[:0], 0)
	for range heads[1:] {
		tops = append(tops, notYet)
	}
	for d := range heads {
		// Climb to a top or to a word that knows its top, and then tell every word on the way.
		top := d
		for tops[top] == notYet && heads[top] != conll.Unknown {
			top = heads[top]
		}
		if tops[top] == notYet {
			tops[top] = top
		}
		for w := d; tops[w] == notYet; w = heads[w] {
			tops[w] = tops[top]
		}
	}
	return tops
}

// Dominates reports whether d is h or one of its descendants.
func Dominates(heads []int, h, d int) bool {
	for d > 0 && d != h {
		d = heads[d]
	}
	return d == h
}

// Size counts each word's descendants, the word included.
func Size(heads []int) []int {
	size := make([]int, len(heads))
	order := topDown(heads, Children(heads))
	for i := len(order) - 1; i >= 0; i-- {
		d := order[i]
		size[d]++
		if heads[d] >= 0 {
			size[heads[d]] += size[d]
		}
	}
	return size
}

// topDown lists the words depth first, each before its descendants.
func topDown(heads []int, children [][]int) []int {
	order := make([]int, 0, len(heads))
	var visit func(int)
	visit = func(h int) {
		order = append(order, h)
		for _, d := range children[h] {
			visit(d)
		}
	}
	for d := 1; d < len(heads); d++ {
		if heads[d] <= 0 {
			visit(d)
		}
	}
	return order
}

// OneRoot keeps the root with the most descendants and makes the heads of the other roots unknown.
func OneRoot(heads []int) {
	var size []int // found only if there is a second root
	best := 0
	for d := 1; d < len(heads); d++ {
		if heads[d] != 0 {
			continue
		}
		if best == 0 {
			best = d
			continue
		}
		if size == nil {
			size = Size(heads)
		}
		if size[d] > size[best] {
			heads[best], best = conll.Unknown, d
		} else {
			heads[d] = conll.Unknown
		}
	}
}
