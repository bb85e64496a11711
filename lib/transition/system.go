package transition

import "math/bits"

type move int

// Models keep the weights of the moves in this order.
const (
	shift move = iota
	left
	right
	reduce
	moves // how many there are
)

// moveSet has bit m for move m.
type moveSet uint8

// when is the set of just m if the condition holds, and otherwise empty.
func when(condition bool, m move) moveSet { return moveSet(one(condition)) << m }

func (s moveSet) has(m move) bool { return s>>m&1 != 0 }
func (s moveSet) first() move     { return move(bits.TrailingZeros8(uint8(s))) }

// isChoice reports whether the set has several moves.
func (s moveSet) isChoice() bool { return s&(s-1) != 0 }

// one counts a condition that holds.
func one(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// A system is a set of moves, with its oracles.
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
