package transition

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"treegraft/internal/linear/feature"
	"treegraft/internal/model"
	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
	"treegraft/lib/parser"
)

var moveNames = [moves]string{"shift", "left", "right", "reduce"}

func example(text string) *parser.Example {
	s := kit.Sentence(text)
	return &parser.Example{Tokens: feature.Tokens(nil, s, model.Version), Heads: s.Heads(nil)}
}

// untrained returns a trainer with all weights zero, and a table in which features hardly ever collide.
func untrained(o Options, examples ...*parser.Example) *trainer {
	t := o.NewTrainer(&parser.Data{Examples: examples, Words: 2000, Seed: 1})
	if e, ok := t.(*easyTrainer); ok {
		return e.trainer
	}
	return t.(*trainer)
}

// The head of "cats" is unknown. Each move is shown with the word at the front of the buffer.
func TestFMaltLearnsNoMoveThatDecidesAFragmentsHead(t *testing.T) {
	const text = "feed/V/0 old/A/3 cats/N/? daily/R/1 please/I/1"
	words := append(kit.Sentence(text).Forms([]string{""}), "end")
	for system, want := range map[System]string{
		// Here a shift only puts off the decision, so that of "cats" is learnt. Then "cats" leaves unseen.
		ArcHybrid:   "shift feed, shift old, left cats, shift cats, shift daily, right please, shift please, right end",
		ArcStandard: "shift feed, shift old, shift cats, left daily, shift daily, right please, shift please, right end",
		// Here it would say that "feed" is not the head of "cats".
		ArcEager: "shift feed, shift old, left cats, right daily, reduce please, right please, reduce end",
	} {
		ex := example(text)
		p := newGreedy(&attacher{system: system})
		s := p.begin(ex.Tokens)
		var shown []string
		p.followStatic(&s, newGold(ex.Heads), func(_ moveSet, mv move) {
			shown = append(shown, moveNames[mv]+" "+words[s.front.word])
		})
		if got := strings.Join(shown, ", "); got != want {
			t.Errorf("system %d learns from\n%s, not\n%s", system, got, want)
		}
		for _, n := range p.nodes {
			if n.l == 3 || n.r == 3 {
				t.Errorf("system %d: features can see the fragment under word %d", system, n.word)
			}
		}
	}
}

// Only the root is known. The dynamic oracle learns to attach the other word to it; fMalt has no such move to learn.
func TestOmitChoosesTheStaticOracle(t *testing.T) {
	for _, c := range []struct {
		options Options
		want    int
	}{
		{Options{}, 1},
		{Options{Omit: true}, 0},
		{Options{System: ArcEager}, 1},
		{Options{System: ArcEager, Omit: true}, 0},
		{Options{System: ArcStandard}, 0},
	} {
		trainer := untrained(c.options, example("cats/N/? nap/V/0"))
		trainer.Epoch(1, []int{0})
		if trainer.decisions != c.want {
			t.Errorf("%+v learnt from %d decisions, not %d", c.options, trainer.decisions, c.want)
		}
	}
}

func TestArcEagerCosts(t *testing.T) {
	for _, c := range []struct {
		why, text string
		made      []move
		want      string // the cost of each legal move
	}{
		{"the top word waits for the front one", "a/X/2 b/X/3 c/X/0", []move{shift}, "shift 1, left 0, right 2"},
		{"the front word's head is on top", "a/X/0 b/X/1 c/X/1", []move{shift}, "shift 1, left 3, right 0"},
		{"it is below the top", "a/X/0 b/X/1 c/X/1 d/X/1", []move{shift, right}, "shift 1, right 1, reduce 0"},
		{"the top word has more to take", "a/X/0 b/X/1 c/X/4 d/X/2", []move{shift, right}, "shift 0, right 1, reduce 1"},
		{"the top word's head comes later", "a/X/3 b/X/3 c/X/0", []move{shift}, "shift 0, left 1, right 1"},
		{"the front word is the root", "a/X/? b/X/0 c/X/2", []move{shift}, "shift 1, left 0, right 1"},
		{"unknown heads cost nothing", "a/X/? b/X/? c/X/0", []move{shift}, "shift 0, left 0, right 0"},
		{"a fragment closes the sentence", "a/X/? b/X/? c/X/2", []move{shift}, "shift 1, left 0, right 0"},
		{"an arc already lost is not counted again", "a/X/2 b/X/0 c/X/2", []move{shift, shift}, "left 1"},
	} {
		ex := example(c.text)
		p := newGreedy(&attacher{system: ArcEager})
		s := p.begin(ex.Tokens)
		for _, mv := range c.made {
			p.apply(&p.machine, &s, mv)
		}
		var costs []string
		for mv, cost := range p.costs(&p.machine, &s, newGold(ex.Heads)) {
			if p.legal(&p.machine, &s).has(move(mv)) {
				costs = append(costs, fmt.Sprint(moveNames[mv], " ", cost))
			}
		}
		if got := strings.Join(costs, ", "); got != c.want {
			t.Errorf("%s: got %s, want %s", c.why, got, c.want)
		}
	}
}

