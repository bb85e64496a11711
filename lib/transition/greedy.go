package transition

import (
	"math/bits"

	"treegraft/lib/internal/feature"
	"treegraft/lib/internal/weights"
	"treegraft/lib/tree"
)

// classifier is one goroutine's use of the weights.
type classifier struct {
	*attacher
	atoms  feature.Atoms
	keys   []uint32
	scores []float32
	// dropout is set in training.
	dropout feature.Dropout
}

// score sets keys and scores from the atoms.
func (c *classifier) score() {
	c.keys = c.dropout.Thin(c.templates.Keys(c.keys[:0], &c.atoms))
	c.weights.Rows(c.scores, c.keys)
}

// best returns the highest scoring move of a set that is not empty.
func (c *classifier) best(among moveSet) move {
	best := move(bits.TrailingZeros8(uint8(among)))
	for m := best + 1; m < moves; m++ {
		if among.has(m) && c.scores[m] > c.scores[best] {
			best = m
		}
	}
	return best
}

type greedy struct {
	classifier
	machine
	system
	result []int
}

func newGreedy(a *attacher) *greedy {
	return &greedy{classifier: classifier{attacher: a, scores: weights.Row(int(moves))}, system: a.system.moves()}
}

func newGold(heads []int) *gold {
	if heads == nil {
		return nil
	}
	g := &gold{heads: heads, children: tree.Children(heads), rightmost: make([]int, len(heads))}
	for w := len(heads) - 1; w > 0; w-- {
		if g.rightmost[w] = w; len(g.children[w]) > 0 {
			g.rightmost[w] = max(w, g.rightmost[g.children[w][len(g.children[w])-1]])
		}
	}
	return g
}

// cheapest returns the legal moves that lose the fewest known arcs.
func (p *greedy) cheapest(s *state, legal moveSet, g *gold) (set moveSet) {
	if g == nil {
		return legal
	}
	costs, least := p.costs(&p.machine, s, g), 0
	for m, cost := range costs {
		if !legal.has(move(m)) {
			continue
		}
		if set == 0 || cost < least {
			set, least = 0, cost
		}
		set |= when(cost == least, move(m))
	}
	return set
}

func single(s moveSet) bool { return s&(s-1) == 0 }

func (p *greedy) Attach(tokens []feature.Token, known []int) []int {
	s, g := p.begin(tokens), newGold(known)
	for legal := p.legal(&p.machine, &s); legal != 0; legal = p.legal(&p.machine, &s) {
		allowed := p.cheapest(&s, legal, g)
		if !single(allowed) {
			p.describe(&p.atoms, &s)
			p.score()
		}
		p.apply(&p.machine, &s, p.best(allowed))
	}
	p.result = p.heads(p.result, &s)
	return p.result
}
