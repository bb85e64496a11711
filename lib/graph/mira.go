package graph

import (
	"math/bits"

	"treegraft/lib/internal/weights"
)

// An update is one sentence's constraints for MIRA: for each wrong tree, that
// the target should outscore it by its loss (McDonald et al. 2005).
type update struct {
	known, wrong int

	terms       []term
	constraints []constraint
	gram        [][]float32 // products of the constraints' vectors, lower triangle
	open        int         // where the terms of the next constraint start
	index       []int32     // a hash table from cells to places in terms, plus 1
}

type term struct {
	cell  uint32
	count float32
}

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
	for at := cell * 0x9e3779b1 >> 8; ; at++ {
		if entry := &u.index[at&uint32(len(u.index)-1)]; *entry == 0 || u.terms[*entry-1].cell == cell {
			return entry
		}
	}
}

// close ends a constraint, merging the terms that share a cell.
func (u *update) close(loss float32) {
	u.index = resized(u.index, 2<<bits.Len(uint(len(u.terms)-u.open)))
	clear(u.index)
	end := u.open
	for _, t := range u.terms[u.open:] {
		if entry := u.place(t.cell); *entry != 0 {
			u.terms[*entry-1].count += t.count
		} else {
			u.terms[end], *entry = t, int32(end+1)
			end++
		}
	}
	u.terms, u.constraints = u.terms[:end], append(u.constraints, constraint{u.open, end, loss})
	row := make([]float32, len(u.constraints))
	for i, c := range u.constraints {
		for _, t := range u.terms[c.from:c.to] {
			if c.from == u.open {
				row[i] += t.count * t.count
			} else if entry := u.place(t.cell); *entry != 0 {
				row[i] += t.count * u.terms[*entry-1].count
			}
		}
	}
	u.gram, u.open = append(u.gram, row), end
}

// apply makes the smallest change that meets the constraints, with no step over limit (Hildreth's method).
func (u *update) apply(l *weights.Learner, limit float32) {
	var shortfall, steps [maxK]float32
	for i, c := range u.constraints {
		shortfall[i] = c.loss
		for _, t := range u.terms[c.from:c.to] {
			shortfall[i] -= float32(t.count * l.At(t.cell))
		}
	}
	for range 1 + 20*(len(u.constraints)-1) {
		for i := range u.constraints {
			if u.gram[i][i] == 0 {
				continue
			}
			change := min(max(steps[i]+shortfall[i]/u.gram[i][i], 0), limit) - steps[i]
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
