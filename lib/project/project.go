// Package project carries dependency trees and tags across word alignments.
package project

import (
	"slices"

	"treegraft/lib/align"
	"treegraft/lib/conll"
	"treegraft/lib/internal/choice"
	"treegraft/lib/tree"
)

// Method is a projection algorithm; docs/projdep.md describes each.
type Method int

// The methods.
const (
	Partial Method = iota
	Strict
	Fallback
	Combined
	Direct
)

// UnmarshalText accepts a method's name in lower case.
func (m *Method) UnmarshalText(text []byte) error {
	return choice.Set(m, text, Partial, "partial", "strict", "fallback", "combined", "direct")
}

// A Rejection is why a sentence should not be used.
type Rejection string

// The rejections.
const (
	Accepted   Rejection = ""
	Incomplete Rejection = "incomplete"
	Sparse     Rejection = "too sparse"
)

// A Projector keeps scratch space, so each goroutine needs its own.
type Projector struct {
	Method Method
	// MatchTags drops links between words of different classes.
	MatchTags bool
	// MatchLabels keeps an arc but leaves its label unknown where translation has changed the construction.
	MatchLabels bool
	// ProjectTags replaces the target's tags with those of linked source words, or "_".
	ProjectTags bool
	// MinDensity rejects pairs whose intersection has fewer links than this
	// share of their mean length. It is 1 less Mareček's sparseness limit.
	MinDensity float64
	// PunctToRoot attaches all punctuation to the root.
	PunctToRoot bool
	// RemoveDummies makes Direct keep the target's words as they are.
	RemoveDummies bool
	// LightVerbs, if set, has learnt from an earlier projection, and mends this one.
	LightVerbs *LightVerbs

	source, target *conll.Sentence
	links          align.Pair // what is left after MatchTags
	both           []align.Link
	// toTarget and toSource are the strong links, by word ID; 0 is no link.
	toTarget, toSource []int
	firstLink          []int
	heads              []int
	labels             []string
	symmetrizer        align.Symmetrizer
}

// Project replaces the arcs of target with those projected from source. The links must fit both (see align.Pair.Check).
func (p *Projector) Project(source, target *conll.Sentence, links *align.Pair) Rejection {
	p.source, p.target = source, target
	p.links.Forward = p.usable(p.links.Forward[:0], links.Forward)
	p.links.Reverse = p.usable(p.links.Reverse[:0], links.Reverse)
	p.findStrong()
	n := len(target.Words) + 1
	p.heads, p.labels = filled(p.heads, n, conll.Unknown), filled(p.labels, n, "")
	for i := range target.Words {
		target.Words[i].Detach()
	}
	target.DropEnhanced()
	if p.ProjectTags {
		p.projectTags()
	}
	if float64(2*len(p.both)) < p.MinDensity*float64(len(source.Words)+len(target.Words))-1e-9 {
		target.SetTree(p.heads, p.labels)
		return Sparse
	}
	switch p.Method {
	case Combined:
		p.combined()
	case Direct:
		p.direct()
	default:
		p.partial()
	}
	if p.MatchLabels && (p.Method != Direct || p.RemoveDummies) {
		p.doubtLabels()
	}
	if p.PunctToRoot {
		p.punctToRoot()
	}
	if p.Method == Fallback {
		p.fallback()
	}
	target.SetTree(p.heads, p.labels)
	if p.LightVerbs != nil {
		p.LightVerbs.Mend(target)
	}
	unattached := func(w conll.Word) bool { return w.Head == conll.Unknown }
	if (p.Method == Strict || p.Method == Fallback) && slices.ContainsFunc(target.Words, unattached) {
		return Incomplete
	}
	return Accepted
}

func filled[E any](s []E, n int, value E) []E {
	s = slices.Grow(s[:0], n)[:n]
	for i := range s {
		s[i] = value
	}
	return s
}

func (p *Projector) usable(dst, links []align.Link) []align.Link {
	if p.source.Empty() || p.target.Empty() {
		return dst
	}
	for _, l := range links {
		if !p.MatchTags || sameClass(p.source.Words[l.S].Tag(), p.target.Words[l.T].Tag()) {
			dst = append(dst, l)
		}
	}
	return dst
}

// findStrong keeps the links that are in both directions and share no word with another such link.
func (p *Projector) findStrong() {
	p.symmetrizer.Method = align.Method{}
	p.both = p.symmetrizer.Append(p.both[:0], &p.links)
	p.toTarget, p.toSource = filled(p.toTarget, len(p.source.Words)+1, 0), filled(p.toSource, len(p.target.Words)+1, 0)
	for _, l := range p.both {
		p.toTarget[l.S+1]--
		p.toSource[l.T+1]--
	}
	for _, l := range p.both {
		if s, t := int(l.S+1), int(l.T+1); p.toTarget[s] == -1 && p.toSource[t] == -1 {
			p.toTarget[s], p.toSource[t] = t, s
		}
	}
	for _, l := range p.both {
		p.toTarget[l.S+1], p.toSource[l.T+1] = max(p.toTarget[l.S+1], 0), max(p.toSource[l.T+1], 0)
	}
}

func (p *Projector) partial() {
	for t, s := range p.toSource {
		if s == 0 {
			continue
		}
		if w := &p.source.Words[s-1]; w.Head == 0 || w.Head > 0 && p.toTarget[w.Head] != 0 {
			p.heads[t], p.labels[t] = p.toTarget[w.Head], w.Label
		}
	}
}

func (p *Projector) punctToRoot() {
	for i := range p.target.Words {
		if w := &p.target.Words[i]; p.heads[i+1] != 0 && !p.target.Empty() && p.isPunct(w) {
			p.heads[i+1], p.labels[i+1] = 0, "punct"
		}
	}
}

// isPunct goes by the tag where that is universal, since % and & are Unicode punctuation too.
func (p *Projector) isPunct(w *conll.Word) bool {
	if tag := w.Tag(); universal[tag] {
		return tag == "PUNCT"
	}
	return conll.Punctuation(w.Form)
}

// fallback attaches the words that are left, from left to right, over links of either direction.
func (p *Projector) fallback() {
	links := align.Sort(slices.Concat(p.links.Forward, p.links.Reverse))
	p.firstLink = filled(p.firstLink, len(p.source.Words)+2, 0)
	for _, l := range links {
		p.firstLink[l.S+2]++
	}
	for s := 1; s < len(p.firstLink); s++ {
		p.firstLink[s] += p.firstLink[s-1]
	}
	rooted := false
	for t, h := range p.heads {
		rooted = rooted || h == 0 && (!p.PunctToRoot || p.labels[t] != "punct")
	}
	byTarget := slices.Clone(links)
	align.Invert(byTarget)
	for _, l := range align.Sort(byTarget) {
		t, w := int(l.S+1), &p.source.Words[l.T]
		if p.heads[t] != conll.Unknown || w.Head == conll.Unknown {
			continue
		}
		if w.Head == 0 && !rooted {
			p.heads[t], p.labels[t], rooted = 0, w.Label, true
		}
		for _, up := range links[p.firstLink[w.Head]:p.firstLink[w.Head+1]] {
			if h := int(up.T + 1); !tree.Dominates(p.heads, t, h) {
				p.heads[t], p.labels[t] = h, w.Label
				break
			}
		}
	}
}

// grown returns the grow-diag-final-and links in source order.
func (p *Projector) grown() []align.Link {
	p.symmetrizer.Method = align.GrowDiagFinalAnd()
	return align.Sort(p.symmetrizer.Append(nil, &p.links))
}
