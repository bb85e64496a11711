package aligner

import (
	"slices"

	"treegraft/internal/linear/kernel"
	"treegraft/internal/syntax/order"
)

// A treePass finds where in the target each source word belongs, to judge by all the other words of its tree.
//
// Its model is a hidden Markov tree. Every source word has a place in the target. A root's may be any, and a
// dependent's is a jump away from its head's, by arcJumps. The word then either links to the target word in its
// place, or has no link; so an unlinked word still passes news between its head and its dependents. The pass is the
// forward-backward algorithm for trees: evidence goes up from the leaves, and then down from the roots.
//
// The matrices have a row for each source word and a column for each place.
type treePass struct {
	// context is the result: the probability of each place, given every word's odds but those of this word.
	context []float32

	below []float32 // the weight of the word's descendants, if it has this place
	sent  []float32 // the weight of the word and its descendants, if its head has this place, before dividing by reach
	reach []float32 // the total weight of the word's jumps, if its head has this place

	places, stride int
	jumps          []*jumpTable // by word
	upward         []int        // the words, each before its head
	waiting        []int        // for each word, how many of its dependents are not yet in upward
	values, taps   []float32
}

// row returns the places of word i in one of the matrices, and padded adds the room that kernel.Convolve needs.
func (p *treePass) row(matrix []float32, i int) []float32    { return matrix[i*p.stride:][:p.places] }
func (p *treePass) padded(matrix []float32, i int) []float32 { return matrix[i*p.stride:][:p.stride] }

// run fills context from the sheet's tree and the odds of its source words.
func (p *treePass) run(sh *sheet) {
	p.places = len(sh.words[target])
	p.stride = kernel.Padded(p.places)
	for _, matrix := range [...]*[]float32{&p.context, &p.below, &p.sent, &p.reach} {
		*matrix = zeroed(*matrix, len(sh.tree)*p.stride)
	}
	fill(p.below, 1)
	p.values = zeroed(p.values, p.places)
	p.taps = zeroed(p.taps, p.places+p.stride)
	p.jumps = zeroed(p.jumps, len(sh.tree))
	p.sortUpward(sh.tree)

	for _, i := range p.upward {
		if sh.tree[i].Head != order.NoHead {
			p.jumps[i] = sh.syntax.arcs.of(sh.tree, i)
			p.sendUp(i, int(sh.tree[i].Head), sh.row(source, i))
		}
	}
	for _, i := range slices.Backward(p.upward) {
		head := int(sh.tree[i].Head)
		if head == order.NoHead {
			copy(p.row(p.context, i), p.row(p.below, i))
		} else {
			p.sendDown(i, head, sh.row(source, head))
		}
		normalize(p.row(p.context, i))
	}
}

// sortUpward fills upward: first the leaves, and then each head as soon as all its dependents are in.
func (p *treePass) sortUpward(tree []order.Node) {
	p.waiting = zeroed(p.waiting, len(tree))
	for _, node := range tree {
		if node.Head != order.NoHead {
			p.waiting[node.Head]++
		}
	}
	p.upward = p.upward[:0]
	for i, dependents := range p.waiting {
		if dependents == 0 {
			p.upward = append(p.upward, i)
		}
	}
	for k := 0; k < len(p.upward); k++ {
		head := int(tree[p.upward[k]].Head)
		if head == order.NoHead {
			continue
		}
		p.waiting[head]--
		if p.waiting[head] == 0 {
			p.upward = append(p.upward, head)
		}
	}
}

// sendUp tells a head what word i, which has these odds, and its descendants say of the head's place.
func (p *treePass) sendUp(i, head int, odds []float32) {
	p.jumps[i].layOut(p.taps, p.places, backward)
	fill(p.values, 1)
	kernel.Convolve(p.padded(p.reach, i), p.values, p.taps)
	for t, below := range p.row(p.below, i) {
		p.values[t] = (odds[0] + odds[1+t]) * below
	}
	kernel.Convolve(p.padded(p.sent, i), p.values, p.taps)

	belowHead, sent, reach := p.row(p.below, head), p.row(p.sent, i), p.row(p.reach, i)
	for t := range belowHead {
		belowHead[t] *= sent[t] / reach[t]
	}
	normalize(belowHead)
}

// sendDown finds the context of word i from that of its head, which has these odds.
func (p *treePass) sendDown(i, head int, headOdds []float32) {
	// The head's context holds sent/reach, which word i must not hear back. The jump then divides by reach.
	sent := p.row(p.sent, i)
	for t, context := range p.row(p.context, head) {
		p.values[t] = context * (headOdds[0] + headOdds[1+t]) / (sent[t] + tiny)
	}
	p.jumps[i].layOut(p.taps, p.places, forward)
	kernel.Convolve(p.padded(p.context, i), p.values, p.taps)

	context := p.row(p.context, i)
	for t, below := range p.row(p.below, i) {
		context[t] *= below
	}
}

// normalize makes weights sum to 1, and leaves none at 0.
func normalize(weights []float32) {
	total := float32(tiny)
	for _, w := range weights {
		total += w
	}
	scale := 1 / total
	for i, w := range weights {
		weights[i] = floor(float32(w * scale))
	}
}
