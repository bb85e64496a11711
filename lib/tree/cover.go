package tree

import "treegraft/internal/base/choice"

// Covered says where Cover attaches a root that lies under another root's arc.
type Covered int

// The places: nowhere, or the left end, right end or head of the shortest arc that covers the root.
const (
	CoveredNone Covered = iota
	CoveredLeft
	CoveredRight
	CoveredHead
)

// UnmarshalText accepts none, left, right and head.
func (c *Covered) UnmarshalText(text []byte) error {
	return choice.Set(c, text, CoveredNone, "none", "left", "right", "head")
}

// Cover attaches covered roots, such as punctuation hung on the root, which
// would otherwise make every arc above them non-projective. It marks their labels for Lower.
func Cover(heads []int, labels []string, where Covered) {
	if where == CoveredNone {
		return
	}
	for root := 1; root < len(heads); root++ {
		if heads[root] != 0 {
			continue
		}
		dep := shortestCover(heads, root)
		if dep == 0 {
			continue
		}
		switch head := heads[dep]; where {
		case CoveredLeft:
			heads[root] = min(head, dep)
		case CoveredRight:
			heads[root] = max(head, dep)
		case CoveredHead:
			heads[root] = head
		}
		labels[root] += coveredMark
	}
}

// shortestCover returns the dependent of the shortest arc that passes over root from outside its tree, or 0.
func shortestCover(heads []int, root int) int {
	dep, shortest := 0, len(heads)
	for d, h := range heads {
		lo, hi := min(d, h), max(d, h)
		covers := h > 0 && lo < root && root < hi
		if covers && hi-lo < shortest && !Dominates(heads, root, h) {
			dep, shortest = d, hi-lo
		}
	}
	return dep
}
