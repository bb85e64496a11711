package neural

import (
	"fmt"
	"math"
	"slices"

	"treegraft/internal/syntax/score"
	"treegraft/lib/conll"
)

// A devScore is how a model does on what held-out trees know. Heads and labels leave out punctuation.
type devScore struct {
	score.Counts
	// surprise is the log loss of the heads' confidence, taken as a forecast that they are right.
	surprise float64
}

func (s devScore) String() string {
	text := fmt.Sprintf("UAS %.2f, LAS %.2f, tags %.2f", s.UAS().Percent(), s.LAS().Percent(), s.TagAccuracy().Percent())
	if s.Lemmatized > 0 {
		text += fmt.Sprintf(", lemmas %.2f", s.LemmaAccuracy().Percent())
	}
	if s.Featured > 0 {
		text += fmt.Sprintf(", features %.2f", s.FeatAccuracy().Percent())
	}
	return text
}

// merit chooses the best epoch.
func (s devScore) merit() float64 { return s.UAS().Percent() + s.LAS().Percent() }

func (m *Model) score(dev []*conll.Sentence, jobs int) (total devScore, err error) {
	parsed := make([]candidate, len(dev))
	for i, s := range dev {
		parsed[i].sentence = s
	}
	const valid = false // the network is scored as it stands
	if err := m.analyseAll(parsed, jobs, valid); err != nil {
		return total, err
	}
	for _, c := range parsed {
		total.add(c.sentence, c.guesses)
	}
	if !m.morphology.HasLemmas() {
		total.Lemmatized, total.Lemmas = 0, 0
	}
	if !m.morphology.HasFeatures() {
		total.Featured, total.Feats = 0, 0
	}
	return total, nil
}

func (s *devScore) add(gold *conll.Sentence, guesses []guess) {
	const leastForecast = 1e-6
	rules := score.Rules{Partial: true}
	parsed := conll.Sentence{Words: slices.Clone(gold.Words)}
	for i, g := range guesses {
		w := &parsed.Words[i]
		w.SetTag(g.tag)
		w.Lemma, w.Feats, w.Head, w.Label = g.lemma, g.feats, g.head, g.label
		counts := rules.Word(&gold.Words[i], w)
		if counts.Words == 0 {
			continue
		}
		forecast := float64(g.ofHead)
		if counts.Heads == 0 {
			forecast = 1 - forecast
		}
		s.surprise -= math.Log(max(forecast, leastForecast))
	}
	s.Add(rules.Sentence(gold, &parsed))
}

func isPunctuation(tag, form string) bool { return tag == "PUNCT" || conll.Punctuation(form) }

// calibrate chooses the sharpness at which confidence best forecasts the dev trees (temperature scaling).
func (m *Model) calibrate(dev []*conll.Sentence, jobs int) error {
	const highest, lowest, step = 2, 0.3, 0.9
	best, least := m.sharpness, math.Inf(1)
	// The surprise has one minimum, so the search ends as soon as it rises.
	for m.sharpness = highest; m.sharpness > lowest; m.sharpness *= step {
		score, err := m.score(dev, jobs)
		if err != nil {
			return err
		}
		if score.surprise > least {
			break
		}
		best, least = m.sharpness, score.surprise
	}
	m.sharpness = best
	return nil
}