// An untrained parser that follows its own moves soon loses an arc. One that follows the oracle never does.
func TestTheParserExploresFromTheSecondEpoch(t *testing.T) {
	ex := example("a/A/2 b/B/3 c/C/4 d/D/5 e/E/6 f/F/0")
	obedient := untrained(Options{}, ex)
	p := newGreedy(&obedient.attacher)
	p.dropout = feature.NewDropout(dropout, 1)
	obedient.learnDynamic(p, ex, false)
	if built := p.heads(nil, &state{arc: int32(len(p.arcs) - 1)}); !slices.Equal(built, ex.Heads) {
		t.Fatalf("the oracle's path ends in %v", built)
	}
	for epoch, explores := range map[int]bool{1: false, 2: true} {
		trainer := untrained(Options{}, ex)
		trainer.Epoch(epoch, []int{0})
		if differs := !reflect.DeepEqual(trainer.learner.Average(), obedient.learner.Average()); differs != explores {
			t.Errorf("in epoch %d, learning from states off the oracle's path is %v", epoch, differs)
		}
	}
}

func TestTrainingGoesOnUntilTheRightMoveWinsByTheMargin(t *testing.T) {
	ex := example("cats/N/2 nap/V/0")
	trainer := untrained(Options{}, ex)
	p := newGreedy(&trainer.attacher)
	s := p.begin(ex.Tokens)
	p.apply(&p.machine, &s, shift)
	p.describe(&p.atoms, &s)
	p.extract()
	key := slices.Clone(p.keys[:1])
	for lead, wantUpdate := range map[float32]bool{margin - 1: true, margin: false} {
		p.score()
		trainer.learner.Add(key, int(left), lead-(p.scores[left]-p.scores[shift]))
		trainer.judge(p, &s, 1<<shift|1<<left, 1<<left)
		p.score()
		if updated := p.scores[left]-p.scores[shift] > lead; updated != wantUpdate {
			t.Errorf("with a lead of %v, updating is %v", lead, updated)
		}
	}
}

// randomized returns a trainer with random whole weights, whose sums are exact.
func randomized(o Options) *trainer {
	t, rng := untrained(o), kit.Rand(1)
	for cell := range t.learner.Cell(^uint32(0), 0) {
		t.learner.AddAt(cell, float32(rng.IntN(201)-100))
	}
	return t
}

// bestTotal searches every sequence of moves from s.
func bestTotal(p *greedy, s state) float32 {
	legal := p.legal(&p.machine, &s)
	var scores [moves]float32
	if legal.isChoice() {
		p.describe(&p.atoms, &s)
		p.score()
		scores = [moves]float32(p.scores)
	}
	var totals []float32
	for m := range moves {
		if next := s; legal.has(m) {
			p.apply(&p.machine, &next, m)
			totals = append(totals, scores[m]+bestTotal(p, next))
		}
	}
	if totals == nil {
		return 0
	}
	return slices.Max(totals)
}

