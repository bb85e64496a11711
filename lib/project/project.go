// Package project carries dependency trees and tags across word alignments.
//
// The idea is that a translation keeps the relations between its words. If a source word depends on another, and
// both are linked to target words, the first of those gets the second as its head. The methods differ in which links
// they trust, and in what they do where a word has no link or several:
//
//   - Partial trusts only strong links, which both directions of the aligner agree on, and leaves all other
//     words unattached. Strict is the same, but rejects a sentence with such a word. Fallback first tries
//     the links of one direction for them. These three are from Spreyer's thesis, section 3.3.
//   - Combined ranks each source word's counterparts, and hangs the rest from the first (Mareček 2011).
//   - Direct uses all symmetrized links, and invents DUMMY words to fill the gaps (Hwa et al. 2005).
//
// Links count words from 0. Everything else here is by word ID, which counts from 1, so that 0 can be the root or no word.
package project

import (
	"slices"

	"treegraft/internal/base/choice"
	"treegraft/lib/align"
	"treegraft/lib/conll"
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
	// Particles, if set, has learnt from projected tags, and mends this projection. The target must have tags.
	// Direct uses it only with RemoveDummies.
	Particles *Particles

	source, target *conll.Sentence
	links          align.Pair // what is left after MatchTags
	both           []align.Link
	// toTarget and toSource are the strong links, by word ID; 0 is no link.
	toTarget, toSource []int
	heads              []int
	labels             []string
	symmetrizer        align.Symmetrizer
}

// Project replaces the arcs of target with those projected from source. The links must fit both (see align.Pair.Check).
func (p *Projector) Project(source, target *conll.Sentence, links *align.Pair) Rejection {
	wordsMove := p.Method == Direct && !p.RemoveDummies
	mendsParticles := p.Particles != nil && !wordsMove
	if mendsParticles {
		p.Particles.retagArticles(target)
	}
	p.start(source, target, links)
	if p.ProjectTags {
		p.projectTags()
	}
	if p.tooSparse() {
		target.SetTree(p.heads, p.labels)
		return Sparse
	}
	var particles []particle
	if mendsParticles && len(p.both) > 0 {
		particles = p.Particles.in(target, p.LightVerbs)
		p.relink(particles)
	}
	switch p.Method {
	case Combined:
		p.combined()
	case Direct:
		p.direct()
	default:
		p.partial()
	}
	if p.MatchLabels && !wordsMove {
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
	attachParticles(target, particles)
	wantsWholeTrees := p.Method == Strict || p.Method == Fallback
	unattached := func(w conll.Word) bool { return w.Head == conll.Unknown }
	if wantsWholeTrees && slices.ContainsFunc(target.Words, unattached) {
		return Incomplete
	}
	return Accepted
}

// takePair takes in a pair, and finds its strong links.
func (p *Projector) takePair(source, target *conll.Sentence, links *align.Pair) {
	p.source, p.target = source, target
	p.links.Forward = p.usable(p.links.Forward[:0], links.Forward)
	p.links.Reverse = p.usable(p.links.Reverse[:0], links.Reverse)
	p.findStrong()
}

// start takes in a pair, and leaves the target with no arcs.
func (p *Projector) start(source, target *conll.Sentence, links *align.Pair) {
	p.takePair(source, target, links)
	p.clearArcs(len(target.Words))
	for i := range target.Words {
		target.Words[i].Detach()
	}
	target.DropEnhanced()
}

func (p *Projector) clearArcs(words int) {
	p.heads = filled(p.heads, words+1, conll.Unknown)
	p.labels = filled(p.labels, words+1, "")
}

func (p *Projector) tooSparse() bool {
	const rounding = 1e-9 // so that a pair exactly at the limit passes
	words := float64(len(p.source.Words) + len(p.target.Words))
	return float64(2*len(p.both)) < p.MinDensity*words-rounding
}

// ids returns the IDs of a link's two words.
func ids(l align.Link) (source, target int) { return int(l.S + 1), int(l.T + 1) }

// filled returns n copies of a value, in the memory of s.
func filled[E any](s []E, n int, value E) []E {
	s = slices.Grow(s[:0], n)[:n]
	for i := range s {
		s[i] = value
	}
	return s
}

// usable appends the links that MatchTags allows.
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

func (p *Projector) punctToRoot() {
	if p.target.Empty() {
		return
	}
	for i := range p.target.Words {
		if p.heads[i+1] != 0 && p.isPunct(&p.target.Words[i]) {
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

// grown returns the grow-diag-final-and links in source order.
func (p *Projector) grown() []align.Link {
	p.symmetrizer.Method = align.GrowDiagFinalAnd()
	return align.Sort(p.symmetrizer.Append(nil, &p.links))
}
