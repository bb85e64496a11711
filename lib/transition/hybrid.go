package transition

import "treegraft/lib/conll"

// arcHybrid attaches the top of the stack to the front of the buffer or to
// the word below it (Kuhlmann et al. 2011). The costs are Goldberg and Nivre's (2013).
type arcHybrid struct{}

func (arcHybrid) legal(m *machine, s *state) moveSet {
	return when(m.buffered(s), shift) | when(m.buffered(s) && s.depth > 0, left) | when(s.depth > 1, right)
}

func (arcHybrid) apply(m *machine, s *state, mv move) {
	switch mv {
	case shift:
		m.advance(s)
	case left:
		m.attach(s, &s.front, m.pop(s).word)
	case right:
		m.attachToTop(s, m.pop(s).word)
	}
}

func (arcHybrid) costs(m *machine, s *state, g *gold) (c [moves]int) {
	b := int(s.front.word)
	if m.buffered(s) {
		waiting, depth := g.onStack(m, s)
		c[shift] = waiting + one(depth > 0 || g.heads[b] == 0 && s.depth > 0)
	}
	if s.depth > 0 {
		top := &m.nodes[s.top]
		head, orphans := g.heads[top.word], g.inBuffer(top.word, s)
		c[left] = orphans + one(head > b || s.depth > 1 && head == int(m.nodes[top.below].word) || s.depth == 1 && head == 0)
		c[right] = orphans + one(head >= b)
	}
	return c
}

func (arcHybrid) static(m *machine, s *state, g *gold) (move, lesson) {
	top := &m.nodes[s.top]
	if s.depth == 0 || g.inBuffer(top.word, s) > 0 {
		return shift, teach
	}
	switch g.heads[top.word] {
	case conll.Unknown:
		return shift, dropFragment
	case int(s.front.word):
		return left, teach
	case int(m.nodes[top.below].word):
		return right, teach
	}
	return shift, teach
}
