package transition

import "treegraft/lib/conll"

// arcEager attaches a right dependent as soon as it is seen (Nivre 2003):
//
//   - shift moves the front of the buffer to the stack.
//   - left makes the top word a dependent of the front of the buffer, and takes it off the stack.
//   - right makes the front of the buffer a dependent of the top word, and moves it to the stack.
//   - reduce takes a word that has its head off the stack.
//
// The costs are Goldberg and Nivre's (2012).
type arcEager struct{}

func (arcEager) legal(m *machine, s *state) moveSet {
	topHasHead := m.nodes[s.top].attached
	if !m.buffered(s) {
		return when(topHasHead, reduce)
	}
	// No arc can be made once the buffer is empty. So the last word may leave it
	// only when that leaves one word without a head, to be the root.
	moreToCome := s.front.word < m.n
	return when(moreToCome || s.depth == 0, shift) |
		when(s.depth > 0 && !topHasHead, left) |
		when(s.depth > 0 && (moreToCome || s.headless == 1), right) |
		when(topHasHead, reduce)
}

func (arcEager) apply(m *machine, s *state, mv move) {
	switch mv {
	case shift:
		m.advance(s)
	case left:
		dep := m.pop(s)
		m.attach(s, &s.front, dep.word)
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
	front, top := int(s.front.word), m.nodes[s.top].word

	// Shift and right both push the front word, which can then take no dependent from the stack.
	dependentsOnStack, headDepth := g.onStack(m, s)
	headOnStack := headDepth >= 0
	headBelowTop := headDepth > 0
	headInBuffer := g.heads[front] > front
	isRoot := g.heads[front] == 0
	// A fragment whose own arcs reach the end of the sentence can get no head from the right, and
	// while it stays on the stack neither can the words below it. Some known arc would have to give way.
	closesSentence := g.heads[front] == conll.Unknown && g.rightmost[front] == int(m.n)
	strandsOthers := closesSentence && s.headless > 1
	c[shift] = dependentsOnStack + one(headOnStack || isRoot || closesSentence)
	c[right] = dependentsOnStack + one(headBelowTop || headInBuffer || isRoot || strandsOthers)

	// Reduce and left both remove the top word, which loses its dependents in the buffer.
	orphans := g.inBuffer(top, s)
	topHeadAfterFront := g.heads[top] > front
	topCouldBeRoot := g.heads[top] == 0 && s.depth == 1
	c[reduce] = orphans
	c[left] = orphans + one(topHeadAfterFront || topCouldBeRoot)
	return c
}

func (arcEager) static(m *machine, s *state, g *gold) (move, lesson) {
	top, front := &m.nodes[s.top], int(s.front.word)
	if s.depth == 0 {
		return shift, teach
	}
	topFinished := g.inBuffer(top.word, s) == 0
	switch {
	case !m.buffered(s):
		return reduce, teach
	case g.heads[top.word] == front:
		return left, teach
	case g.heads[front] == int(top.word):
		return right, teach
	case topFinished && g.heads[top.word] == conll.Unknown:
		return shift, dropFragment
	}
	dependentsOnStack, headDepth := g.onStack(m, s)
	topInTheWay := dependentsOnStack > 0 || headDepth >= 0 || g.heads[front] == 0
	switch {
	case top.attached && topFinished && topInTheWay:
		return reduce, teach
	case g.heads[front] == conll.Unknown:
		// In this system a shift says that the word's head is not to its left, which nobody knows.
		return shift, conceal
	}
	return shift, teach
}
