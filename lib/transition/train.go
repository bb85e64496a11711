package transition

import (
	"fmt"
	"math/rand/v2"

	"treegraft/lib/internal/feature"
	"treegraft/lib/internal/weights"
	"treegraft/lib/parser"
)

const (
	// A right move must beat the wrong ones by this much, in units of one update to one feature.
	margin = 80
	// After the first epoch the parser follows its own choice this often, to learn to recover.
	exploration = 0.9
	dropout     = 0.05
)

// trainer is an averaged perceptron with a margin.
type trainer struct {
	attacher
	data    *parser.Data
	learner *weights.Learner
	rng     *rand.Rand
	learn   func(ex *parser.Example, epoch int)

	decisions, mistakes int
}

// NewTrainer implements parser.Method.
func (o Options) NewTrainer(data *parser.Data) parser.Trainer {
	t := &trainer{data: data, learner: weights.NewLearner(int(moves), 128*data.Words, 23), rng: rand.New(rand.NewPCG(data.Seed, 3))}
	t.attacher = attacher{system: o.System, beam: max(o.Beam, 1), weights: t.learner}
	if o.System == EasyFirst {
		t.templates = easyLayout.Compile(easyTemplates, data.Without)
		e := &easyTrainer{trainer: t, easy: newEasy(&t.attacher), extended: !o.Contiguous}
		e.dropout, t.learn = feature.NewDropout(dropout, data.Seed), e.learnArcs
		return e
	}
	t.templates = stackLayout.Compile(stackTemplates, data.Without)
	p := newGreedy(&t.attacher)
	p.dropout = feature.NewDropout(dropout, data.Seed)
	switch b := (&beam{greedy: p}); {
	case o.Beam > 1:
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
	if single(legal) {
		return
	}
	p.dropout.Redraw()
	p.describe(&p.atoms, s)
	if p.score(); good == legal {
		return
	}
	want, rival := p.best(good), p.best(legal&^good)
	if p.scores[want] < p.scores[rival]+margin {
		t.learner.Add(p.keys, int(want), 1)
		t.learner.Add(p.keys, int(rival), -1)
	}
	t.learner.Step()
	t.decisions++
	t.mistakes += one(p.scores[want] <= p.scores[rival])
}

func (t *trainer) learnDynamic(p *greedy, ex *parser.Example, explore bool) {
	s, g := p.begin(ex.Tokens), newGold(ex.Heads)
	for legal := p.legal(&p.machine, &s); legal != 0; legal = p.legal(&p.machine, &s) {
		follow := p.cheapest(&s, legal, g)
		if t.judge(p, &s, legal, follow); explore && t.rng.Float64() < exploration {
			follow = legal
		}
		p.apply(&p.machine, &s, p.best(follow))
	}
}

// learnStatic is the thesis's fMalt.
func (t *trainer) learnStatic(p *greedy, ex *parser.Example) {
	s := p.begin(ex.Tokens)
	p.followStatic(&s, newGold(ex.Heads), func(legal moveSet, mv move) { t.judge(p, &s, legal, 1<<mv) })
}

// followStatic shows the static oracle's moves to see. A finished fragment leaves
// the stack with no arc and no move shown, which also takes care of covered ones.
func (p *greedy) followStatic(s *state, g *gold, see func(legal moveSet, mv move)) {
	for p.buffered(s) || s.depth > 1 {
		mv, lesson := p.static(&p.machine, s, g)
		if lesson == dropFragment {
			p.pop(s)
			continue
		}
		// Arc-eager's rule for the last word assumes a whole tree, so with fragments the oracle may break it.
		if legal := p.legal(&p.machine, s); legal.has(mv) {
			if lesson == teach {
				see(legal, mv)
			}
		} else if !p.buffered(s) {
			return
		}
		p.apply(&p.machine, s, mv)
	}
}
