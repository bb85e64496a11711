package transition

import "treegraft/lib/conll"

// arcStandard joins the top two words of the stack (Nivre 2004).
type arcStandard struct{}

func (arcStandard) legal(m *machine, s *state) moveSet {
	return when(m.buffered(s), shift) | when(s.depth > 1, left) | when(s.depth > 1, right)
}

func (arcStandard) apply(m *machine, s *state, mv move) {
	switch mv {
	case shift:
		m.advance(s)
	case left:
		head := m.pop(s)
		m.attach(s, &head, m.pop(s).word)
		m.push(s, head)
	case right:
		m.attachToTop(s, m.pop(s).word)
	}
}

// costs is not a dynamic oracle, which this system has no cheap form of. From a
// state that has lost no arc, moves of cost 0 lose none; elsewhere it is an estimate.
func (arcStandard) costs(m *machine, s *state, g *gold) (c [moves]int) {
	if s.depth < 2 {
		return c
	}
	top := &m.nodes[s.top]
	s0, s1 := int(top.word), int(m.nodes[top.below].word)
	below := func(head int) (n int) {
		for at := s.top; at != 0; at = m.nodes[at].below {
			n += one(g.heads[m.nodes[at].word] == head)
		}
		return n
	}
	lose := func(dep, head int) int {
		return one(g.heads[dep] != conll.Unknown && g.heads[dep] != head) + g.inBuffer(int16(dep), s) + below(dep)
	}
	c[left], c[right] = lose(s1, s0), lose(s0, s1)
	// Waiting is safe only if the top word has no arc to make with the stack, or must wait for a dependent anyway.
	c[shift] = one(below(s0) > 0 || g.heads[s0] > 0 && g.heads[s0] < s0 && g.inBuffer(top.word, s) == 0)
	return c
}

func (arcStandard) static(m *machine, s *state, g *gold) (move, lesson) {
	if s.depth == 0 {
		return shift, teach
	}
	top := &m.nodes[s.top]
	s0, s1 := int(top.word), int(m.nodes[top.below].word)
	switch finished := g.inBuffer(top.word, s) == 0; {
	case s.depth > 1 && g.heads[s1] == s0:
		return left, teach
	case finished && g.heads[s0] == s1:
		return right, teach
	case finished && g.heads[s0] == conll.Unknown:
		return shift, dropFragment
	}
	return shift, teach
}
