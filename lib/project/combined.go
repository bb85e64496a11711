package project

import (
	"slices"

	"treegraft/lib/align"
	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// fillerLabel is for an arc between two counterparts of one source word, which no source arc names.
const fillerLabel = "dep"

// counterparts gives each source word its target words, surest first (Mareček 2011, figure 5).
func (p *Projector) counterparts() [][]int {
	sets := make([][]int, len(p.source.Words)+1)
	// owner is the source word that a target word has been given to. It is given only once.
	owner := make([]int, len(p.target.Words)+1)
	give := func(l align.Link) {
		s, t := ids(l)
		if owner[t] == 0 {
			sets[s] = append(sets[s], t)
			owner[t] = s
		}
	}
	grown, forward := p.grown(), align.Sort(p.links.Forward)
	for _, l := range p.both {
		give(l)
	}
	for _, l := range forward {
		if slices.Contains(grown, l) {
			give(l)
		}
	}
	for _, l := range forward {
		give(l)
	}
	// A source word that has no counterpart may take one that is not another's first.
	for _, l := range align.Sort(slices.Concat(p.links.Reverse, grown)) {
		s, t := ids(l)
		old := owner[t]
		isSpare := old == 0 || sets[old][0] != t
		if len(sets[s]) == 0 && isSpare {
			sets[old] = slices.DeleteFunc(sets[old], func(w int) bool { return w == t })
			owner[t] = 0
			give(l)
		}
	}
	return sets
}

// combined builds the tree from the top down (Mareček 2011, figure 6). A source word's first counterpart takes its
// place, and the others hang from that one. A word with none is skipped, so its dependents go to the head above.
func (p *Projector) combined() {
	sets := p.counterparts()
	children := tree.Children(p.source.Heads(nil))
	var build func(s, head int, rootLabel string)
	build = func(s, head int, rootLabel string) {
		if set := sets[s]; len(set) > 0 {
			p.heads[set[0]], p.labels[set[0]] = head, p.source.Words[s-1].Label
			if head == 0 {
				p.labels[set[0]] = rootLabel
			}
			for _, t := range set[1:] {
				p.heads[t], p.labels[t] = set[0], fillerLabel
			}
			head = set[0]
		}
		for _, child := range children[s] {
			build(child, head, rootLabel)
		}
	}
	for i := range p.source.Words {
		if w := &p.source.Words[i]; w.Head == 0 || w.Head == conll.Unknown {
			build(i+1, w.Head, w.Label)
		}
	}
}
