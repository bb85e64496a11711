package transition

import "treegraft/lib/tree"

// gold is the known arcs of a sentence, which are projective, as the oracles ask about them.
type gold struct {
	heads    []int
	children [][]int
	// rightmost is the last of each word's known descendants, the word included.
	rightmost []int
}

// newGold returns nil for no heads.
func newGold(heads []int) *gold {
	if heads == nil {
		return nil
	}
	g := &gold{heads: heads, children: tree.Children(heads), rightmost: make([]int, len(heads))}
	for w := len(heads) - 1; w > 0; w-- {
		g.rightmost[w] = w
		if children := g.children[w]; len(children) > 0 {
			lastChild := children[len(children)-1]
			g.rightmost[w] = max(w, g.rightmost[lastChild])
		}
	}
	return g
}

// inBuffer counts the dependents of h that are still in the buffer.
func (g *gold) inBuffer(h int16, s *state) int {
	n := 0
	for _, d := range g.children[h] {
		if d >= int(s.front.word) {
			n++
		}
	}
	return n
}

// inStack counts the dependents of h that are on the stack.
func (g *gold) inStack(h int16, m *machine, s *state) int {
	n := 0
	for at := s.top; at != emptyStack; at = m.nodes[at].below {
		if g.heads[m.nodes[at].word] == int(h) {
			n++
		}
	}
	return n
}

// onStack counts the words on the stack that wait for the front word as their head.
// It also finds the front word's own head there: at depth 0 on top, or -1 if it is not on the stack.
func (g *gold) onStack(m *machine, s *state) (dependents, headDepth int) {
	front := int(s.front.word)
	headDepth = -1
	depth := 0
	for at := s.top; at != emptyStack; at = m.nodes[at].below {
		n := &m.nodes[at]
		if g.heads[n.word] == front && !n.attached {
			dependents++
		}
		if g.heads[front] == int(n.word) {
			headDepth = depth
		}
		depth++
	}
	return dependents, headDepth
}
