package graph

import (
	"slices"

	"treegraft/internal/linear/weights"
	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// A head stays a candidate if it is among the best few, and its log-probability not far below the best's.
// Decoding time grows with the square of the number that stay.
const (
	maxHeads   = 10
	pruneWidth = 5.5 // a head 245 times less likely than the best
)

// The pruner is a log-linear model of each word's head by itself.
type pruner struct {
	*extractor
	batch  weights.Batch
	scores []float32 // by head, for one dependent
	order  []int16
	// lo and hi are the farthest words on each side to which a known arc joins each word.
	lo, hi []int
}

// scoreHeads scores every head for d.
func (p *pruner) scoreHeads(d int) {
	p.scores = resized(p.scores, len(p.tokens)-1)
	p.scores[d] = impossible
	p.setDependent(d)
	for h := range p.scores {
		if h != d {
			span := p.setHead(h, d)
			p.pruning()
			p.batch.SumInto(&p.scores[h], p.keys, span)
		}
	}
	p.batch.Flush()
}

// keepBest adds the best heads by p.scores.
func (p *pruner) keepBest(c candidates, d int) {
	top := impossible
	for _, score := range p.scores {
		if score > top {
			top = score
		}
	}
	p.order = p.order[:0]
	for h, score := range p.scores {
		if score < top-pruneWidth || score == impossible {
			continue
		}
		rank := len(p.order)
		for rank > 0 && p.scores[p.order[rank-1]] < score {
			rank--
		}
		if rank < maxHeads {
			p.order = slices.Insert(p.order[:min(len(p.order), maxHeads-1)], rank, int16(h))
		}
	}
	for _, h := range p.order {
		c.add(int(h), d)
	}
}

// candidates fills c with the heads that fit the known arcs, which may be nil.
// With free it adds those that the pruner likes whether they fit or not.
func (p *pruner) candidates(c candidates, known []int, free, projective bool) candidates {
	c = resized(c, len(p.tokens)-1)
	var tops []int
	if known != nil {
		tops = tree.Tops(known, nil)
		p.findReaches(known)
	}
	rooted := slices.Contains(known, 0)
	for d := 1; d < len(c); d++ {
		c[d] = c[d][:0]
		toComplete := known != nil && known[d] == conll.Unknown
		if free || toComplete {
			p.scoreHeads(d)
		}
		if free {
			p.keepBest(c, d)
		}
		if toComplete {
			p.ruleOut(d, tops, rooted, projective)
			p.keepBest(c, d)
		} else if known != nil {
			c.add(known[d], d)
		}
	}
	return c
}

// findReaches sets p.lo and p.hi.
func (p *pruner) findReaches(known []int) {
	p.lo, p.hi = resized(p.lo, len(known)), resized(p.hi, len(known))
	for w := range known {
		p.lo[w], p.hi[w] = w, w
	}
	for d, h := range known {
		if h != conll.Unknown {
			first, last := min(d, h), max(d, h)
			p.hi[first] = max(p.hi[first], last)
			p.lo[last] = min(p.lo[last], first)
		}
	}
}

// ruleOut makes impossible the heads for d that no tree with the known arcs could give it.
func (p *pruner) ruleOut(d int, tops []int, rooted, projective bool) {
	for _, step := range [2]int{-1, 1} {
		lo, hi := d, d // how far the known arcs of the words between d and h reach
		for h := d + step; h >= 0 && h < len(tops); h += step {
			makesCycle := tops[h] == d
			secondRoot := h == 0 && rooted
			crosses := lo < min(h, d) || hi > max(h, d)
			if makesCycle || secondRoot || projective && crosses {
				p.scores[h] = impossible
			}
			lo, hi = min(lo, p.lo[h]), max(hi, p.hi[h])
		}
	}
}

// widen adds the arcs of one tree that holds the known ones, for when pruning has left none. Each fragment
// goes under the shortest arc that covers it, or else under the root; and any word may join its neighbours.
func widen(c candidates, known []int, projective bool) {
	n := len(c) - 1
	if known == nil {
		known = slices.Repeat([]int{conll.Unknown}, n+1)
	}
	root := slices.Index(known, 0)
	for w := 1; w <= n; w++ {
		if known[w] != conll.Unknown {
			continue
		}
		cover := coveringHead(known, w)
		switch {
		case projective && cover > 0:
			c.add(cover, w)
		case root < 0:
			root = w
			c.add(0, w)
		default:
			c.add(root, w)
		}
		if w > 1 {
			c.add(w-1, w)
		}
		if w < n {
			c.add(w+1, w)
		}
	}
}

// coveringHead returns the head of the shortest known arc between words that passes over w, or 0.
func coveringHead(known []int, w int) int {
	head, shortest := 0, len(known)
	for d, h := range known {
		lo, hi := min(d, h), max(d, h)
		if h > 0 && lo < w && w < hi && hi-lo < shortest {
			head, shortest = h, hi-lo
		}
	}
	return head
}
