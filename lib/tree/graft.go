package tree

import (
	"slices"

	"treegraft/lib/conll"
)

// A word that cannot have its guessed head tries this many ancestors in all, and then the root.
const graftAncestors = 4

// Graft returns a tree with every arc of known and as many as fit of the full
// tree guess. It has one root, unless known has several.
func Graft(known, guess []int) []int {
	fits := true
	for d := 1; d < len(known); d++ {
		fits = fits && (known[d] == conll.Unknown || known[d] == guess[d])
	}
	if fits {
		return guess
	}
	root := 1 + slices.Index(known[1:], 0)
	if root == 0 {
		guessedRoot := 1 + slices.Index(guess[1:], 0)
		root = Tops(known, nil)[guessedRoot]
	}
	var arcs []Arc
	for d := 1; d < len(known); d++ {
		switch {
		case known[d] != conll.Unknown:
			arcs = append(arcs, Arc{Head: known[d], Dep: d})
		case d == root:
			arcs = append(arcs, Arc{Head: 0, Dep: d})
		default:
			// Each step up from the guessed head costs 1.
			arcs = append(arcs, Arc{Head: root, Dep: d, Score: -graftAncestors})
			h := guess[d]
			for up := 0; h > 0 && up < graftAncestors; up++ {
				arcs = append(arcs, Arc{Head: h, Dep: d, Score: -float64(up)})
				h = guess[h]
			}
		}
	}
	return Spanning(len(known)-1, arcs)
}
