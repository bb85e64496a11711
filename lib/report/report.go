// Package report describes a projection and the parser that came of it, for a user who may have no trees to score it on.
//
// Give a Report each pair in turn, and then the parser. It counts as it goes, and holds only
// the vocabulary and a sample of the sentences. docs/report.md explains each figure.
package report

import (
	"io"
	"math/rand/v2"

	"treegraft/internal/tools/estimate"
	"treegraft/internal/tools/report"
	"treegraft/lib/align"
	"treegraft/lib/conll"
	"treegraft/lib/neural"
)

// A Report gathers what is known of one run.
type Report struct{ gathered report.Report }

// New returns an empty report, which draws its samples with rng.
func New(rng *rand.Rand) *Report { return &Report{gathered: *report.New(rng)} }

// Add takes in the next pair: its parsed source, the tagged target with its projected arcs, and links that fit both.
func (r *Report) Add(source, projected *conll.Sentence, links *align.Pair) {
	r.gathered.Add(source, projected, links)
}

// Parse has the model parse the sample. Call it once, after the last Add.
func (r *Report) Parse(m *neural.Model) error { return r.gathered.Parse(m) }

// CrossValidate estimates the accuracy of base once it is fine-tuned on the gold trees, which it
// must not have seen. Each sentence is parsed by a model that has learnt from other sentences only.
func (r *Report) CrossValidate(base *neural.Model, gold []*conll.Sentence, seed uint64, jobs int) error {
	heldOut, err := estimate.HoldOut(base, gold, seed, jobs)
	if err != nil {
		return err
	}
	r.gathered.Accuracy, err = estimate.Measure(base, gold, heldOut)
	return err
}

// Summary is the report in a few lines.
func (r *Report) Summary() []string { return r.gathered.Summary() }

// WritePage writes the report as a web page. The commands that it suggests name dir as the run's folder.
func (r *Report) WritePage(w io.Writer, dir string) error { return r.gathered.WritePage(w, dir) }
