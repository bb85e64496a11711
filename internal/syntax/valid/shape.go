package valid

import (
	"iter"
	"slices"
)

// A shape answers questions about the tree of an analysis in constant time. It reuses its memory, as the search
// looks at many trees. Its slices are indexed by ID, and 0 ends a list.
type shape struct {
	firstDependent, nextSibling []int
	depth                       []int
	// A walk down the tree numbers the words. The descendants of a word have the numbers from its entry up to its exit.
	entry, exit []int
}

func (s *shape) set(a analysis) {
	for _, list := range []*[]int{&s.firstDependent, &s.nextSibling, &s.depth, &s.entry, &s.exit} {
		*list = slices.Grow((*list)[:0], len(a))[:len(a)]
	}
	clear(s.firstDependent)
	for w := len(a) - 1; w > 0; w-- {
		h := a[w][head]
		s.nextSibling[w], s.firstDependent[h] = s.firstDependent[h], w
	}
	s.walk(0, 0, 0)
}

// walk numbers w and its descendants, and returns the next free number.
func (s *shape) walk(w, depth, number int) int {
	s.depth[w], s.entry[w] = depth, number
	number++
	for d := range s.dependents(w) {
		number = s.walk(d, depth+1, number)
	}
	s.exit[w] = number
	return number
}

// dependents yields those of h from left to right.
func (s *shape) dependents(h int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for d := s.firstDependent[h]; d != 0; d = s.nextSibling[d] {
			if !yield(d) {
				return
			}
		}
	}
}

func (s *shape) dominates(h, d int) bool { return s.entry[h] <= s.entry[d] && s.entry[d] < s.exit[h] }
