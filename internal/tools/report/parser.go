package report

import (
	"errors"

	"treegraft/internal/tools/estimate"
	"treegraft/lib/conll"
	"treegraft/lib/draw"
	"treegraft/lib/neural"
)

// Parse has the model parse the sample. Call it once, after the last Add.
func (r *Report) Parse(m *neural.Model) error {
	sample := r.sample.Items()
	if len(sample) == 0 {
		return errors.New("there is nothing to report on; give pairs with words on both sides")
	}
	parsed, err := estimate.ParseWords(m, sample)
	if err != nil {
		return err
	}
	r.speaksUD = m.CheckUD() == nil
	for i, s := range parsed {
		r.targetOrder.add(s)
		r.compare(sample[i], s)
		if len(r.parses) < drawn && fitsPage(s) {
			r.parses = append(r.parses, draw.AppendTree(nil, len(r.parses)+1, s))
		}
	}
	return nil
}

// compare counts the projected arcs that the parser reproduces. A parser learns what is
// regular in its data, so that share says how consistent the projection is.
func (r *Report) compare(projected, parsed *conll.Sentence) {
	for i, w := range projected.Words {
		if w.Head == conll.Unknown {
			continue
		}
		r.projectedArcs++
		if w.Head == parsed.Words[i].Head {
			r.reproduced++
		}
	}
}
