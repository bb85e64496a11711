package tree

import (
	"slices"

	"treegraft/lib/conll"
)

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
		root = Tops(known, nil)[1+slices.Index(guess[1:], 0)]
	}
	var arcs []Arc
	for d := 1; d < len(known); d++ {
		switch {
		case known[d] != conll.Unknown:
			arcs = append(arcs, Arc{known[d], d, 0})
		case d == root:
			arcs = append(arcs, Arc{0, d, 0})
		default:
			// Failing its guessed head, a word takes one of that head's nearest ancestors.
			arcs = append(arcs, Arc{root, d, -4})
			for h, up := guess[d], 0; h > 0 && up < 4; h, up = guess[h], up+1 {
				arcs = append(arcs, Arc{h, d, -float64(up)})
			}
		}
	}
	return Spanning(len(known)-1, arcs)
}
