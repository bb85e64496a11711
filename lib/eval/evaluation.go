package eval

import (
	"math/rand/v2"
	"slices"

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
	Counts
	// text is nil unless the run was scored by AddText.
	text *textCounts
}

// system returns the number of words that the run has, as Counts.against takes them.
func (t total) system() Counts {
	if t.text == nil {
		return t.Counts
	}
	return t.text.system
}

func (t total) scores() Scores { return t.against(t.system()) }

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

// A measure is one score, with its name in JSON and in text.
type measure struct {
	key, name string
	of        func(total) float64
}

// column returns the measure for each run.
func (m measure) column(runs []total) (values []float64) {
	for _, run := range runs {
		values = append(values, m.of(run))
	}
	return values
}

var uas = measure{"uas", "UAS", func(t total) float64 { return t.scores().UAS }}

var measures = []measure{
	uas,
	{"las", "LAS", func(t total) float64 { return t.scores().LAS }},
	{"label", "label", func(t total) float64 { return t.scores().Label }},
	{"tags", "tags", func(t total) float64 { return t.scores().Tags }},
	{"precision", "precision", func(t total) float64 { return t.scores().Precision }},
	{"recall", "recall", func(t total) float64 { return t.scores().Recall }},
	{"f1", "F1", func(t total) float64 { return t.scores().F1 }},
}

// textMeasures are those that AddText adds.
var textMeasures = []measure{
	{"tokens", "tokens", func(t total) float64 { return t.text.tokens.f1() }},
	{"sentences", "sentences", func(t total) float64 { return t.text.sentences.f1() }},
	{"words", "words", func(t total) float64 { return t.text.words.f1() }},
	{"clas", "CLAS", func(t total) float64 { return t.text.content.f1() }},
}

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
