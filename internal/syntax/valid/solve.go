package valid

import (
	"slices"

	"treegraft/lib/tree"
)

// A solution is the cheapest tree within some domains, which may break rules.
type solution struct {
	domains []*domain // by ID
	analysis
	costs []float64 // by ID
	cost  float64
	// floor is what it would cost if every word could have its cheapest reading, tree or no tree.
	floor float64
}

// refugeCost is more than any reading can cost.
const refugeCost = 1e4

// solve returns nil if the domains allow no tree. If there are refuges, which are further domains that make a tree,
// a word takes its refuge when nothing else will do.
func (s *Searcher) solve(domains, refuges []*domain) *solution {
	s.work += len(domains)
	n := &solution{domains: domains, analysis: make(analysis, len(domains)), costs: make([]float64, len(domains))}
	for w := 1; w < len(domains); w++ {
		n.take(w, s.cheapest(domains[w]))
		n.floor += n.costs[w]
	}
	if n.floor == impossible {
		return nil
	}
	if !s.isTree(n.analysis) && !s.span(n, refuges) {
		return nil
	}
	for _, cost := range n.costs {
		n.cost += cost
	}
	return n
}

func (n *solution) take(w int, o *option) { n.analysis[w], n.costs[w] = o.reading, o.cost }

// isTree reports whether a has no cycle, and no more roots than the given analysis.
func (s *Searcher) isTree(a analysis) bool {
	reachedFrom := append(s.marks[:0], make([]int, len(a))...)
	s.marks = reachedFrom
	for start := 1; start < len(a); start++ {
		w := start
		for ; w != 0 && reachedFrom[w] == 0; w = a[w][head] {
			reachedFrom[w] = start
		}
		if reachedFrom[w] == start {
			return false
		}
	}
	return countRoots(a) <= s.roots
}

func countRoots(a analysis) (roots int) {
	for w := 1; w < len(a); w++ {
		if a[w][head] == 0 {
			roots++
		}
	}
	return roots
}

// span makes n the cheapest spanning tree, and reports whether there is one.
//
// An arc whose labels have not been looked at is taken to cost no more than its head does.
// If the tree has such an arc, and it turns out to cost more, the tree is sought again.
func (s *Searcher) span(n *solution, refuges []*domain) bool {
	for {
		s.listArcs(n.domains, refuges)
		s.work += len(s.arcs)
		heads := tree.Spanning(len(n.domains)-1, s.arcs)
		if heads == nil {
			return false
		}
		settled := true
		for w := 1; w < len(heads); w++ {
			d := n.domains[w]
			place := d.placeOf(heads[w])
			expected := d.leastCost(place)
			if expected == impossible {
				n.domains[w] = refuges[w]
				n.take(w, s.cheapest(refuges[w]))
				continue
			}
			n.take(w, s.optionAt(d, place))
			settled = settled && n.costs[w] == expected
		}
		if settled {
			return countRoots(n.analysis) <= s.roots
		}
	}
}

// leastCost is the cost of the best reading with the arc at this place, as far as that is known.
func (d *domain) leastCost(place int) float64 {
	switch {
	case !d.values[head].has(place):
		return impossible
	case d.known.has(place):
		return d.options[place].cost
	}
	return d.arcs[place].cost
}

func (s *Searcher) listArcs(domains, refuges []*domain) {
	s.arcs = slices.Grow(s.arcs[:0], len(domains)*likelyHeads)
	for w := 1; w < len(domains); w++ {
		d := domains[w]
		for place, a := range d.arcs {
			cost := d.leastCost(place)
			if cost == impossible && refuges != nil && refuges[w].values[head].has(place) {
				cost = refugeCost
			}
			if cost != impossible {
				s.arcs = append(s.arcs, tree.Arc{Head: a.head, Dep: w, Score: -cost})
			}
		}
	}
}
