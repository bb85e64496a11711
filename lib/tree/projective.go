package tree

import "slices"

// A layout answers which arcs are non-projective.
//
// An arc is so when a word under it does not descend from its head. A word of
// another fragment is let off if that whole fragment is under the arc,
// since the unknown arc may yet attach it there.
type layout struct {
	heads       []int
	children    [][]int
	order, tops []int
	first, size []int // word w descends from h if first[w]-first[h] is below size[h]
	lo, hi      []int // the first and last word of each fragment, by its top
	cutFrom     []int // the word that w has last been lifted out from under
}

func newLayout(heads []int) *layout {
	l := &layout{heads: heads, children: Children(heads), tops: Tops(heads, nil), size: Size(heads)}
	l.order = topDown(heads, l.children)
	l.first, l.cutFrom = make([]int, len(heads)), make([]int, len(heads))
	for i, w := range l.order {
		l.first[w] = i
	}
	l.lo, l.hi = make([]int, len(heads)), make([]int, len(heads))
	for w, top := range l.tops {
		if l.hi[top] = w; l.lo[top] == 0 {
			l.lo[top] = w
		}
	}
	return l
}

// crossing appends the dependents of h whose arcs are non-projective.
func (l *layout) crossing(dst []int, h int) []int {
	for _, step := range [2]int{-1, 1} {
		left := 0
		for _, d := range l.children[h] {
			if l.heads[d] == h && (d-h)*step > 0 {
				left++
			}
		}
		blocked, reach := false, 0
		for w := h + step; left > 0; w += step {
			if l.heads[w] == h {
				if left--; blocked || reach > (w-h)*step {
					dst = append(dst, w)
				}
			}
			if uint(l.first[w]-l.first[h]) < uint(l.size[h]) && l.cutFrom[w] != h {
				continue
			}
			top := l.tops[w]
			lo, hi := (l.lo[top]-h)*step, (l.hi[top]-h)*step
			blocked = blocked || top == 0 || top == l.tops[h] || min(lo, hi) < 0
			reach = max(reach, lo, hi)
		}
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
		if g := heads[heads[d]]; lo < g && g < hi {
			return false
		}
		for i, h := range heads[lo+1 : hi] {
			if h >= 0 && (h < lo || h > hi) || h < 0 && slices.Contains(heads, lo+1+i) {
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
