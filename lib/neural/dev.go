package neural

import (
	"fmt"
	"math"

	"treegraft/lib/conll"
)

// A share counts right answers.
type share struct{ right, all int }

func (s *share) add(right bool) {
	s.all++
	if right {
		s.right++
	}
}

func (s share) percent() float64 { return 100 * float64(s.right) / float64(max(s.all, 1)) }

// A devScore is how a model does on held-out trees. Heads and labels leave out punctuation.
type devScore struct {
	heads, labels, tags share
	// surprise is the log loss of the heads' confidence, taken as a forecast that they are right.
	surprise float64
}

func (s devScore) String() string {
	return fmt.Sprintf("UAS %.2f, LAS %.2f, tags %.2f", s.heads.percent(), s.labels.percent(), s.tags.percent())
}

// merit chooses the best epoch.
func (s devScore) merit() float64 { return s.heads.percent() + s.labels.percent() }

func (m *Model) score(dev []*conll.Sentence, jobs int) (score devScore) {
	parsed := make([]candidate, len(dev))
	for i, s := range dev {
		parsed[i].sentence = s
	}
	m.analyseAll(parsed, jobs)
	for _, c := range parsed {
		for i, g := range c.guesses {
			score.add(&c.sentence.Words[i], g)
		}
	}
	return score
}

func (s *devScore) add(gold *conll.Word, g guess) {
	if gold.Tag() != conll.None {
		s.tags.add(g.tag == gold.Tag())
	}
	if gold.Head == conll.Unknown || isPunctuation(gold.Tag(), gold.Form) {
		return
	}
	attached := g.head == gold.Head
	s.heads.add(attached)
	if gold.Label != conll.None {
		s.labels.add(attached && g.label == gold.Label)
	}
	forecast := float64(g.ofHead)
	if !attached {
		forecast = 1 - forecast
	}
	const leastForecast = 1e-6
	s.surprise -= math.Log(max(forecast, leastForecast))
}

func isPunctuation(tag, form string) bool { return tag == "PUNCT" || conll.Punctuation(form) }

// calibrate chooses the sharpness at which confidence best forecasts the dev trees (temperature scaling).
func (m *Model) calibrate(dev []*conll.Sentence, jobs int) {
	const highest, lowest, step = 2, 0.3, 0.9
	best, least := m.sharpness, math.Inf(1)
	// The surprise has one minimum, so the search ends as soon as it rises.
	for m.sharpness = highest; m.sharpness > lowest; m.sharpness *= step {
		surprise := m.score(dev, jobs).surprise
		if surprise > least {
			break
		}
		best, least = m.sharpness, surprise
	}
	m.sharpness = best
}
