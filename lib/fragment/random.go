package fragment

import (
	"math/rand/v2"

	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// DropArcs forgets each known arc with the given probability.
func DropArcs(s *conll.Sentence, share float64, rng *rand.Rand) {
	for i := range s.Words {
		if rng.Float64() < share && s.Words[i].Head != conll.Unknown {
			s.Words[i].Detach()
		}
	}
}

// FillRandom completes the tree: the fragments, in random order, each hang from a random word that is already in it.
func FillRandom(s *conll.Sentence, rng *rand.Rand) {
	heads, labels := s.Heads(nil), s.Labels(nil)
	members := make([][]int, len(heads)) // of each fragment, by its top; the root's is at 0
	for w, top := range tree.Tops(heads, nil)[1:] {
		members[top] = append(members[top], w+1)
	}
	joined := members[0]
	for _, top := range rng.Perm(len(heads)) {
		if top == 0 || members[top] == nil {
			continue
		}
		if len(joined) == 0 {
			heads[top], labels[top] = 0, "root"
		} else {
			heads[top], labels[top] = joined[rng.IntN(len(joined))], "dep"
		}
		joined = append(joined, members[top]...)
	}
	s.SetTree(heads, labels)
}
