package transition

import "treegraft/lib/conll"

// arcHybrid takes the top word off the stack as it attaches it (Kuhlmann et al. 2011):
//
//   - shift moves the front of the buffer to the stack.
//   - left makes the top word a dependent of the front of the buffer.
//   - right makes it a dependent of the word below it.
//
// The costs are Goldberg and Nivre's (2013).
type arcHybrid struct{}

func (arcHybrid) legal(m *machine, s *state) moveSet {
	return when(m.buffered(s), shift) |
		when(m.buffered(s) && s.depth > 0, left) |
		when(s.depth > 1, right)
}

func (arcHybrid) apply(m *machine, s *state, mv move) {
	switch mv {
	case shift:
		m.advance(s)
	case left:
		dep := m.pop(s)
		m.attach(s, &s.front, dep.word)
	case right:
		dep := m.pop(s)
		m.attachToTop(s, dep.word)
	}
}

func (arcHybrid) costs(m *machine, s *state, g *gold) (c [moves]int) {
	front := int(s.front.word)
	if m.buffered(s) {
		// Once shifted, a word can take no dependent from the stack, and no head there but the present top.
		dependentsOnStack, headDepth := g.onStack(m, s)
		headBelowTop := headDepth > 0
		// Only the word at the bottom of the stack can end as the root.
		rootAboveBottom := g.heads[front] == 0 && s.depth > 0
		c[shift] = dependentsOnStack + one(headBelowTop || rootAboveBottom)
	}
	if s.depth == 0 {
		return c
	}
	// Either arc removes the top word, which loses its dependents in the buffer, and any head but the one given.
	top := &m.nodes[s.top]
	head, orphans := g.heads[top.word], g.inBuffer(top.word, s)
	headIsFront := head == front
	headAfterFront := head > front
	headIsBelow := s.depth > 1 && head == int(m.nodes[top.below].word)
	couldBeRoot := s.depth == 1 && head == 0
	c[left] = orphans + one(headAfterFront || headIsBelow || couldBeRoot)
	c[right] = orphans + one(headAfterFront || headIsFront)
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
