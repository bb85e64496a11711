package aligner

import (
	"treegraft/internal/linear/feature"
	"treegraft/internal/syntax/order"
)

// arcJumps gives, for an arc of a source tree, the probability of each jump in the target from the head's
// translation to the dependent's. An English preposition, say, lands one or two words after its noun in Hindi.
type arcJumps struct {
	any    jumpTable
	byKind map[uint32]*jumpTable
}

// arcKinds returns hashes of ever closer descriptions of the arc to word i: its label and side; the two words' tags
// as well; and the dependent's word as well.
func arcKinds(tree []order.Node, i int) [3]uint32 {
	dependent := tree[i]
	label := feature.Number(dependent.Label)
	if i < int(dependent.Head) {
		label = feature.Number(label)
	}
	tags := feature.Number(feature.Number(label+dependent.Tag) + tree[dependent.Head].Tag)
	return [3]uint32{label, tags, feature.Number(tags + dependent.Word)}
}

// of returns the table of the closest description that is known of the arc to word i.
func (a *arcJumps) of(tree []order.Node, i int) *jumpTable {
	table := &a.any
	for _, kind := range arcKinds(tree, i) {
		closer := a.byKind[kind]
		if closer == nil {
			break
		}
		table = closer
	}
	return table
}

const (
	// arcBackOff is how many arcs' worth of trust each description puts in the one before.
	arcBackOff = 30
	// fewestArcs is the count under which a description would change too little to be worth keeping.
	fewestArcs = 3
	// leastArc is the probability under which a pair of links is not counted as an arc.
	leastArc = 0.05
)

// An arcCounter learns arcJumps.
type arcCounter struct {
	any     jumpTable
	byKind  map[uint32]*kindCount
	linksOf [][]share // by source word, for the present pair
}

type kindCount struct {
	jumps  jumpTable
	total  float32
	coarse *kindCount // the description before this one, or nil
}

func newArcCounter() *arcCounter { return &arcCounter{byKind: map[uint32]*kindCount{}} }

// add counts the arcs of one tree. The links must be in source order.
func (c *arcCounter) add(tree []order.Node, links []share) {
	c.linksOf = zeroed(c.linksOf, len(tree))
	for k, l := range links {
		earlier := len(c.linksOf[l.s])
		c.linksOf[l.s] = links[k-earlier : k+1]
	}
	for i, node := range tree {
		if node.Head == order.NoHead {
			continue
		}
		for _, dependent := range c.linksOf[i] {
			for _, head := range c.linksOf[node.Head] {
				jump, p := int(dependent.t)-int(head.t), float32(dependent.p*head.p)
				if p >= leastArc && max(jump, -jump) <= maxJump {
					c.count(arcKinds(tree, i), jump, p)
				}
			}
		}
	}
}

func (c *arcCounter) count(kinds [3]uint32, jump int, p float32) {
	c.any[jumpIndex(jump)] += p
	var coarse *kindCount
	for _, kind := range kinds {
		counts := c.byKind[kind]
		if counts == nil {
			counts = &kindCount{coarse: coarse}
			c.byKind[kind] = counts
		}
		counts.jumps[jumpIndex(jump)] += p
		counts.total += p
		coarse = counts
	}
}

// finish turns the counts into probabilities.
func (c *arcCounter) finish() arcJumps {
	a := arcJumps{byKind: map[uint32]*jumpTable{}}
	// Every jump is counted once more than it was seen, so that none is impossible.
	total := float32(jumpSpan)
	for _, n := range c.any {
		total += n
	}
	for k, n := range c.any {
		a.any[k] = (n + 1) / total
	}
	for kind, counts := range c.byKind {
		if counts.total >= fewestArcs {
			a.byKind[kind] = counts.smoothed(&a.any)
		}
	}
	return a
}

// smoothed returns the probabilities of this kind's jumps, backed off through the coarser kinds to base.
func (k *kindCount) smoothed(base *jumpTable) *jumpTable {
	if k.coarse != nil {
		base = k.coarse.smoothed(base)
	}
	table := new(jumpTable)
	for i, n := range k.jumps {
		table[i] = (n + float32(arcBackOff*base[i])) / (k.total + arcBackOff)
	}
	return table
}
