package transition

import "treegraft/lib/conll"

// arcStandard joins the top two words of the stack (Nivre 2004):
//
//   - shift moves the front of the buffer to the stack.
//   - left makes the second word a dependent of the top one, and takes it off the stack.
//   - right makes the top word a dependent of the second, and takes it off the stack.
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
		dep := m.pop(s)
		m.attach(s, &head, dep.word)
		m.push(s, head)
	case right:
		dep := m.pop(s)
		m.attachToTop(s, dep.word)
	}
}

// costs is not a dynamic oracle, which this system has no cheap form of. From a
// state that has lost no arc, moves of cost 0 lose none; elsewhere it is an estimate.
func (arcStandard) costs(m *machine, s *state, g *gold) (c [moves]int) {
	if s.depth < 2 {
		return c
	}
	top := m.nodes[s.top].word
	second := m.nodes[m.nodes[s.top].below].word
	arcCost := func(head, dep int16) int {
		wrongHead := g.heads[dep] != conll.Unknown && g.heads[dep] != int(head)
		orphans := g.inBuffer(dep, s) + g.inStack(dep, m, s)
		return orphans + one(wrongHead)
	}
	c[left] = arcCost(top, second)
	c[right] = arcCost(second, top)

	// Waiting is safe only if the top word has no arc to make with the stack, or must wait for a dependent anyway.
	dependentWaits := g.inStack(top, m, s) > 0
	headOnLeft := g.heads[top] > 0 && g.heads[top] < int(top)
	readyForHead := headOnLeft && g.inBuffer(top, s) == 0
	c[shift] = one(dependentWaits || readyForHead)
	return c
}

func (arcStandard) static(m *machine, s *state, g *gold) (move, lesson) {
	if s.depth == 0 {
		return shift, teach
	}
	top := m.nodes[s.top].word
	second := m.nodes[m.nodes[s.top].below].word
	topFinished := g.inBuffer(top, s) == 0
	switch {
	case s.depth > 1 && g.heads[second] == int(top):
		return left, teach
	case topFinished && g.heads[top] == int(second):
		return right, teach
	case topFinished && g.heads[top] == conll.Unknown:
		return shift, dropFragment
	}
	return shift, teach
}
