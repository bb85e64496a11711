package eval

import (
	"encoding/json"
	"math"
	"math/rand/v2"
)

type object = map[string]any

func rounded(x float64) float64 { return math.Round(x*100) / 100 }

// JSON is the report for programs: one object on one line.
func (e *Evaluation) JSON(rng *rand.Rand) ([]byte, error) {
	shown := e.shownMeasures(e.totals[0].text != nil)
	report := summary(shown, e.Names, e.totals[:e.Runs])
	if len(e.Names) > e.Runs {
		other := summary(shown, e.Names[e.Runs:], e.totals[e.Runs:])
		for _, t := range e.tests(rng) {
			other[t.key] = t.p
			if t.df > 0 {
				other["t"], other["df"] = t.t, t.df
			}
		}
		report["compare"] = other
	}
	if len(e.Breakdowns) > 0 {
		by := object{}
		for _, b := range e.Breakdowns {
			by[b.By] = classObjects(b)
		}
		report["by"] = by
	}
	text, err := json.Marshal(report)
	return append(text, '\n'), err
}

// summary holds the mean scores, and for several runs their deviations and each run's own.
func summary(shown []measure, names []string, runs []total) object {
	means, deviations := object{}, object{}
	countKey := "words"
	if runs[0].text != nil {
		countKey = "gold_words" // "words" is then a score
	}
	means[countKey] = runs[0].Words
	for _, m := range shown {
		mean, deviation := meanAndDeviation(m.column(runs))
		means[m.key], deviations[m.key] = rounded(mean), rounded(deviation)
	}
	if len(runs) > 1 {
		each := make([]object, len(runs))
		for i := range runs {
			each[i] = summary(shown, nil, runs[i:i+1])
			each[i]["file"] = names[i]
		}
		means["sd"], means["runs"] = deviations, each
	}
	return means
}

func classObjects(b Breakdown) (objects []object) {
	for _, c := range b.sorted() {
		s := c.Scores()
		objects = append(objects, object{
			"name":      c.Name,
			"words":     c.Words,
			"uas":       rounded(s.UAS),
			"las":       rounded(s.LAS),
			"precision": rounded(c.Precision()),
			"recall":    rounded(c.Recall()),
			"f1":        rounded(c.F1()),
		})
	}
	return objects
}
