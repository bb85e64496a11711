package graph

import (
	"math/bits"

	"treegraft/internal/linear/weights"
)

// An update is one sentence's constraints for MIRA: for each wrong tree, that
// the target should outscore it by its loss (McDonald et al. 2005).
type update struct {
	known, wrong int // heads in the sentence, and those that the best guess misses

	terms       []term
	constraints []constraint
	gram        [][]float32 // products of the constraints' vectors, lower triangle
	open        int         // where the terms of the next constraint start
	index       []int32     // a hash table from cells to places in terms, plus 1
}

// A term says how much more often the target has a weight's feature than a wrong tree has.
type term struct {
	cell  uint32
	count float32
}

// A constraint is that the weights times terms[from:to] should come to loss or more.
type constraint struct {
	from, to int
	loss     float32
}

func (u *update) reset() {
	*u = update{terms: u.terms[:0], constraints: u.constraints[:0], gram: u.gram[:0], index: u.index}
}

// add counts one feature of the target, or with plus false of the wrong tree.
func (u *update) add(cell uint32, plus bool) {
	t := term{cell, -1}
	if plus {
		t.count = 1
	}
	u.terms = append(u.terms, t)
}

// place returns the index entry for a cell of the newest constraint, which is 0 if it has none.
func (u *update) place(cell uint32) *int32 {
	const mixer = 0x9e3779b1 // spreads neighbouring cells apart
	mask := uint32(len(u.index) - 1)
	for at := cell * mixer >> 8; ; at++ {
		entry := &u.index[at&mask]
		if *entry == 0 || u.terms[*entry-1].cell == cell {
			return entry
		}
	}
}

// close ends a constraint.
func (u *update) close(loss float32) {
	u.mergeTerms()
	u.constraints = append(u.constraints, constraint{from: u.open, to: len(u.terms), loss: loss})
	u.gram = append(u.gram, u.products())
	u.open = len(u.terms)
}

// mergeTerms leaves the newest constraint one term for each cell, and indexes them.
func (u *update) mergeTerms() {
	added := u.terms[u.open:]
	u.index = resized(u.index, 2<<bits.Len(uint(len(added)))) // a power of two, and at most half full
	clear(u.index)
	end := u.open
	for _, t := range added {
		entry := u.place(t.cell)
		if *entry != 0 {
			u.terms[*entry-1].count += t.count
			continue
		}
		u.terms[end] = t
		end++
		*entry = int32(end)
	}
	u.terms = u.terms[:end]
}

// products returns the dot product of each constraint's terms with the newest one's.
func (u *update) products() []float32 {
	row := make([]float32, len(u.constraints))
	for i, c := range u.constraints {
		isNewest := c.from == u.open
		for _, t := range u.terms[c.from:c.to] {
			if isNewest {
				row[i] += t.count * t.count
			} else if entry := u.place(t.cell); *entry != 0 {
				row[i] += t.count * u.terms[*entry-1].count
			}
		}
	}
	return row
}

// One constraint is solved exactly in one sweep. Several pull against each other, and get this many more for each.
const sweepsPerConstraint = 20

// apply makes the smallest change that meets the constraints, with no step over limit. That change is a sum of steps
// along the constraints' terms. Hildreth's method finds them by setting each in turn to meet its own constraint.
func (u *update) apply(l *weights.Learner, limit float32) {
	var shortfall, steps [maxK]float32
	for i, c := range u.constraints {
		shortfall[i] = c.loss
		for _, t := range u.terms[c.from:c.to] {
			shortfall[i] -= float32(t.count * l.At(t.cell))
		}
	}
	for range 1 + sweepsPerConstraint*(len(u.constraints)-1) {
		for i := range u.constraints {
			if u.gram[i][i] == 0 {
				continue // the features cannot tell these trees apart
			}
			wanted := steps[i] + shortfall[i]/u.gram[i][i]
			change := min(max(wanted, 0), limit) - steps[i]
			steps[i] += change
			for j := range u.constraints {
				shortfall[j] -= float32(change * u.gram[max(i, j)][min(i, j)])
			}
		}
	}
	for i, c := range u.constraints {
		for _, t := range u.terms[c.from:c.to] {
			if steps[i] > 0 && t.count != 0 {
				l.AddAt(t.cell, float32(steps[i]*t.count))
			}
		}
	}
}
