package transition

import "treegraft/lib/conll"

// arcEager attaches a right dependent as soon as it is seen (Nivre 2003); the
// costs are Goldberg and Nivre's (2012). The last word may not leave the buffer until that gives a single tree.
type arcEager struct{}

func (arcEager) legal(m *machine, s *state) moveSet {
	attached := m.nodes[s.top].attached
	if !m.buffered(s) {
		return when(attached, reduce)
	}
	last := s.front.word == m.n
	return when(!last || s.depth == 0, shift) | when(s.depth > 0 && !attached, left) |
		when(s.depth > 0 && (!last || s.headless == 1), right) | when(attached, reduce)
}

func (arcEager) apply(m *machine, s *state, mv move) {
	switch mv {
	case shift:
		m.advance(s)
	case left:
		m.attach(s, &s.front, m.pop(s).word)
	case right:
		m.attachToTop(s, s.front.word)
		s.front.attached = true
		m.advance(s)
	case reduce:
		m.pop(s)
	}
}

func (arcEager) costs(m *machine, s *state, g *gold) (c [moves]int) {
	if s.depth == 0 || !m.buffered(s) {
		return c
	}
	b, top := int(s.front.word), m.nodes[s.top].word
	waiting, depth := g.onStack(m, s)
	head := g.heads[b]
	// A word whose own arcs reach the end of the sentence can get no head from the right.
	stranded := head == conll.Unknown && g.rightmost[b] == int(m.n)
	c[shift] = waiting + one(depth >= 0 || head == 0 || stranded)
	c[right] = waiting + one(depth > 0 || head > b || head == 0 || stranded && s.headless > 1)
	c[reduce] = g.inBuffer(top, s)
	c[left] = c[reduce] + one(g.heads[top] > b || g.heads[top] == 0 && s.depth == 1)
	return c
}

func (arcEager) static(m *machine, s *state, g *gold) (move, lesson) {
	top, b := &m.nodes[s.top], int(s.front.word)
	if s.depth == 0 {
		return shift, teach
	}
	finished := g.inBuffer(top.word, s) == 0
	switch {
	case !m.buffered(s):
		return reduce, teach
	case g.heads[top.word] == b:
		return left, teach
	case g.heads[b] == int(top.word):
		return right, teach
	case finished && g.heads[top.word] == conll.Unknown:
		return shift, dropFragment
	}
	if waiting, depth := g.onStack(m, s); top.attached && finished && (waiting > 0 || depth >= 0 || g.heads[b] == 0) {
		return reduce, teach
	}
	if g.heads[b] == conll.Unknown {
		// In this system a shift says that the word's head is not to its left, which nobody knows.
		return shift, conceal
	}
	return shift, teach
}
