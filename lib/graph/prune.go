package graph

import (
	"math"
	"math/rand/v2"
	"slices"

	"treegraft/lib/conll"
	"treegraft/lib/internal/weights"
	"treegraft/lib/parser"
	"treegraft/lib/stream"
	"treegraft/lib/tree"
)

// The pruner is a log-linear model of each word's head by itself. A head stays a
// candidate if it is among the best few, and its log-probability not far below the best's.
const (
	maxHeads    = 10
	pruneWidth  = 5.5
	pruneEpochs = 2
	pruneRate   = 0.08
	// pruneWords bounds the pruner's training, which so small a model does not need more of.
	pruneWords = 400000
)

type pruner struct {
	*extractor
	batch  weights.Batch
	scores []float32
	order  []int16
	lo, hi []int
}

// scoreHeads scores every head for d.
func (p *pruner) scoreHeads(d int) {
	p.scores = resized(p.scores, len(p.tokens)-1)
	p.setDependent(d)
	for h := range p.scores {
		if p.scores[h] = impossible; h != d {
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
		at := len(p.order)
		for at > 0 && p.scores[p.order[at-1]] < score {
			at--
		}
		if at < maxHeads {
			p.order = slices.Insert(p.order[:min(len(p.order), maxHeads-1)], at, int16(h))
		}
	}
	for _, h := range p.order {
		c.add(int(h), d)
	}
}

// candidates fills c with the heads that fit the known arcs, and with free also with those that the pruner likes regardless.
func (p *pruner) candidates(c candidates, known []int, free, projective bool) candidates {
	c = resized(c, len(p.tokens)-1)
	var tops []int
	if known != nil {
		tops = tree.Tops(known, nil)
		p.reaches(known)
	}
	rooted := slices.Contains(known, 0)
	for d := 1; d < len(c); d++ {
		c[d] = c[d][:0]
		open := known != nil && known[d] == conll.Unknown
		if free || open {
			p.scoreHeads(d)
		}
		if free {
			p.keepBest(c, d)
		}
		if open {
			p.ruleOut(d, tops, rooted, projective)
			p.keepBest(c, d)
		} else if known != nil {
			c.add(known[d], d)
		}
	}
	return c
}

// reaches finds the farthest words on each side to which a known arc joins each word.
func (p *pruner) reaches(known []int) {
	p.lo, p.hi = resized(p.lo, len(known)), resized(p.hi, len(known))
	for w := range known {
		p.lo[w], p.hi[w] = w, w
	}
	for d, h := range known {
		if h != conll.Unknown {
			p.hi[min(d, h)], p.lo[max(d, h)] = max(p.hi[min(d, h)], d, h), min(p.lo[max(d, h)], d, h)
		}
	}
}

// ruleOut makes impossible the heads for d that would give a cycle, a second root or, in a projective tree, a crossing.
func (p *pruner) ruleOut(d int, tops []int, rooted, projective bool) {
	for _, step := range [2]int{-1, 1} {
		lo, hi := d, d
		for h := d + step; h >= 0 && h < len(tops); h += step {
			if tops[h] == d || h == 0 && rooted || projective && (lo < min(h, d) || hi > max(h, d)) {
				p.scores[h] = impossible
			}
			lo, hi = min(lo, p.lo[h]), max(hi, p.hi[h])
		}
	}
}

// widen adds the arcs of one tree that holds the known ones, for when pruning has left none.
// Each fragment goes under the shortest arc that covers it, or else under the root; and any word may join its neighbours.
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
		head, shortest := -1, n+1
		for d, h := range known {
			if lo, hi := min(d, h), max(d, h); projective && h > 0 && lo < w && w < hi && hi-lo < shortest {
				head, shortest = h, hi-lo
			}
		}
		switch {
		case head > 0:
			c.add(head, w)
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

// trainPruner runs stochastic gradient descent in small batches, whose gradients are found in parallel.
func trainPruner(data *parser.Data, t templates) *weights.Table {
	type gradient struct {
		keys  []uint32
		spans []int
		sizes []float32
	}
	learner := weights.NewLearner(spans, 16*data.Words, 21)
	pruners, gradients := make([]pruner, data.Jobs), make([]gradient, 32)
	for i := range pruners {
		pruners[i] = pruner{extractor: &extractor{templates: t}, batch: weights.Batch{Scorer: learner}}
	}
	rng := rand.New(rand.NewPCG(data.Seed, 4))
	var order []int
	for range pruneEpochs {
		order = append(order, rng.Perm(len(data.Examples))...)
	}
	order = order[:min(len(order), 1+len(data.Examples)*pruneWords/data.Words)]
	for batch := range slices.Chunk(order, len(gradients)) {
		stream.Each(data.Jobs, len(batch), func(worker, i int) {
			p, g, ex := &pruners[worker], &gradients[i], data.Examples[batch[i]]
			g.keys, g.spans, g.sizes = g.keys[:0], g.spans[:0], g.sizes[:0]
			p.start(ex.Tokens)
			for d, gold := range ex.Heads {
				if gold == conll.Unknown {
					continue
				}
				p.scoreHeads(d)
				softmax(p.scores)
				p.scores[gold]--
				for h, excess := range p.scores {
					if excess > 0.003 || excess < -0.003 {
						g.spans, g.sizes = append(g.spans, p.setHead(h, d)), append(g.sizes, -excess*pruneRate)
						p.pruning()
						g.keys = append(g.keys, p.keys...)
					}
				}
			}
		})
		for _, g := range gradients[:len(batch)] {
			for i, size := range g.sizes {
				keys := g.keys[i*t[prunePart].Len():][:t[prunePart].Len()]
				learner.Add(keys, 0, size)
				learner.Add(keys, g.spans[i], size)
			}
			learner.Step()
		}
	}
	return learner.Average()
}

func softmax(scores []float32) {
	top, sum := slices.Max(scores), float32(0)
	for i, score := range scores {
		scores[i] = float32(math.Exp(float64(score - top)))
		sum += scores[i]
	}
	for i := range scores {
		scores[i] /= sum
	}
}
