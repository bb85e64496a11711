package project

import (
	"slices"

	"treegraft/internal/base/spelling"
	"treegraft/lib/align"
	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// This file mends one sentence by what Particles has learnt. Before projection the particles give up their links,
// so that nothing comes to depend on them. After it they are hung from their hosts.

// in returns for each word of a sentence what particle it is. The host is nil if it is none.
// Where light verbs are mended, verbs get no particles: many of those "verbs" are nouns, and their neighbours are the heads.
func (p *Particles) in(s *conll.Sentence, lightVerbs *LightVerbs) []particle {
	particles := make([]particle, len(s.Words))
	mendsVerbs := lightVerbs != nil && lightVerbs.step != 0
	for i := range s.Words {
		found := p.found[spelling.Lower(s.Words[i].Form)]
		if !mendsVerbs || found.host != &verbHost {
			particles[i] = found
		}
	}
	return particles
}

// hostOf returns the index of the host of word i, past other particles that lead the same way, or -1.
func hostOf(s *conll.Sentence, particles []particle, i int) int {
	own := particles[i]
	for j := i + own.step; own.host != nil && j >= 0 && j < len(s.Words); j += own.step {
		other := particles[j]
		if other.host == nil && slices.Contains(own.host.tags, s.Words[j].Tag()) {
			return j
		}
		if other.host != own.host || other.step != own.step {
			break
		}
	}
	return -1
}

// relink takes the links from the particles that stand by their hosts. One that belongs to a host with no link goes there.
func (p *Projector) relink(particles []particle) {
	for i := range particles {
		h := hostOf(p.target, particles, i)
		if h < 0 {
			continue
		}
		isOwn := func(l align.Link) bool { return int(l.T) == i }
		p.links.Forward = slices.DeleteFunc(p.links.Forward, isOwn)
		p.links.Reverse = slices.DeleteFunc(p.links.Reverse, isOwn)
		s := p.toSource[i+1]
		if s != 0 && p.toSource[h+1] == 0 && slices.Contains(particles[i].host.tags, p.source.Words[s-1].Tag()) {
			moved := align.Link{S: int32(s - 1), T: int32(h)}
			p.links.Forward = withLink(p.links.Forward, moved)
			p.links.Reverse = withLink(p.links.Reverse, moved)
			p.toSource[h+1] = s
		}
	}
	p.findStrong()
}

func withLink(links []align.Link, l align.Link) []align.Link {
	if slices.Contains(links, l) {
		return links
	}
	return append(links, l)
}

// attachParticles hangs each particle from its host. One with no host loses the host's tag, if it has that.
func attachParticles(s *conll.Sentence, particles []particle) {
	if particles == nil {
		return
	}
	heads := s.Heads(nil)
	for i, found := range particles {
		w := &s.Words[i]
		h := hostOf(s, particles, i)
		if h >= 0 && !tree.Dominates(heads, i+1, h+1) {
			w.Head, w.Label, heads[i+1] = h+1, found.label, h+1
			retag(w, found.tag)
		} else if found.host != nil && slices.Contains(found.host.tags, w.Tag()) {
			retag(w, found.tag)
		}
	}
}
