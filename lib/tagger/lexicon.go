package tagger

import (
	"slices"

	"treegraft/lib/internal/feature"
)

// An entry is the tags that training saw one word with.
type entry struct {
	counts  []tagCount
	allowed []int16 // under a constraint
}

type tagCount struct {
	tag int16
	n   int
}

func newLexicon(examples []example) (lexicon map[uint32]*entry, words, known int) {
	lexicon = map[uint32]*entry{}
	for _, ex := range examples {
		for i, tag := range ex.tags {
			e := lexicon[ex.tokens[edge+i][wordAtom]]
			if words++; e == nil {
				e = new(entry)
				lexicon[ex.tokens[edge+i][wordAtom]] = e
			}
			if tag == unknown {
				continue
			}
			known++
			if at := slices.IndexFunc(e.counts, func(c tagCount) bool { return c.tag == tag }); at >= 0 {
				e.counts[at].n++
			} else {
				e.counts = append(e.counts, tagCount{tag, 1})
			}
		}
	}
	return lexicon, words, known
}

// most is the count of the commonest tag, with one use of the tag without left out.
func (e *entry) most(without int16) (most int) {
	for _, c := range e.counts {
		most = max(most, c.less(without))
	}
	return most
}

func (c tagCount) less(tag int16) int {
	if c.tag == tag {
		return c.n - 1
	}
	return c.n
}

func (e *entry) constrain(share float64) {
	least := share * float64(e.most(unknown))
	for _, c := range e.counts {
		if share > 0 && float64(c.n) >= least {
			e.allowed = append(e.allowed, c.tag)
		}
	}
}

// atom stands for the word's commonest tags and the others that are not
// strays, with one use of the tag without left out. It is 0 for a word never seen.
func (e *entry) atom(without int16) (atom uint32) {
	most := e.most(without)
	for _, c := range e.counts {
		switch n := c.less(without); {
		case n > 0 && 2*n > most:
			atom += feature.Number(int(c.tag))
		case n > 0 && 16*n > most:
			atom += feature.Number(maxTags + int(c.tag))
		}
	}
	return atom
}
