package transition

import (
	"fmt"
	"math/rand/v2"

	"treegraft/internal/linear/feature"
	"treegraft/internal/linear/weights"
	"treegraft/lib/parser"
)

const (
	// A right move must beat the wrong ones by this much, in units of one update to one feature.
	margin = 80
	// After the first epoch the parser follows its own choice this often, to learn to recover.
	exploration = 0.9
	// dropout is the share of features left out of each training decision.
	dropout = 0.05
	// The table grows with the data, so that features seldom share a cell, up to 8 MB of trained weights.
	cellsPerWord = 128
	maxTableBits = 23
	// explorationStream keeps these random numbers apart from the seed's other uses.
	explorationStream = 3
)

// trainer is an averaged perceptron with a margin.
type trainer struct {
	attacher
	data    *parser.Data
	learner *weights.Learner
	rng     *rand.Rand
	learn   func(ex *parser.Example, epoch int)

	decisions, mistakes int // in this epoch
}

// NewTrainer implements parser.Method.
func (o Options) NewTrainer(data *parser.Data) parser.Trainer {
	t := &trainer{
		data:    data,
		learner: weights.NewLearner(int(moves), cellsPerWord*data.Words, maxTableBits),
		rng:     rand.New(rand.NewPCG(data.Seed, explorationStream)),
	}
	t.attacher = attacher{system: o.System, beam: max(o.Beam, 1), weights: t.learner}
	if o.System == EasyFirst {
		t.setTemplates(easyLayout.Compile(easyTemplates, data.Without))
		e := &easyTrainer{trainer: t, easy: newEasy(&t.attacher), extended: !o.Contiguous}
		e.dropout = feature.NewDropout(dropout, data.Seed)
		t.learn = e.learnArcs
		return e
	}
	t.setTemplates(stackLayout.Compile(stackTemplates, data.Without))
	p := newGreedy(&t.attacher)
	p.dropout = feature.NewDropout(dropout, data.Seed)
	switch {
	case o.Beam > 1:
		b := &beam{greedy: p}
		t.learn = func(ex *parser.Example, _ int) { t.learnBeam(b, ex) }
	case o.Omit || o.System == ArcStandard:
		t.learn = func(ex *parser.Example, _ int) { t.learnStatic(p, ex) }
	default:
		t.learn = func(ex *parser.Example, epoch int) { t.learnDynamic(p, ex, epoch > 1) }
	}
	return t
}

func (t *trainer) Epoch(epoch int, order []int) string {
	t.decisions, t.mistakes = 0, 0
	for _, i := range order {
		t.learn(t.data.Examples[i], epoch)
	}
	return fmt.Sprintf("%.1f%% of decisions right", 100-100*float64(t.mistakes)/float64(max(t.decisions, 1)))
}

func (t *trainer) Snapshot() parser.Attacher {
	a := t.attacher
	a.weights = t.learner.Average()
	return &a
}

// judge scores a state, and moves the weights toward the best of the good moves unless that clearly wins.
func (t *trainer) judge(p *greedy, s *state, legal, good moveSet) {
	if !legal.isChoice() {
		return
	}
	p.dropout.Redraw()
	p.describe(&p.atoms, s)
	p.score()
	bad := legal &^ good
	if bad == 0 {
		return
	}
	want, rival := p.best(good), p.best(bad)
	if p.scores[want] < p.scores[rival]+margin {
		t.learner.Add(p.keys, int(want), 1)
		t.learner.Add(p.keys, int(rival), -1)
	}
	t.learner.Step()
	t.decisions++
	if p.scores[want] <= p.scores[rival] {
		t.mistakes++
	}
}

// learnDynamic learns at each state which moves lose the fewest known arcs.
// It follows the best of those, or when it explores mostly the best of all.
func (t *trainer) learnDynamic(p *greedy, ex *parser.Example, explore bool) {
	s, g := p.begin(ex.Tokens), newGold(ex.Heads)
	for range p.length() {
		legal := p.legal(&p.machine, &s)
		good := p.cheapest(&s, legal, g)
		t.judge(p, &s, legal, good)
		follow := good
		if explore && t.rng.Float64() < exploration {
			follow = legal
		}
		p.apply(&p.machine, &s, p.best(follow))
	}
}

// learnStatic is the thesis's fMalt.
func (t *trainer) learnStatic(p *greedy, ex *parser.Example) {
	s := p.begin(ex.Tokens)
	p.followStatic(&s, newGold(ex.Heads), func(legal moveSet, mv move) {
		t.judge(p, &s, legal, 1<<mv)
	})
}

// followStatic makes the static oracle's moves, and shows those that are to be learnt to see. A finished
// fragment leaves the stack with no arc, so no feature sees it attached, and an arc over it needs no lifting.
func (p *greedy) followStatic(s *state, g *gold, see func(legal moveSet, mv move)) {
	for p.buffered(s) || s.depth > 1 {
		mv, lesson := p.static(&p.machine, s, g)
		if lesson == dropFragment {
			p.pop(s)
			continue
		}
		// Arc-eager's rule for the last word assumes a whole tree, so with fragments
		// the oracle may break it. Such a move is made, while there is a word to move, but not shown.
		legal := p.legal(&p.machine, s)
		if !legal.has(mv) && !p.buffered(s) {
			return
		}
		if legal.has(mv) && lesson == teach {
			see(legal, mv)
		}
		p.apply(&p.machine, s, mv)
	}
}
