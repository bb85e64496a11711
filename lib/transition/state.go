package transition

import (
	"slices"

	"treegraft/internal/linear/feature"
	"treegraft/lib/conll"
)

// A node is a word with the dependents that it has gathered. An absent word is the token after the last.
type node struct {
	word                int16
	l, l2, r            int16  // the outermost dependent on the left, the next one in, and the outermost on the right
	lefts, rights       int8   // how many dependents, up to maxCount
	attached            bool   // it has its head, which only arc-eager allows on the stack
	below               int32  // the next node down the stack
	leftTags, rightTags uint32 // the sets of the dependents' tags
}

// Features do not tell apart more dependents on a side than this, which are too rare to learn from.
const maxCount = 4

// adopt adds a dependent that lies further out than those that n has on that side.
func (n *node) adopt(child int16, tokens []feature.Token) {
	tag := feature.Bit(tokens[child][feature.Tag])
	if child < n.word {
		n.l, n.l2 = child, n.l
		n.lefts = min(n.lefts+1, maxCount)
		n.leftTags |= tag
	} else {
		n.r = child
		n.rights = min(n.rights+1, maxCount)
		n.rightTags |= tag
	}
}

// A state is a stack, a buffer and a set of arcs. States share their nodes and
// arcs, which never change, so a copy is all that a beam needs to branch.
//
// There is no root on the stack. The one word left without a head at the end is the root.
type state struct {
	top      int32 // in the machine's nodes
	depth    int
	headless int   // words on the stack with no head
	front    node  // the first word of the buffer
	arc      int32 // the newest, in the machine's arcs
}

const (
	// emptyStack is the node of an absent word. It lies below itself, so features may look down any number of steps.
	emptyStack = 0
	noArc      = 0
)

type arc struct {
	head, dep int16
	previous  int32 // the arc made before it
}

// A machine holds the nodes and arcs of every state of one sentence.
type machine struct {
	tokens  []feature.Token
	n       int16   // the number of words
	closers []int16 // for each word, the last before the next punctuation
	nodes   []node
	arcs    []arc
}

// absent is the ID of the token that stands for no word.
func (m *machine) absent() int16 { return m.n + 1 }

func (m *machine) leaf(word int16) node {
	none := m.absent()
	return node{word: word, l: none, l2: none, r: none}
}

// begin starts on a sentence, and returns its first state.
func (m *machine) begin(tokens []feature.Token) state {
	m.tokens = tokens
	m.n = int16(len(tokens) - 2) // less the root's token and the absent word's
	m.nodes = append(m.nodes[:0], m.leaf(m.absent()))
	m.arcs = append(m.arcs[:0], arc{})

	m.closers = slices.Grow(m.closers[:0], len(tokens))[:len(tokens)]
	closer := m.absent()
	for w := m.absent(); w > 0; w-- {
		if w == m.n || w < m.n && tokens[w+1].IsPunctuation() {
			closer = w
		}
		m.closers[w] = closer
	}
	return state{front: m.leaf(1)}
}

// length is the number of moves in every parse of the sentence: each word comes onto the stack,
// and each but the root leaves it.
func (m *machine) length() int { return 2*int(m.n) - 1 }

func (m *machine) buffered(s *state) bool { return s.front.word <= m.n }

func (m *machine) push(s *state, n node) {
	n.below = s.top
	m.nodes = append(m.nodes, n)
	s.top = int32(len(m.nodes) - 1)
	s.depth++
	if !n.attached {
		s.headless++
	}
}

func (m *machine) pop(s *state) node {
	n := m.nodes[s.top]
	s.top = n.below
	s.depth--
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
	m.arcs = append(m.arcs, arc{head: head.word, dep: dep, previous: s.arc})
	s.arc = int32(len(m.arcs) - 1)
}

// attachToTop gives the word on top of the stack a dependent. It changes a copy, as other states may share the node.
func (m *machine) attachToTop(s *state, dep int16) {
	head := m.pop(s)
	m.attach(s, &head, dep)
	m.push(s, head)
}

// heads reads the tree out of a final state, reusing dst.
func (m *machine) heads(dst []int, s *state) []int {
	dst = zeroed(dst, int(m.n)+1)
	dst[0] = conll.Unknown
	for a := s.arc; a != noArc; a = m.arcs[a].previous {
		dst[m.arcs[a].dep] = int(m.arcs[a].head)
	}
	return dst
}

// zeroed returns n zero values, reusing s.
func zeroed[E any](s []E, n int) []E {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}
