package graph

import "slices"

// This file reads trees out of a filled chart. The chart holds only scores, so the ways to make an item are
// found again for the few items that a tree uses. For more than one tree, each item's ways are ranked lazily:
// the next best differs from one already found by a worse derivation of one of its two halves.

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
	meetingItem // the words between two neighbouring siblings, as in chart.meet
	wholeItem   // the sentence
)

// An edge is one way to make an item, from the derivations of the given ranks of two others.
type edge struct {
	from  [2]item
	ranks [2]int
	score float32
	arc   int // the arc that it adds to the tree, or noArc
}

const noArc = -1

// completeItem returns an item with its score. A word that covers only itself leaves nothing to derive.
func (c *chart) completeItem(arc, end int) (item, float32) {
	if end == c.arcs[arc].dep {
		return item{}, 0
	}
	return item{completeItem, int32(arc), int32(end)}, c.complete(arc)[end]
}

// edges offers every way to make it from the best derivations of its parts.
func (c *chart) edges(it item, offer func(edge)) {
	switch it.kind {
	case wholeItem:
		c.wholeEdges(offer)
	case completeItem:
		c.completeEdges(int(it.arc), int(it.at), offer)
	case incompleteItem:
		c.incompleteEdges(int(it.arc), int(it.at), offer)
	case meetingItem:
		c.meetingEdges(int(it.arc), int(it.at), offer)
	}
}

// wholeEdges offers each root, with its cover of the words on either side.
func (c *chart) wholeEdges(offer func(edge)) {
	for _, root := range c.out[0][rightSide] {
		if c.arcs[root].banned {
			continue
		}
		left, leftScore := c.completeItem(root, 1)
		right, rightScore := c.completeItem(root, c.n)
		offer(edge{from: [2]item{left, right}, score: leftScore + rightScore + c.arcs[root].score, arc: root})
	}
}

// completeEdges retraces chart.cover.
func (c *chart) completeEdges(index, end int, offer func(edge)) {
	head, slot := c.arcs[index].dep, c.arcs[index].slot
	for _, outermost := range c.out[head][side(head, end)] {
		if beyond(head, end, c.arcs[outermost].dep) {
			break
		}
		upTo := item{incompleteItem, int32(outermost), int32(slot)}
		rest, restScore := c.completeItem(outermost, end)
		offer(edge{from: [2]item{upTo, rest}, score: restScore + c.incomplete[outermost][slot], arc: noArc})
	}
}

// incompleteEdges retraces chart.attach.
func (c *chart) incompleteEdges(index, slot int, offer func(edge)) {
	b := &c.arcs[index]
	own := b.score + b.grand[slot]
	inside, insideScore := c.completeItem(index, b.head+toward(b.head, b.dep))
	offer(edge{from: [2]item{inside}, score: insideScore + b.sibling[0] + own, arc: index})
	for rank, previous := range c.inner(b) {
		upToScore := c.incomplete[previous][slot]
		if upToScore > impossible {
			upTo := item{incompleteItem, int32(previous), int32(slot)}
			between := item{meetingItem, int32(previous), int32(index)}
			betweenScore := c.meet(previous, index) + b.sibling[1+rank]
			offer(edge{from: [2]item{upTo, between}, score: upToScore + betweenScore + own, arc: index})
		}
	}
}

// meetingEdges retraces chart.meet.
func (c *chart) meetingEdges(inner, outer int, offer func(edge)) {
	from, to := c.arcs[inner].dep, c.arcs[outer].dep
	step := toward(from, to)
	for end := from; end != to; end += step {
		near, nearScore := c.completeItem(inner, end)
		far, farScore := c.completeItem(outer, end+step)
		offer(edge{from: [2]item{near, far}, score: nearScore + farScore, arc: noArc})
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
		return edge{arc: noArc}, rank == 0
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

// successors puts on the frontier e with the next derivation of either half.
// The first half advances only while the second is at its best, so that no pair of ranks is reached twice.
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

// collect writes into tree the arcs of an item's derivation of the given rank, and reports whether there is one.
func (c *chart) collect(tree []int, it item, rank int) bool {
	e, ok := c.derivation(it, rank)
	if ok && it.kind != nothing {
		if e.arc != noArc {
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
	c.ranked = nil
	if k > 1 {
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
