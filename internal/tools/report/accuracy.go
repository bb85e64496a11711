package report

import (
	"fmt"

	"treegraft/internal/syntax/score"
	"treegraft/internal/tools/estimate"
)

// measures are the columns of the table of accuracy. An optional one is shown only if the corrections have it.
var measures = []struct {
	heading  string
	of       func(score.Counts) score.Share
	optional bool
}{
	{"% heads (UAS)", score.Counts.UAS, false},
	{"% heads and labels (LAS)", score.Counts.LAS, false},
	{"% tags", score.Counts.TagAccuracy, false},
	{"% lemmas", score.Counts.LemmaAccuracy, true},
	{"% features", score.Counts.FeatAccuracy, true},
}

func (r *Report) hasEstimate() bool {
	return r.Accuracy != nil && len(r.Accuracy.After) >= estimate.FewestSentences
}

// accuracyTable has the headings in its first row.
func (r *Report) accuracyTable() [][]string {
	if !r.hasEstimate() {
		return nil
	}
	headings, before, after := []string{""}, []string{"Without your corrections"}, []string{"With your corrections"}
	for _, m := range measures {
		if figure := r.Accuracy.After.Of(m.of); figure.Known || !m.optional {
			headings = append(headings, m.heading)
			before = append(before, r.Accuracy.Before.Of(m.of).String())
			after = append(after, figure.String())
		}
	}
	return [][]string{headings, before, after}
}

// accuracyLines are the end of the summary.
func (r *Report) accuracyLines() []string {
	a := r.Accuracy
	switch {
	case a == nil && !r.hasProjection():
		return []string{"only corrected sentences can measure the parser's accuracy"}
	case a == nil:
		const line = "the parser reproduces %.0f%% of the projected arcs; only corrected sentences can measure its accuracy"
		return []string{fmt.Sprintf(line, r.consistency())}
	case !r.hasEstimate() && len(a.Untouched) > 0:
		return []string{"no estimate of accuracy: the sentences that were given have not been corrected"}
	case !r.hasEstimate():
		return []string{fmt.Sprintf("too few corrected sentences to estimate accuracy; it takes %d", estimate.FewestSentences)}
	}
	uas, las := score.Counts.UAS, score.Counts.LAS
	lines := []string{fmt.Sprintf("cross-validated on %d corrected sentences: UAS %v, LAS %v (without them: %v, %v)",
		len(a.After), a.After.Of(uas), a.After.Of(las), a.Before.Of(uas), a.Before.Of(las))}
	lemmas, features := a.After.Of(score.Counts.LemmaAccuracy), a.After.Of(score.Counts.FeatAccuracy)
	if lemmas.Known || features.Known {
		lines = append(lines, fmt.Sprintf("likewise: lemmas %v, features %v", lemmas, features))
	}
	return lines
}
