package valid

import (
	"slices"

	"treegraft/lib/tree"
)

// The greedy search weighs its moves for patientRounds. After that it only sends words to their refuges,
// and at lastRound it sends them all.
const (
	patientRounds = 40
	lastRound     = 60
)

// searchGreedily works in rounds. Each denies the cheapest fact of every conflict, and finds the best tree again.
//
// It never takes a denial back, so it may reach a conflict whose facts are all forced. A word of that conflict then goes
// to its refuge, which is its place in an analysis that is dull but valid. A conflict always has a word that is not
// there yet, so the search ends with a valid analysis. Only fixed arcs can spoil the refuges. It then returns the first
// of the analyses with the fewest conflicts.
func (s *Searcher) searchGreedily(n *solution) *solution {
	refuges := s.refuges()
	var best *solution
	fewest := 0
	for round := 1; n != nil; round++ {
		conflicts := s.avoidable(n.analysis)
		if best == nil || len(conflicts) < fewest {
			best, fewest = n, len(conflicts)
		}
		if fewest == 0 || round > lastRound {
			break
		}
		domains := refuges
		if round < lastRound {
			domains = s.settle(n, conflicts, refuges, round <= patientRounds)
		}
		if slices.Equal(domains, n.domains) {
			break
		}
		n = s.solve(domains, refuges)
	}
	return best
}

// settle returns the domains for the next round.
func (s *Searcher) settle(n *solution, conflicts []conflict, refuges []*domain, patient bool) []*domain {
	domains := slices.Clone(n.domains)
	for i := range conflicts {
		c := &conflicts[i]
		if !s.stillStands(c, n.domains, domains) {
			continue
		}
		if patient {
			if denial, _ := s.cheapestDenial(n, c); denial != nil && domains[denial.word] == n.domains[denial.word] {
				domains[denial.word] = denial
				continue
			} else if denial != nil {
				continue // the word has had its change for this round
			}
		}
		for _, f := range c.facts {
			if refuge := refuges[f.word]; !refuge.holds(&f, s.cheapest(refuge)) {
				domains[f.word] = refuge
				break
			}
		}
	}
	return domains
}

// stillStands reports whether a conflict is likely to outlast the changes that the round has already made.
func (s *Searcher) stillStands(c *conflict, before, after []*domain) bool {
	for i := range c.facts {
		f := &c.facts[i]
		if d := after[f.word]; d != before[f.word] && !d.holds(f, s.cheapest(d)) {
			return false
		}
	}
	return true
}

// holds reports whether a fact about this word is true of one of its options.
func (c *choice) holds(f *fact, o *option) bool {
	if f.variable == head {
		return f.allowsHead(o.reading[head])
	}
	return f.values.has(o.reading[f.variable])
}

// cheapestDenial returns the narrower domain for one word that ends a conflict at the least cost, or nil, and that cost.
// It is an estimate, because the word's new head may close a cycle.
func (s *Searcher) cheapestDenial(n *solution, c *conflict) (best *domain, rise float64) {
	rise = impossible
	for i := range c.facts {
		f := &c.facts[i]
		if denial := s.deny(n.domains[f.word], f); denial != nil {
			if more := s.cheapest(denial).cost - n.costs[f.word]; more < rise {
				best, rise = denial, more
			}
		}
	}
	return best, rise
}

// findRefugeHeads returns a tree in which no arcs cross and marks head only marks, as far as fixed arcs allow.
// It has the given root. A mark hangs from its neighbour toward the root, and a word from the nearest word that way.
func (s *Searcher) findRefugeHeads() []int {
	top := 1 + slices.IndexFunc(s.given[1:], func(r reading) bool { return r[head] == 0 })
	heads := make([]int, len(s.given))
	for _, step := range [...]int{-1, 1} {
		nearestWord := top
		for w := top + step; w > 0 && w < len(heads); w += step {
			heads[w] = w - step
			if !isMark(&s.given[w]) {
				heads[w], nearestWord = nearestWord, w
			}
		}
	}
	return tree.Graft(s.fixedHeads, heads)
}

func isMark(r *reading) bool { return !tagsByRelation[dep].ifWhole.has(r.outwardTag()) }

// refuges returns a domain for each word that has only its refuge head, and a relation that says nothing.
func (s *Searcher) refuges() []*domain {
	refuges := make([]*domain, len(s.choices))
	for w := 1; w < len(refuges); w++ {
		c, r := &s.choices[w], dep
		switch {
		case s.words[w-1].fixes(FixedLabel):
			r = c.given[relation]
		case s.refugeHeads[w] == 0:
			r = root
		case isMark(&c.given):
			r = punct
		}
		values := c.open
		values[head], values[relation] = only(c.placeOf(s.refugeHeads[w])), only(r)
		refuges[w] = newDomain(c, values)
	}
	return refuges
}
