package transition

import (
	"treegraft/internal/linear/feature"
	"treegraft/lib/conll"
)

// A join is a candidate arc between the parses headed by a and b, with a on the left. The zero value is none.
type join struct {
	a, b  int
	move  move // left makes a the dependent, right makes b
	score float32
}

func (j join) exists() bool { return j.a != 0 }

func (j join) ends() (head, dep int) {
	if j.move == left {
		return j.b, j.a
	}
	return j.a, j.b
}

// easy is the easy-first parser. Its machine's nodes are the partial parses, by the IDs of their head words.
type easy struct {
	classifier
	machine
	// prev and next link the row of partial parses into a ring through rowEnd.
	prev, next []int
	// pairs caches the scores of each parse with the one after it, where fresh says that they still hold.
	pairs   [][moves]float32
	fresh   []bool
	result  []int
	missing []int // how many known dependents each word has still to get
}

// rowEnd is the node of an absent word, which stands before the first parse and after the last.
const rowEnd = 0

// A pair's features see two parses on either side of it, so a change reaches the pairs that start this near.
const featureReach = 3

func newEasy(a *attacher) *easy { return &easy{classifier: newClassifier(a)} }

// start makes each word a parse of its own.
func (e *easy) start(tokens []feature.Token, known []int) {
	e.begin(tokens)
	size := int(e.n) + 1
	e.prev = zeroed(e.prev, size)
	e.next = zeroed(e.next, size)
	e.pairs = zeroed(e.pairs, size)
	e.fresh = zeroed(e.fresh, size)
	e.missing = zeroed(e.missing, size)
	e.result = zeroed(e.result, size)
	e.result[0] = conll.Unknown
	for w := range size {
		e.prev[w] = (w + size - 1) % size
		e.next[w] = (w + 1) % size
	}
	for w := int16(1); w <= e.n; w++ {
		e.nodes = append(e.nodes, e.leaf(w))
	}
	for _, h := range known {
		if h > 0 {
			e.missing[h]++
		}
	}
}

func (e *easy) scorePair(a, b int) {
	e.describePair(a, b)
	e.score()
}

// neighbours offers both arcs between each parse and the next.
func (e *easy) neighbours(offer func(join)) {
	for a := e.next[rowEnd]; a != rowEnd && e.next[a] != rowEnd; a = e.next[a] {
		b := e.next[a]
		if !e.fresh[a] {
			e.scorePair(a, b)
			e.pairs[a] = [moves]float32(e.scores)
			e.fresh[a] = true
		}
		offer(join{a, b, left, e.pairs[a][left]})
		offer(join{a, b, right, e.pairs[a][right]})
	}
}

// accept makes the arc, and takes its dependent out of the row.
func (e *easy) accept(j join, known []int) {
	head, dep := j.ends()
	e.nodes[head].adopt(int16(dep), e.tokens)
	e.result[dep] = head
	if known != nil && known[dep] > 0 {
		e.missing[known[dep]]--
	}
	before, after := e.prev[dep], e.next[dep]
	e.next[before], e.prev[after] = after, before
	e.forgetScoresAround(head)
	e.forgetScoresAround(before)
}

func (e *easy) forgetScoresAround(w int) {
	before, after := w, w
	for range 1 + featureReach {
		e.fresh[before], e.fresh[after] = false, false
		before, after = e.prev[before], e.next[after]
	}
}

// lost counts the known arcs that j would put out of reach: its dependent's own, and those to words still waiting.
func (e *easy) lost(j join, known []int) int {
	if known == nil {
		return 0
	}
	head, dep := j.ends()
	wrongHead := known[dep] != conll.Unknown && known[dep] != head
	return e.missing[dep] + one(wrongHead)
}

// Attach takes at each step the best of the joins that lose the fewest known arcs.
func (e *easy) Attach(tokens []feature.Token, known []int) []int {
	e.start(tokens, known)
	for range e.n - 1 {
		var best join
		least := 0
		e.neighbours(func(j join) {
			lost := e.lost(j, known)
			if !best.exists() || lost < least || lost == least && j.score > best.score {
				best, least = j, lost
			}
		})
		e.accept(best, known)
	}
	return e.result
}
