package aligner

import (
	"slices"

	"treegraft/internal/syntax/order"
)

// The two sides of a pair. Where d is one of them, 1-d is the other.
const source, target = 0, 1

// A share is the probability of the link between source word s and target word t.
type share struct {
	s, t uint16
	p    float32
}

// A sheet is one goroutine's work on one sentence pair. Direction d explains
// the words of side d by those of the other side, and its matrices have a row for each word of side d.
//
// Throughout the package, a product inside float32(...) is rounded before it is added. That forbids a fused
// multiply-add, so that every processor gives the same bits.
type sheet struct {
	*Model
	words [2][]token
	tree  []order.Node // the source's, if the model UsesTrees

	// odds[d] says how much likelier a word is as the translation of another than at random. Column 0 stands for
	// no word. After model1 or hmm, the other columns are probabilities of links.
	odds   [2][]float32
	stride [2]int

	// jumpCount, if set, gets the jumps that hmm expects.
	jumpCount *[2]jumpCounts

	lexicon  lexiconSpace
	tagSpace tagSpace
	chain    hmmSpace
	guide    syntaxSpace
}

// row returns the odds of word i of side d: first for no link, and then for each word of the other side.
func (sh *sheet) row(d, i int) []float32 {
	return sh.odds[d][i*sh.stride[d]:][:1+len(sh.words[1-d])]
}

// weighPlaces turns the odds of both directions into probabilities, by the best model of place that there is.
func (sh *sheet) weighPlaces() {
	if sh.UsesTrees() {
		sh.hmmWithTree()
		return
	}
	sh.hmm(source)
	sh.hmm(target)
}

// zeroed returns n zeros, in the memory of s if that has room.
func zeroed[E any](s []E, n int) []E {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

func fill(s []float32, value float32) {
	for i := range s {
		s[i] = value
	}
}
