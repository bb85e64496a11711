package valid

import (
	"container/heap"
	"slices"
)

// A branch is the analyses within its parent's domains of which some facts are true, and the next one is false.
// So the branches of one conflict do not overlap.
type branch struct {
	parent *solution
	kept   []fact
	denied fact
	// solved is nil until the branch is first taken from the queue.
	solved *solution
	// bound is no more than the cost of any analysis in the branch.
	bound float64
}

// searchExactly returns the cheapest analysis that breaks no rule which it could keep. It returns nil if there is
// none, or if its budget runs out. It always goes on with the branch of the lowest bound, so the first that it finds
// to be valid is the best.
func (s *Searcher) searchExactly(start *solution) *solution {
	open := queue{{solved: start, bound: start.cost}}
	for len(open) > 0 && s.work < s.budget {
		b := heap.Pop(&open).(*branch)
		if b.solved == nil {
			if b.solved = s.solve(b.domains(), nil); b.solved != nil {
				b.bound = b.solved.cost
				heap.Push(&open, b)
			}
			continue
		}
		conflicts := s.avoidable(b.solved.analysis)
		if len(conflicts) == 0 {
			return b.solved
		}
		for _, next := range s.split(b.solved, s.hardest(b.solved, conflicts)) {
			heap.Push(&open, next)
		}
	}
	return nil
}

// hardest returns the conflict that seems to cost most to settle. Branching on it first raises the bounds soonest.
func (s *Searcher) hardest(n *solution, conflicts []conflict) *conflict {
	if len(conflicts) == 1 {
		return &conflicts[0]
	}
	hardest, most := 0, -impossible
	for i := range conflicts {
		if _, rise := s.cheapestDenial(n, &conflicts[i]); rise > most {
			hardest, most = i, rise
		}
	}
	return &conflicts[hardest]
}

// split returns a branch for each fact of a conflict that can be false.
func (s *Searcher) split(n *solution, c *conflict) (branches []*branch) {
	for i := range c.facts {
		f := &c.facts[i]
		d := n.domains[f.word]
		denial := s.deny(d, f)
		if denial == nil {
			continue
		}
		floor := n.floor - s.cheapest(d).cost + s.cheapest(denial).cost
		branches = append(branches, &branch{parent: n, kept: c.facts[:i], denied: *f, bound: max(n.cost, floor)})
	}
	return branches
}

// deny returns the part of d in which a fact is false, or nil if that has no reading.
func (s *Searcher) deny(d *domain, f *fact) *domain {
	rest := d.values[f.variable] &^ d.valuesOf(f)
	if rest == 0 {
		return nil
	}
	s.work += denialWork
	denial := d.narrowed(f.variable, rest)
	if s.cheapest(denial).cost == impossible {
		return nil
	}
	return denial
}

func (b *branch) domains() []*domain {
	domains := slices.Clone(b.parent.domains)
	for i := range b.kept {
		f := &b.kept[i]
		d := domains[f.word]
		domains[f.word] = d.narrowed(f.variable, d.valuesOf(f))
	}
	d := domains[b.denied.word]
	domains[b.denied.word] = d.narrowed(b.denied.variable, ^d.valuesOf(&b.denied))
	return domains
}

// A queue is a heap of branches, with the lowest bound on top.
type queue []*branch

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].bound < q[j].bound }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(b any)        { *q = append(*q, b.(*branch)) }

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
