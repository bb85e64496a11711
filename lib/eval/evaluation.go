package eval

import (
	"math/rand/v2"
	"slices"

	"treegraft/internal/syntax/score"
	"treegraft/lib/conll"
)

const (
	worstKept           = 20
	randomizationRounds = 10000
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
	// PerSentence makes Text open with a row for each sentence of the first run, as eval.pl -b does.
	PerSentence bool

	totals       []total // one for each name
	paired       pairing
	worst        []mistake // with the most wrong heads first
	sentenceRows []byte
	unseenTags   []string // of SkipTags
}

// A total is the counts of one run so far.
type total struct {
	score.Counts
	// hasMorphology is set if gold or the run has any lemma or feature.
	hasMorphology bool
	// text is nil unless the run was scored by AddText.
	text *textCounts
}

// system returns the number of words that the run has, as Counts.against takes them.
func (t total) system() Counts {
	if t.text == nil {
		return exported(t.Counts)
	}
	return t.text.system
}

func (t total) scores() Scores { return exported(t.Counts).against(t.system()) }

// lemmas and feats count as the tags do. A word that the system lacks has neither right, even where gold has none.
func (t total) lemmas() agreement { return t.perWord(t.matched().Lemmas) }
func (t total) feats() agreement  { return t.perWord(t.matched().Feats) }

// matched returns the counts of the words that both gold and the run have.
func (t total) matched() score.Counts {
	if t.text == nil {
		return t.Counts
	}
	return t.text.matched
}

// perWord is the agreement on a column that every scored word has, and so many have right.
func (t total) perWord(right int) agreement {
	return agreement{right: right, gold: t.Tagged, system: t.system().Tagged, matched: t.matched().Tagged}
}

func hasMorphology(s *conll.Sentence) bool {
	isFilled := func(column string) bool { return column != conll.None && column != "" }
	return slices.ContainsFunc(s.Words, func(w conll.Word) bool { return isFilled(w.Lemma) || isFilled(w.Feats) })
}

type mistake struct {
	number       int
	counts       Counts
	gold, system *conll.Sentence
}

func (m mistake) wrong() int { return m.counts.Words - m.counts.Heads }

// isPaired reports whether one run is compared with one other, so that they can be compared sentence by sentence.
func (e *Evaluation) isPaired() bool { return e.Runs == 1 && len(e.Names) == 2 }

// Add counts the nth sentence, given each run's analysis.
func (e *Evaluation) Add(n int, gold *conll.Sentence, runs []conll.Sentence) error {
	for i := range runs {
		if err := SameWords(gold, &runs[i], n); err != nil {
			return err
		}
	}
	if e.totals == nil {
		e.totals = make([]total, len(runs))
		e.unseenTags = slices.Clone(e.SkipTags)
	}
	e.unseenTags = slices.DeleteFunc(e.unseenTags, func(tag string) bool {
		return slices.ContainsFunc(gold.Words, func(w conll.Word) bool { return w.Tag() == tag })
	})
	for i := range runs {
		t := &e.totals[i]
		t.Add(e.scorer().Sentence(gold, &runs[i]))
		t.hasMorphology = t.hasMorphology || hasMorphology(gold) || hasMorphology(&runs[i])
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
		e.keepIfBad(n, gold, &runs[0])
	}
	if e.PerSentence {
		e.sentenceRows = appendSentenceRow(e.sentenceRows, n, len(gold.Words), e.Score(gold, &runs[0]))
	}
	return nil
}

// keepIfBad puts a sentence among the worst, after those that are as bad.
func (e *Evaluation) keepIfBad(n int, gold, system *conll.Sentence) {
	m := mistake{number: n, counts: e.Score(gold, system)}
	place := len(e.worst)
	for place > 0 && e.worst[place-1].wrong() < m.wrong() {
		place--
	}
	if place >= worstKept || m.wrong() == 0 {
		return
	}
	m.gold, m.system = gold.Clone(), system.Clone()
	e.worst = slices.Insert(e.worst, place, m)
	e.worst = e.worst[:min(len(e.worst), worstKept)]
}

// Empty reports whether no word has been scored.
func (e *Evaluation) Empty() bool { return len(e.totals) == 0 || e.totals[0].Tagged == 0 }

// UnseenTags returns those of SkipTags that no gold word has had, and so may be misspelt.
func (e *Evaluation) UnseenTags() []string { return e.unseenTags }

// A test is the result of one significance test of UAS.
type test struct {
	key, name string
	p         float64
	t         float64 // of the t-test alone
	df        int     // its degrees of freedom; 0 for the other tests
}

func (e *Evaluation) tests(rng *rand.Rand) []test {
	if e.isPaired() {
		return []test{
			{key: "randomization_p", name: "Paired randomization test", p: e.paired.randomization(randomizationRounds, rng)},
			{key: "mcnemar_p", name: "McNemar's test", p: e.paired.mcNemar()},
		}
	}
	t, p, df := tTest(uas.column(e.totals[:e.Runs]), uas.column(e.totals[e.Runs:]))
	return []test{{key: "t_test_p", name: "Two-sample t-test", p: p, t: t, df: df}}
}
