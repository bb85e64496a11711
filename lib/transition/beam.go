package transition

import (
	"slices"

	"treegraft/lib/internal/feature"
	"treegraft/lib/parser"
)

// A hypothesis is a state, and how it was reached. Every parse of a sentence
// takes the same number of moves, so the scores in a beam are comparable.
type hypothesis struct {
	state
	score  float32
	parent int
	move   move
	chose  bool // the move was not the only legal one, so it has a score
	wrong  bool // some move so far has lost a known arc
}

type beam struct {
	*greedy
	all  []hypothesis
	next []hypothesis
}

// extend appends the best successors of all[from:to] to all. With strict it
// takes only moves that lose the fewest known arcs; otherwise those that lose more get the bonus.
func (b *beam) extend(from, to, width int, g *gold, strict bool, bonus float32) {
	b.next = b.next[:0]
	for i := from; i < to; i++ {
		h := &b.all[i]
		legal := b.legal(&b.machine, &h.state)
		good := b.cheapest(&h.state, legal, g)
		if clear(b.scores); !single(legal) {
			b.describe(&b.atoms, &h.state)
			b.score()
		}
		for m := range moves {
			if !legal.has(m) || strict && !good.has(m) {
				continue
			}
			score := h.score + b.scores[m] + float32(bonus*float32(one(!good.has(m))))
			at := len(b.next)
			for at > 0 && b.next[at-1].score < score {
				at--
			}
			if at < width {
				b.next = slices.Insert(b.next[:min(len(b.next), width-1)], at, hypothesis{h.state, score, i, m, !single(legal), h.wrong || !good.has(m)})
			}
		}
	}
	for _, h := range b.next {
		b.apply(&b.machine, &h.state, h.move)
		b.all = append(b.all, h)
	}
}

func (b *beam) Attach(tokens []feature.Token, known []int) []int {
	b.all = append(b.all[:0], hypothesis{state: b.begin(tokens)})
	g, from := newGold(known), 0
	for range 2*int(b.n) - 1 {
		to := len(b.all)
		b.extend(from, to, b.beam, g, true, 0)
		from = to
	}
	b.result = b.heads(b.result, &b.all[from].state)
	return b.result
}

// learnBeam runs a free beam beside one that keeps every known arc, and updates
// where the first leads most wrongly (max-violation; Huang et al. 2012). It then goes on from the right prefix.
func (t *trainer) learnBeam(b *beam, ex *parser.Example) {
	b.all = append(b.all[:0], hypothesis{state: b.begin(ex.Tokens)})
	b.dropout.Redraw()
	g := newGold(ex.Heads)
	t.decisions++
	for done, steps := 0, 2*int(b.n)-1; done < steps; t.learner.Step() {
		free, kept := [2]int{0, 1}, [2]int{0, 1}
		var worst float32
		wrong, right, at := -1, -1, steps
		for step := done + 1; step <= steps; step++ {
			start := len(b.all)
			b.extend(free[0], free[1], b.beam, g, false, margin)
			free = [2]int{start, len(b.all)}
			b.extend(kept[0], kept[1], (b.beam+3)/4, g, true, 0)
			kept = [2]int{free[1], len(b.all)}
			if lead := b.all[free[0]].score - b.all[kept[0]].score; b.all[free[0]].wrong && lead >= worst {
				worst, wrong, right, at = lead, free[0], kept[0], step
			}
		}
		if wrong >= 0 {
			t.mistakes += one(done == 0)
			t.correct(b, right, wrong)
			b.all = append(b.all[:0], hypothesis{state: b.all[right].state})
		}
		done = at
	}
}

// correct moves the weights from one sequence of moves toward another of the same length.
func (t *trainer) correct(b *beam, right, wrong int) {
	for ; right != wrong; right, wrong = b.all[right].parent, b.all[wrong].parent {
		for i, h := range [2]*hypothesis{&b.all[right], &b.all[wrong]} {
			if h.chose {
				b.describe(&b.atoms, &b.all[h.parent].state)
				t.learner.Add(b.dropout.Thin(b.templates.Keys(b.keys[:0], &b.atoms)), int(h.move), float32(1-2*i))
			}
		}
	}
}
