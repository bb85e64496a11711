package eval

import (
	"math/rand/v2"
	"slices"

	"treegraft/lib/conll"
)

const (
	worstKept = 20
	rounds    = 10000
)

// An Evaluation scores runs of a system, and perhaps of another to compare it with, in one pass.
type Evaluation struct {
	Rules
	// Names are those of the runs. The first Runs are the system's, and the rest the other's.
	Names []string
	Runs  int
	// Breakdowns pool the system's runs.
	Breakdowns []Breakdown
	// KeepWorst keeps the first run's worst sentences for HTML.
	KeepWorst bool

	totals []Counts
	paired pairing
	worst  []mistake
}

type mistake struct {
	number       int
	counts       Counts
	gold, system *conll.Sentence
}

func (m mistake) wrong() int { return m.counts.Words - m.counts.Heads }

func (e *Evaluation) isPaired() bool { return e.Runs == 1 && len(e.Names) == 2 }

// Add counts the nth sentence, given each run's analysis.
func (e *Evaluation) Add(n int, gold *conll.Sentence, runs []conll.Sentence) error {
	for i := range runs {
		if err := SameWords(gold, &runs[i], n); err != nil {
			return err
		}
	}
	if e.totals == nil {
		e.totals = make([]Counts, len(runs))
	}
	for i := range runs {
		e.totals[i].Add(e.Score(gold, &runs[i]))
	}
	for b := range e.Breakdowns {
		for i := range runs[:e.Runs] {
			e.Breakdowns[b].Add(&e.Rules, gold, &runs[i])
		}
	}
	if e.isPaired() {
		e.paired.Add(&e.Rules, gold, &runs[0], &runs[1])
	}
	if e.KeepWorst {
		m := mistake{number: n, counts: e.Score(gold, &runs[0])}
		at, _ := slices.BinarySearchFunc(e.worst, m.wrong(), func(k mistake, wrong int) int { return 2*one(k.wrong() < wrong) - 1 })
		if at < worstKept && m.wrong() > 0 {
			m.gold, m.system = gold.Clone(), runs[0].Clone()
			e.worst = slices.Insert(e.worst[:min(len(e.worst), worstKept-1)], at, m)
		}
	}
	return nil
}

// Empty reports whether no word has been scored.
func (e *Evaluation) Empty() bool { return len(e.totals) == 0 || e.totals[0].Tagged == 0 }

func column(runs []Counts, pick func(Scores) float64) (values []float64) {
	for _, c := range runs {
		values = append(values, pick(c.Scores()))
	}
	return values
}

// A measure is one score, with its name in JSON and in text.
type measure struct {
	key, name string
	pick      func(Scores) float64
}

var measures = []measure{
	{"uas", "UAS", func(s Scores) float64 { return s.UAS }},
	{"las", "LAS", func(s Scores) float64 { return s.LAS }},
	{"label", "label", func(s Scores) float64 { return s.Label }},
	{"tags", "tags", func(s Scores) float64 { return s.Tags }},
	{"precision", "precision", func(s Scores) float64 { return s.Precision }},
	{"recall", "recall", func(s Scores) float64 { return s.Recall }},
	{"f1", "F1", func(s Scores) float64 { return s.F1 }},
}

// A test is the result of one significance test of UAS.
type test struct {
	key, name string
	p         float64
	t         float64
	df        int
}

func (e *Evaluation) tests(rng *rand.Rand) []test {
	if e.isPaired() {
		return []test{
			{key: "randomization_p", name: "Paired randomization test", p: e.paired.randomization(rounds, rng)},
			{key: "mcnemar_p", name: "McNemar's test", p: e.paired.mcNemar()},
		}
	}
	t, p, df := tTest(column(e.totals[:e.Runs], measures[0].pick), column(e.totals[e.Runs:], measures[0].pick))
	return []test{{key: "t_test_p", name: "Two-sample t-test", p: p, t: t, df: df}}
}
