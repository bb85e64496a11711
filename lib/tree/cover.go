package tree

import "treegraft/lib/internal/choice"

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
	for r := 1; r < len(heads) && where != CoveredNone; r++ {
		if heads[r] != 0 {
			continue
		}
		to, shortest := 0, len(heads)
		for d, h := range heads {
			if lo, hi := min(d, h), max(d, h); h > 0 && lo < r && r < hi && hi-lo < shortest && !Dominates(heads, r, h) {
				to, shortest = [...]int{CoveredLeft: lo, CoveredRight: hi, CoveredHead: h}[where], hi-lo
			}
		}
		if to != 0 {
			heads[r], labels[r] = to, labels[r]+coveredMark
		}
	}
}
