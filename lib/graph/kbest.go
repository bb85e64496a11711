package graph

import "slices"

// An item is a cell of the chart. The zero item stands for nothing more to derive.
type item struct {
	kind    itemKind
	arc, at int32 // at is a word for a complete item, a slot for an incomplete one, and the outer arc for a meeting
}

type itemKind int32

const (
	nothing itemKind = iota
	completeItem
	incompleteItem
	meetingItem
	wholeItem
)

// An edge is one way to make an item, from the derivations of the given ranks of two others.
type edge struct {
	from  [2]item
	ranks [2]int
	score float32
	arc   int // the arc that it adds to the tree, or -1
}

func (c *chart) completeItem(arc, end int) (item, float32) {
	if end == c.arcs[arc].dep {
		return item{}, 0
	}
	return item{completeItem, int32(arc), int32(end)}, c.complete(arc)[end]
}

// edges offers every way to make it from the best derivations of its parts.
func (c *chart) edges(it item, offer func(edge)) {
	index, at := int(it.arc), int(it.at)
	switch it.kind {
	case wholeItem:
		for _, root := range c.out[0][rightSide] {
			if !c.arcs[root].banned {
				left, x := c.completeItem(root, 1)
				right, y := c.completeItem(root, c.n)
				offer(edge{from: [2]item{left, right}, score: x + y + c.arcs[root].score, arc: root})
			}
		}
	case completeItem:
		a := &c.arcs[index]
		for _, last := range c.out[a.dep][side(a.dep, at)] {
			if (c.arcs[last].dep-at)*toward(a.dep, at) <= 0 {
				rest, x := c.completeItem(last, at)
				offer(edge{from: [2]item{{incompleteItem, int32(last), int32(a.slot)}, rest}, score: x + c.incomplete[last][a.slot], arc: -1})
			}
		}
	case incompleteItem:
		b := &c.arcs[index]
		own := b.score + b.grand[at]
		inside, x := c.completeItem(index, b.head+toward(b.head, b.dep))
		offer(edge{from: [2]item{inside}, score: x + b.sibling[0] + own, arc: index})
		for rank, previous := range c.inner(b) {
			if x := c.incomplete[previous][at]; x > impossible {
				offer(edge{from: [2]item{{incompleteItem, int32(previous), it.at}, {meetingItem, int32(previous), it.arc}},
					score: x + (c.meet(previous, index) + b.sibling[1+rank]) + own, arc: index})
			}
		}
	case meetingItem:
		step := toward(c.arcs[index].dep, c.arcs[at].dep)
		for end := c.arcs[index].dep; end != c.arcs[at].dep; end += step {
			near, x := c.completeItem(index, end)
			far, y := c.completeItem(at, end+step)
			offer(edge{from: [2]item{near, far}, score: x + y, arc: -1})
		}
	}
}

// A ranking is an item's derivations found so far, best first, and those that may come next (Huang and Chiang 2005).
type ranking struct {
	found, frontier []edge
	expanded        int // how many of found have had their successors put on the frontier
}

// derivation returns the derivation of the given rank, if there is one.
func (c *chart) derivation(it item, rank int) (edge, bool) {
	if it.kind == nothing {
		return edge{arc: -1}, rank == 0
	}
	if c.ranked == nil {
		best := edge{score: impossible}
		c.edges(it, func(e edge) {
			if e.score > best.score {
				best = e
			}
		})
		return best, best.score > impossible
	}
	r := c.ranked[it]
	if r == nil {
		r = new(ranking)
		c.ranked[it] = r
		c.edges(it, func(e edge) {
			if e.score > impossible {
				r.frontier = append(r.frontier, e)
			}
		})
	}
	for len(r.found) <= rank {
		for ; r.expanded < len(r.found); r.expanded++ {
			c.successors(r, r.found[r.expanded])
		}
		if len(r.frontier) == 0 {
			return edge{}, false
		}
		best := 0
		for i, e := range r.frontier {
			if e.score > r.frontier[best].score {
				best = i
			}
		}
		r.found = append(r.found, r.frontier[best])
		r.frontier = slices.Delete(r.frontier, best, best+1)
	}
	return r.found[rank], true
}

// successors advances one rank or the other; the first only while the second is 0, so that no pair is reached twice.
func (c *chart) successors(r *ranking, e edge) {
	for i, from := range e.from {
		if i == 0 && e.ranks[1] > 0 {
			continue
		}
		if worse, ok := c.derivation(from, e.ranks[i]+1); ok {
			better, _ := c.derivation(from, e.ranks[i])
			next := e
			next.ranks[i]++
			next.score += worse.score - better.score
			r.frontier = append(r.frontier, next)
		}
	}
}

func (c *chart) collect(tree []int, it item, rank int) bool {
	e, ok := c.derivation(it, rank)
	if ok && it.kind != nothing {
		if e.arc >= 0 {
			tree[c.arcs[e.arc].dep] = e.arc
		}
		c.collect(tree, e.from[0], e.ranks[0])
		c.collect(tree, e.from[1], e.ranks[1])
	}
	return ok
}

// projective returns the k best projective trees with one root, or as many as there are.
func (c *chart) projective(l *lattice, k int) (trees [][]int) {
	c.run(l)
	if c.ranked = nil; k > 1 {
		c.ranked = map[item]*ranking{}
	}
	for rank := range k {
		tree := make([]int, l.n+1)
		if !c.collect(tree, item{kind: wholeItem}, rank) {
			break
		}
		trees = append(trees, tree)
	}
	return trees
}
