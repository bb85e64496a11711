package transition

import (
	"slices"

	"treegraft/internal/linear/feature"
	"treegraft/lib/parser"
)

// A hypothesis is a state, and how it was reached. Every parse of a sentence
// takes the same number of moves, so the scores in a beam are comparable.
type hypothesis struct {
	state
	score  float32
	parent int // in the beam's all
	move   move
	chose  bool // the move was not the only legal one, so it has a score
	wrong  bool // some move so far has lost a known arc
}

// beam parses by keeping the best few sequences of moves at each step.
type beam struct {
	*greedy
	all  []hypothesis // of every step so far
	next []hypothesis
}

// A generation is all[from:to]: the hypotheses after some number of moves, best first.
type generation struct{ from, to int }

// A policy says what a search does with a move that loses more known arcs than it must.
type policy int

const (
	forbidLoss policy = iota
	// favourLoss adds the margin to its score, so that the right moves must learn to win by that much.
	favourLoss
)

// restart forgets all hypotheses, and starts again from s.
func (b *beam) restart(s state) generation {
	b.all = append(b.all[:0], hypothesis{state: s})
	return generation{0, 1}
}

// extend returns the best successors of a generation, at most width of them.
func (b *beam) extend(parents generation, width int, g *gold, policy policy) generation {
	b.next = b.next[:0]
	for i := parents.from; i < parents.to; i++ {
		parent := &b.all[i]
		legal := b.legal(&b.machine, &parent.state)
		good := b.cheapest(&parent.state, legal, g)
		clear(b.scores)
		if legal.isChoice() {
			b.describe(&b.atoms, &parent.state)
			b.score()
		}
		for m := range moves {
			loses := !good.has(m)
			if !legal.has(m) || loses && policy == forbidLoss {
				continue
			}
			score := parent.score + b.scores[m]
			if loses {
				score += margin
			}
			rank := b.rank(score)
			if rank >= width {
				continue
			}
			b.next = slices.Insert(b.next[:min(len(b.next), width-1)], rank, hypothesis{
				state:  parent.state,
				score:  score,
				parent: i,
				move:   m,
				chose:  legal.isChoice(),
				wrong:  parent.wrong || loses,
			})
		}
	}
	// Only the survivors' moves are made.
	from := len(b.all)
	for _, h := range b.next {
		b.apply(&b.machine, &h.state, h.move)
		b.all = append(b.all, h)
	}
	return generation{from, len(b.all)}
}

// rank is the place in b.next for a new hypothesis, after those that score as well.
func (b *beam) rank(score float32) int {
	at := len(b.next)
	for at > 0 && b.next[at-1].score < score {
		at--
	}
	return at
}

func (b *beam) Attach(tokens []feature.Token, known []int) []int {
	now, g := b.restart(b.begin(tokens)), newGold(known)
	for range b.length() {
		now = b.extend(now, b.beam, g, forbidLoss)
	}
	b.result = b.heads(b.result, &b.all[now.from].state)
	return b.result
}

// A violation is a step at which a hypothesis that has lost a known arc leads the best that has not.
type violation struct {
	step         int
	wrong, right int // in the beam's all
}

// worstViolation runs a free beam beside one that keeps every known arc, from a state that is done moves in.
// It finds the step at which the first leads most wrongly (max-violation; Huang et al. 2012).
func (b *beam) worstViolation(start state, done int, g *gold) (worst violation, found bool) {
	// Few sequences keep every known arc, so their beam can be a quarter as wide.
	keptWidth := (b.beam + 3) / 4
	free := b.restart(start)
	kept := free
	var worstLead float32
	for step := done + 1; step <= b.length(); step++ {
		free = b.extend(free, b.beam, g, favourLoss)
		kept = b.extend(kept, keptWidth, g, forbidLoss)
		lead := b.all[free.from].score - b.all[kept.from].score
		if b.all[free.from].wrong && lead >= worstLead {
			worst, found = violation{step: step, wrong: free.from, right: kept.from}, true
			worstLead = lead
		}
	}
	return worst, found
}

// learnBeam corrects the worst violation, and goes on from the right prefix so that the rest is learnt from too.
func (t *trainer) learnBeam(b *beam, ex *parser.Example) {
	s, g := b.begin(ex.Tokens), newGold(ex.Heads)
	b.dropout.Redraw()
	t.decisions++
	for done := 0; done < b.length(); {
		v, found := b.worstViolation(s, done, g)
		if !found {
			t.learner.Step()
			return
		}
		if done == 0 {
			t.mistakes++
		}
		t.correct(b, v.right, v.wrong)
		t.learner.Step()
		s, done = b.all[v.right].state, v.step
	}
}

// correct moves the weights from one sequence of moves toward another of the same length, back to where they part.
func (t *trainer) correct(b *beam, right, wrong int) {
	change := func(h *hypothesis, by float32) {
		if h.chose {
			b.describe(&b.atoms, &b.all[h.parent].state)
			b.extract()
			t.learner.Add(b.keys, int(h.move), by)
		}
	}
	for right != wrong {
		change(&b.all[right], 1)
		change(&b.all[wrong], -1)
		right, wrong = b.all[right].parent, b.all[wrong].parent
	}
}
