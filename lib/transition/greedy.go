package transition

import "treegraft/internal/linear/feature"

// greedy parses by taking the best move at each step.
type greedy struct {
	classifier
	machine
	system
	result []int
}

func newGreedy(a *attacher) *greedy {
	return &greedy{classifier: newClassifier(a), system: a.system.moves()}
}

// cheapest returns the legal moves that lose the fewest known arcs.
func (p *greedy) cheapest(s *state, legal moveSet, g *gold) moveSet {
	if g == nil {
		return legal
	}
	var set moveSet
	least := 0
	for m, cost := range p.costs(&p.machine, s, g) {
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

func (p *greedy) Attach(tokens []feature.Token, known []int) []int {
	s, g := p.begin(tokens), newGold(known)
	for range p.length() {
		allowed := p.cheapest(&s, p.legal(&p.machine, &s), g)
		if allowed.isChoice() {
			p.describe(&p.atoms, &s)
			p.score()
		}
		p.apply(&p.machine, &s, p.best(allowed))
	}
	p.result = p.heads(p.result, &s)
	return p.result
}
