package project

import (
	"slices"

	"treegraft/lib/align"
	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// findStrong keeps the links that are in both directions and share no word with another such link.
func (p *Projector) findStrong() {
	p.symmetrizer.Method = align.Method{} // the intersection
	p.both = p.symmetrizer.Append(p.both[:0], &p.links)
	p.toTarget = filled(p.toTarget, len(p.source.Words)+1, 0)
	p.toSource = filled(p.toSource, len(p.target.Words)+1, 0)

	// At first the two tables count each word's links, downward, so that a count cannot pass for an ID.
	const oneLink = -1
	for _, l := range p.both {
		s, t := ids(l)
		p.toTarget[s]--
		p.toSource[t]--
	}
	for _, l := range p.both {
		s, t := ids(l)
		if p.toTarget[s] == oneLink && p.toSource[t] == oneLink {
			p.toTarget[s], p.toSource[t] = t, s
		}
	}
	// The counts that are left belong to links that are not strong.
	for _, l := range p.both {
		s, t := ids(l)
		p.toTarget[s] = max(p.toTarget[s], 0)
		p.toSource[t] = max(p.toSource[t], 0)
	}
}

// partial copies each arc whose two words have strong links. A root needs only its own.
func (p *Projector) partial() {
	for t, s := range p.toSource {
		if s == 0 {
			continue
		}
		w := &p.source.Words[s-1]
		headIsLinked := w.Head > 0 && p.toTarget[w.Head] != 0
		if w.Head == 0 || headIsLinked {
			p.heads[t], p.labels[t] = p.toTarget[w.Head], w.Label
		}
	}
}

// fallback attaches the words that are left, from left to right, over links of either direction.
// Each takes the leftmost head that makes no cycle and no second root.
func (p *Projector) fallback() {
	links := align.Sort(slices.Concat(p.links.Forward, p.links.Reverse))
	counterparts := p.bySource(links)
	rooted := p.hasRoot()
	align.Invert(links)
	for _, l := range align.Sort(links) {
		t, s := ids(l) // since the link is inverted
		w := &p.source.Words[s-1]
		if p.heads[t] != conll.Unknown || w.Head == conll.Unknown {
			continue
		}
		if w.Head == 0 && !rooted {
			p.heads[t], p.labels[t] = 0, w.Label
			rooted = true
		}
		for _, head := range counterparts[w.Head] {
			if !tree.Dominates(p.heads, t, head) {
				p.heads[t], p.labels[t] = head, w.Label
				break
			}
		}
	}
}

// bySource lists each source word's target words, in the order of the links.
func (p *Projector) bySource(links []align.Link) [][]int {
	targets := make([][]int, len(p.source.Words)+1)
	for _, l := range links {
		s, t := ids(l)
		targets[s] = append(targets[s], t)
	}
	return targets
}

// hasRoot does not count the punctuation that PunctToRoot has put there.
func (p *Projector) hasRoot() bool {
	for t, head := range p.heads {
		setAside := p.PunctToRoot && p.labels[t] == "punct"
		if head == 0 && !setAside {
			return true
		}
	}
	return false
}