func TestAWideBeamFindsTheBestSequence(t *testing.T) {
	ex := example("a/A b/B c/C d/D e/E")
	for _, system := range systems {
		b := randomized(Options{System: system, Beam: maxBeam}).NewDecoder().(*beam)
		want := bestTotal(b.greedy, b.begin(ex.Tokens))
		heads := slices.Clone(b.Attach(ex.Tokens, nil))
		found := slices.ContainsFunc(b.all, func(h hypothesis) bool {
			over := b.legal(&b.machine, &h.state) == 0
			return over && h.score == want && slices.Equal(b.heads(nil, &h.state), heads)
		})
		if !found {
			t.Errorf("system %d: %v does not score %v", system, heads, want)
		}
	}
}

// With no weights a wrong sequence leads by the margin for each arc that it has lost. The first violation
// comes at the first choice, and the worst when all four arcs are lost.
func TestABeamIsCorrectedAtTheWorstViolation(t *testing.T) {
	ex := example("a/A/2 b/B/3 c/C/4 d/D/0")
	b := untrained(Options{Beam: 8}).NewDecoder().(*beam)
	v, found := b.worstViolation(b.begin(ex.Tokens), 0, newGold(ex.Heads))
	if lead := b.all[v.wrong].score - b.all[v.right].score; !found || lead != 4*margin || b.all[v.right].wrong {
		t.Errorf("got %+v, with a lead of %v", v, lead)
	}
}

func TestEasyFirstMakesTheBestJoinAtEachStep(t *testing.T) {
	e, rng := newEasy(&randomized(Options{System: EasyFirst}).attacher), kit.Rand(2)
	for range 30 {
		var text string
		for range 14 {
			text += fmt.Sprintf("w%d/T%d ", rng.IntN(50), rng.IntN(10))
		}
		tokens := example(text).Tokens
		got := slices.Clone(e.Attach(tokens, nil))
		e.start(tokens, nil)
		for range e.n - 1 {
			clear(e.fresh) // so that every pair is scored anew
			var best join
			e.neighbours(func(j join) {
				if !best.exists() || j.score > best.score {
					best = j
				}
			})
			e.accept(best, nil)
		}
		if !slices.Equal(got, e.result) {
			t.Fatalf("got %v, want %v", got, e.result)
		}
	}
}

func TestGNPPANeverAttachesAWordWhoseHeadIsUnknown(t *testing.T) {
	ex := example("old/A/2 cats/N/? nap/V/0")
	e := Options{System: EasyFirst}.NewTrainer(&parser.Data{Words: 10}).(*easyTrainer)
	e.learnArcs(ex, 1)
	if want := []int{conll.Unknown, 2, 0, 0}; !slices.Equal(e.result, want) {
		t.Errorf("training built %v, not %v", e.result, want)
	}
}

func TestANodeKnowsItsOutermostDependents(t *testing.T) {
	var m machine
	m.begin(example("a/A b/B c/C d/D e/E f/F").Tokens)
	n := m.leaf(4)
	for _, child := range []int16{3, 2, 5, 1, 6} {
		n.adopt(child, m.tokens)
	}
	if n.l != 1 || n.l2 != 2 || n.r != 6 || n.lefts != 3 || n.rights != 2 {
		t.Errorf("got %+v", n)
	}
}

// Where the first correction falls short of the end, the rest of the sentence must be searched too.
func TestBeamTrainingGoesOnAfterACorrection(t *testing.T) {
	trainer, rng := randomized(Options{Beam: 2}), kit.Rand(3)
	b := trainer.NewDecoder().(*beam)
	cases := 0
	for _, heads := range projectiveTrees(5) {
		ex := example(fmt.Sprintf("a/T%d b/B c/T%d d/D e/E", rng.IntN(9), rng.IntN(9)))
		ex.Heads = heads
		first, found := b.worstViolation(b.begin(ex.Tokens), 0, newGold(heads))
		if !found || first.step == b.length() {
			continue
		}
		cases++
		trainer.learnBeam(b, ex)
		if lastStart := b.all[0].state; lastStart.front.word == 1 {
			t.Fatalf("%v: the last search started from the first word", heads)
		}
	}
	if cases == 0 {
		t.Error("no sentence had its worst violation before the end")
	}
}
