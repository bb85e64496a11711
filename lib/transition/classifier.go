package transition

import (
	"treegraft/internal/linear/feature"
	"treegraft/internal/linear/weights"
)

// classifier is one goroutine's use of the weights.
type classifier struct {
	*attacher
	atoms  feature.Atoms
	keys   []uint32
	scores []float32 // by move
	// dropout is set in training.
	dropout feature.Dropout
}

func newClassifier(a *attacher) classifier {
	return classifier{attacher: a, scores: weights.Row(int(moves))}
}

// extract sets keys from the atoms. The weights of features that name a word are seldom in the cache,
// so those come first, and are fetched while the others are hashed.
func (c *classifier) extract() {
	c.keys = c.lexical.Keys(c.keys[:0], &c.atoms)
	c.weights.Prefetch(c.keys)
	c.keys = c.unlexical.Keys(c.keys, &c.atoms)
	c.keys = c.dropout.Thin(c.keys)
}

// score sets keys and scores from the atoms.
func (c *classifier) score() {
	c.extract()
	c.weights.Rows(c.scores, c.keys)
}

// best returns the highest scoring move of a set that is not empty.
func (c *classifier) best(among moveSet) move {
	best := among.first()
	for m := best + 1; m < moves; m++ {
		if among.has(m) && c.scores[m] > c.scores[best] {
			best = m
		}
	}
	return best
}
