package transition

import (
	"slices"

	"treegraft/lib/conll"
	"treegraft/lib/internal/feature"
)

type move int

const (
	shift move = iota
	left
	right
	reduce
	moves
)

// moveSet has bit m for move m.
type moveSet uint8

func (s moveSet) has(m move) bool { return s>>m&1 != 0 }

// A node is a word with the dependents that it has gathered. An absent word is the token after the last.
type node struct {
	word, l, l2, r      int16
	lefts, rights       int8 // how many, up to 4
	attached            bool
	below               int32 // the next node down the stack
	leftTags, rightTags uint32
}

func (n *node) adopt(child int16, tokens []feature.Token) {
	if tag := feature.Bit(tokens[child][feature.Tag]); child < n.word {
		n.l, n.l2, n.lefts, n.leftTags = child, n.l, min(n.lefts+1, 4), n.leftTags|tag
	} else {
		n.r, n.rights, n.rightTags = child, min(n.rights+1, 4), n.rightTags|tag
	}
}

// A state is a stack, a buffer and a set of arcs. States share their nodes and
// arcs, which never change, so a copy is all that a beam needs to branch.
//
// There is no root on the stack. The one word left without a head at the end is the root.
type state struct {
	top      int32 // 0 is the empty stack, and lies below itself
	depth    int
	headless int  // words on the stack with no head
	front    node // the first word of the buffer
	arc      int32
}

type arc struct {
	head, dep int16
	previous  int32
}

// A machine holds the nodes and arcs of every state of one sentence.
type machine struct {
	tokens  []feature.Token
	n       int16
	closers []int16 // for each word, the last before the next punctuation
	nodes   []node
	arcs    []arc
}

func (m *machine) leaf(word int16) node {
	none := m.n + 1
	return node{word: word, l: none, l2: none, r: none}
}

func (m *machine) begin(tokens []feature.Token) state {
	m.tokens, m.n = tokens, int16(len(tokens)-2)
	m.nodes, m.arcs = append(m.nodes[:0], m.leaf(m.n+1)), append(m.arcs[:0], arc{})
	m.closers = slices.Grow(m.closers[:0], len(tokens))[:len(tokens)]
	for w, closer := m.n+1, m.n+1; w > 0; w-- {
		if w == m.n || w < m.n && tokens[w+1][feature.Marks]&feature.IsPunct != 0 {
			closer = w
		}
		m.closers[w] = closer
	}
	return state{front: m.leaf(1)}
}

func (m *machine) buffered(s *state) bool { return s.front.word <= m.n }

func (m *machine) push(s *state, n node) {
	n.below = s.top
	m.nodes = append(m.nodes, n)
	s.top, s.depth = int32(len(m.nodes)-1), s.depth+1
	if !n.attached {
		s.headless++
	}
}

func (m *machine) pop(s *state) node {
	n := m.nodes[s.top]
	s.top, s.depth = n.below, s.depth-1
	if !n.attached {
		s.headless--
	}
	return n
}

// advance moves the first word of the buffer to the stack.
func (m *machine) advance(s *state) {
	m.push(s, s.front)
	s.front = m.leaf(s.front.word + 1)
}

func (m *machine) attach(s *state, head *node, dep int16) {
	head.adopt(dep, m.tokens)
	m.arcs = append(m.arcs, arc{head.word, dep, s.arc})
	s.arc = int32(len(m.arcs) - 1)
}

// attachToTop gives the word on top of the stack a dependent.
func (m *machine) attachToTop(s *state, dep int16) {
	head := m.pop(s)
	m.attach(s, &head, dep)
	m.push(s, head)
}

// heads reads the tree out of a final state, reusing dst.
func (m *machine) heads(dst []int, s *state) []int {
	dst = append(append(dst[:0], conll.Unknown), make([]int, m.n)...)
	for a := s.arc; a != 0; a = m.arcs[a].previous {
		dst[m.arcs[a].dep] = int(m.arcs[a].head)
	}
	return dst
}

// A system is a set of moves, with its oracle.
type system interface {
	// legal is empty when the parse is over.
	legal(*machine, *state) moveSet
	apply(*machine, *state, move)
	// costs counts the known arcs that each legal move would put out of reach.
	costs(*machine, *state, *gold) [moves]int
	// static picks the one canonical move toward the known arcs, on a path that has lost none.
	static(*machine, *state, *gold) (move, lesson)
}

// A lesson is what training does with the static oracle's move. Whatever would
// decide the head of a fragment is kept from the classifier (Spreyer's thesis, section 4.3).
type lesson int

const (
	teach        lesson = iota // make the move, and learn from it
	conceal                    // make the move, but do not learn from it
	dropFragment               // make no move: the top of the stack is a finished fragment, and leaves with no arc
)

// gold is the known arcs of a sentence, which are projective.
type gold struct {
	heads    []int
	children [][]int
	// rightmost is the last of each word's known descendants.
	rightmost []int
}

// inBuffer counts the dependents of h that are still in the buffer.
func (g *gold) inBuffer(h int16, s *state) (n int) {
	for _, d := range g.children[h] {
		if d >= int(s.front.word) {
			n++
		}
	}
	return n
}

// onStack counts the words on the stack that wait for the front word as their head, and gives the depth of its own head there, or -1.
func (g *gold) onStack(m *machine, s *state) (dependents, headDepth int) {
	b, depth := int(s.front.word), 0
	headDepth = -1
	for at := s.top; at != 0; at, depth = m.nodes[at].below, depth+1 {
		n := &m.nodes[at]
		if g.heads[n.word] == b && !n.attached {
			dependents++
		}
		if g.heads[b] == int(n.word) {
			headDepth = depth
		}
	}
	return dependents, headDepth
}

func one(b bool) int {
	if b {
		return 1
	}
	return 0
}

func when(b bool, m move) moveSet { return moveSet(one(b)) << m }
