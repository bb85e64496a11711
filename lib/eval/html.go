package eval

import (
	"fmt"
	"io"

	"treegraft/lib/draw"
)

var attachmentSeries = [2]string{"UAS", "LAS"}

func attachmentBar(name string, words int, s Scores) draw.Bar {
	return draw.Bar{Name: name, Words: words, Values: [2]float64{s.UAS, s.LAS}}
}

// HTML writes charts of the breakdowns, and the worst sentences.
func (e *Evaluation) HTML(w io.Writer) error {
	var runs []draw.Bar
	for i, run := range e.totals {
		runs = append(runs, attachmentBar(e.Names[i], run.Words, run.scores()))
	}
	body := draw.AppendChart(nil, "Scores", attachmentSeries, runs)
	for _, b := range e.Breakdowns {
		body = appendChart(body, b)
	}
	body = draw.AppendHeading(body, "Worst sentences: gold above, system below, differences in red")
	for _, m := range e.worst {
		caption := fmt.Sprintf("Sentence %d: %d of %d heads wrong", m.number, m.wrong(), m.counts.Words)
		body = draw.AppendComparison(body, caption, m.gold, m.system)
	}
	return draw.Page(w, "Evaluation of "+e.Names[0], func() error {
		_, err := w.Write(body)
		return err
	})
}

// appendChart shows precision and recall where the system chooses a word's class, and attachment scores elsewhere.
func appendChart(body []byte, b Breakdown) []byte {
	systemChooses := b.By == "arc-length" || b.By == "label"
	series := attachmentSeries
	var bars []draw.Bar
	for _, c := range b.sorted() {
		bar := attachmentBar(c.Name, c.Words, c.Scores())
		if systemChooses {
			series = [2]string{"precision", "recall"}
			bar.Values = [2]float64{c.Precision(), c.Recall()}
		}
		bars = append(bars, bar)
	}
	return draw.AppendChart(body, "By "+b.By, series, bars)
}
