package tree

import "slices"

// A layout answers which arcs are non-projective.
//
// An arc is so when a word under it does not descend from its head. A word of
// another fragment is let off if that whole fragment is under the arc,
// since the unknown arc may yet attach it there.
type layout struct {
	heads    []int
	children [][]int
	order    []int // the words, depth first
	tops     []int
	first    []int // each word's place in order, where its descendants follow it
	size     []int // how many they are, with the word itself
	lo, hi   []int // the first and last word of each fragment, by its top
	cutFrom  []int // the word that each has last been lifted out from under
}

func newLayout(heads []int) *layout {
	l := &layout{
		heads:    heads,
		children: Children(heads),
		tops:     Tops(heads, nil),
		size:     Size(heads),
		first:    make([]int, len(heads)),
		lo:       make([]int, len(heads)),
		hi:       make([]int, len(heads)),
		cutFrom:  make([]int, len(heads)),
	}
	l.order = topDown(heads, l.children)
	for i, w := range l.order {
		l.first[w] = i
	}
	for w, top := range l.tops {
		l.hi[top] = w
		if l.lo[top] == 0 {
			l.lo[top] = w
		}
	}
	return l
}

// descends reports whether w is h or one of its descendants.
func (l *layout) descends(w, h int) bool {
	wasBelow := l.first[h] <= l.first[w] && l.first[w] < l.first[h]+l.size[h]
	return wasBelow && l.cutFrom[w] != h
}

// crossing appends the dependents of h whose arcs are non-projective.
func (l *layout) crossing(dst []int, h int) []int {
	dst = l.crossingOnSide(dst, h, -1)
	return l.crossingOnSide(dst, h, 1)
}

// crossingOnSide walks away from h by step, and notes the words on the way that do not descend from it.
func (l *layout) crossingOnSide(dst []int, h, step int) []int {
	away := func(w int) int { return (w - h) * step } // negative on the other side of h
	remaining := 0
	for _, d := range l.children[h] {
		if l.heads[d] == h && away(d) > 0 {
			remaining++
		}
	}
	blocked := false // some word passed can never descend from h
	reach := 0       // how far the fragments of the words passed extend
	for w := h + step; remaining > 0; w += step {
		if l.heads[w] == h {
			remaining--
			if blocked || reach > away(w) {
				dst = append(dst, w)
			}
		}
		if l.descends(w, h) {
			continue
		}
		top := l.tops[w]
		lo, hi := away(l.lo[top]), away(l.hi[top])
		alreadyPlaced := top == 0 || top == l.tops[h]
		straddlesHead := min(lo, hi) < 0
		blocked = blocked || alreadyPlaced || straddlesHead
		reach = max(reach, lo, hi)
	}
	return dst
}

// plainlyProjective is a quick test that most projective trees pass and no other does.
func plainlyProjective(heads []int) bool {
	for d := 1; d < len(heads); d++ {
		if heads[d] <= 0 {
			continue
		}
		lo, hi := min(d, heads[d]), max(d, heads[d])
		if grandparent := heads[heads[d]]; lo < grandparent && grandparent < hi {
			return false
		}
		for w := lo + 1; w < hi; w++ {
			h := heads[w]
			headOutside := h >= 0 && (h < lo || h > hi)
			// A fragment of several words needs the full test.
			if headOutside || h < 0 && slices.Contains(heads, w) {
				return false
			}
		}
	}
	return true
}

// NonProjective returns the words whose known arcs are non-projective: they
// pass over a word that does not descend from their head, and that no unknown arc between their ends could make so.
func NonProjective(heads []int) []int {
	if plainlyProjective(heads) {
		return nil
	}
	l := newLayout(heads)
	var found []int
	for _, h := range l.order {
		found = l.crossing(found, h)
	}
	return found
}
