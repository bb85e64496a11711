package tagger

import "treegraft/internal/linear/feature"

// A lexicon has an entry for each word of the training data, by the word's atom.
type lexicon map[uint32]*entry

// An entry is the tags that training saw one word with.
type entry struct {
	counts  []tagCount
	allowed []int16 // under a constraint
}

type tagCount struct {
	tag int16
	n   int
}

// newLexicon counts the tags of each word. With a constraint above 0, it allows a word the tags that it has at least
// that share as often as its commonest.
func newLexicon(examples []example, constraint float64) lexicon {
	l := lexicon{}
	for _, ex := range examples {
		for i, tag := range ex.tags {
			word := ex.tokens[edge+i][wordAtom]
			e := l[word]
			if e == nil {
				e = new(entry)
				l[word] = e
			}
			if tag != unknown {
				e.count(tag)
			}
		}
	}
	if constraint > 0 {
		for _, e := range l {
			e.constrain(constraint)
		}
	}
	return l
}

func (e *entry) count(tag int16) {
	for i := range e.counts {
		if e.counts[i].tag == tag {
			e.counts[i].n++
			return
		}
	}
	e.counts = append(e.counts, tagCount{tag, 1})
}

func (e *entry) constrain(share float64) {
	least := share * float64(e.most(unknown))
	for _, c := range e.counts {
		if float64(c.n) >= least {
			e.allowed = append(e.allowed, c.tag)
		}
	}
}

// most is the count of the commonest tag, not counting one use of the tag leftOut.
func (e *entry) most(leftOut int16) (most int) {
	for _, c := range e.counts {
		most = max(most, c.without(leftOut))
	}
	return most
}

// without is the count, less one if it is that of the tag leftOut.
func (c tagCount) without(leftOut int16) int {
	if c.tag == leftOut {
		return c.n - 1
	}
	return c.n
}

// A word's tag is usual if it has over 1/usualRatio of the commonest one's count, and a stray at 1/strayRatio or less.
const (
	usualRatio = 2
	strayRatio = 16
)

// atom stands for the set of the word's usual tags, with the set of its others that are not strays. Words that behave
// alike thus share an atom. One use of the tag leftOut is not counted. The atom is 0 for a word never seen.
func (e *entry) atom(leftOut int16) (atom uint32) {
	most := e.most(leftOut)
	for _, c := range e.counts {
		switch n := c.without(leftOut); {
		case usualRatio*n > most:
			atom += feature.Number(int(c.tag))
		case strayRatio*n > most:
			atom += feature.Number(maxTags + int(c.tag))
		}
	}
	return atom
}

// atoms returns the atom of each word that has a tag.
func (l lexicon) atoms() map[uint32]uint32 {
	atoms := map[uint32]uint32{}
	for word, e := range l {
		if len(e.counts) > 0 {
			atoms[word] = e.atom(unknown)
		}
	}
	return atoms
}
