package eval

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"text/tabwriter"

	"treegraft/lib/draw"
)

// Text is the report for people. For one run it opens with eval.pl's three
// lines, and brief leaves out the scores that eval.pl lacks.
func (e *Evaluation) Text(brief bool, rng *rand.Rand) []byte {
	var out bytes.Buffer
	if c := e.totals[0]; e.Runs == 1 {
		line := func(name string, part, whole int) {
			fmt.Fprintf(&out, "  %-28s%d / %d * 100 = %.2f %%\n", name+":", part, whole, percent(part, whole))
		}
		line("Labeled   attachment score", c.Both, c.Words)
		line("Unlabeled attachment score", c.Heads, c.Words)
		line("Label accuracy score", c.Labels, c.Words)
		if !brief {
			line("Tag accuracy", c.Tags, c.Tagged)
			line("Attachment precision", c.Heads, c.Attached)
			line("Attachment recall", c.Heads, c.Words)
			line("Attachment F1", 2*c.Heads, c.Attached+c.Words)
		}
	}
	w := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	if len(e.Names) > 1 {
		writeRuns(w, e.Names[:e.Runs], e.totals[:e.Runs])
	}
	if len(e.Names) > e.Runs {
		writeRuns(w, e.Names[e.Runs:], e.totals[e.Runs:])
		fmt.Fprintln(w)
		for _, t := range e.tests(rng) {
			if fmt.Fprintf(w, "%s of UAS: ", t.name); t.df > 0 {
				fmt.Fprintf(w, "t = %.3f, df = %d, ", t.t, t.df)
			}
			fmt.Fprintf(w, "p = %.4g\n", t.p)
		}
	}
	for _, b := range e.Breakdowns {
		fmt.Fprintf(w, "\n%s\twords\tUAS\tLAS\tprecision\trecall\tF1\n", b.By)
		for _, bin := range b.sorted() {
			s := bin.Scores()
			fmt.Fprintf(w, "%s\t%d\t%.2f\t%.2f\t%.2f\t%.2f\t%.2f\n", bin.Name, bin.Words, s.UAS, s.LAS, bin.Precision(), bin.Recall(), bin.F1())
		}
	}
	w.Flush()
	return bytes.TrimPrefix(out.Bytes(), []byte("\n"))
}

func writeRuns(w io.Writer, names []string, runs []Counts) {
	row := func(name string, cell func(measure) string) {
		fmt.Fprint(w, name)
		for _, m := range measures {
			fmt.Fprint(w, "\t", cell(m))
		}
		fmt.Fprintln(w)
	}
	row("\nrun", func(m measure) string { return m.name })
	for i, c := range runs {
		row(names[i], func(m measure) string { return fmt.Sprintf("%.2f", m.pick(c.Scores())) })
	}
	for i, name := range []string{"mean", "standard deviation"}[:2*one(len(runs) > 1)] {
		row(name, func(m measure) string {
			mean, deviation := meanAndDeviation(column(runs, m.pick))
			return fmt.Sprintf("%.2f", [2]float64{mean, deviation}[i])
		})
	}
}

type object = map[string]any

func rounded(x float64) float64 { return math.Round(x*100) / 100 }

// summary holds the mean scores, and for several runs their deviations and each run's own.
func summary(names []string, runs []Counts) object {
	o, deviations := object{"words": runs[0].Words}, object{}
	for _, m := range measures {
		mean, deviation := meanAndDeviation(column(runs, m.pick))
		o[m.key], deviations[m.key] = rounded(mean), rounded(deviation)
	}
	if len(runs) > 1 {
		each := make([]object, len(runs))
		for i := range runs {
			each[i] = summary(nil, runs[i:i+1])
			each[i]["file"] = names[i]
		}
		o["sd"], o["runs"] = deviations, each
	}
	return o
}

// JSON is the report for programs: one object on one line.
func (e *Evaluation) JSON(rng *rand.Rand) ([]byte, error) {
	o := summary(e.Names, e.totals[:e.Runs])
	if len(e.Names) > e.Runs {
		other := summary(e.Names[e.Runs:], e.totals[e.Runs:])
		for _, t := range e.tests(rng) {
			if other[t.key] = t.p; t.df > 0 {
				other["t"], other["df"] = t.t, t.df
			}
		}
		o["compare"] = other
	}
	by := object{}
	for _, b := range e.Breakdowns {
		var bins []object
		for _, bin := range b.sorted() {
			s := bin.Scores()
			bins = append(bins, object{"name": bin.Name, "words": bin.Words, "uas": rounded(s.UAS), "las": rounded(s.LAS),
				"precision": rounded(bin.Precision()), "recall": rounded(bin.Recall()), "f1": rounded(bin.F1())})
		}
		by[b.By], o["by"] = bins, by
	}
	text, err := json.Marshal(o)
	return append(text, '\n'), err
}

// HTML writes charts of the breakdowns, and the worst sentences.
func (e *Evaluation) HTML(w io.Writer) error {
	var runs []draw.Bar
	for i, c := range e.totals {
		runs = append(runs, draw.Bar{Name: e.Names[i], Words: c.Words, Values: [2]float64{c.Scores().UAS, c.Scores().LAS}})
	}
	body := draw.AppendChart(nil, "Scores", [2]string{"UAS", "LAS"}, runs)
	for _, b := range e.Breakdowns {
		series := [2]string{"UAS", "LAS"}
		ofArcs := b.By == "arc-length" || b.By == "label"
		var bars []draw.Bar
		for _, bin := range b.sorted() {
			bar := draw.Bar{Name: bin.Name, Words: bin.Words, Values: [2]float64{bin.Scores().UAS, bin.Scores().LAS}}
			if ofArcs {
				series, bar.Values = [2]string{"precision", "recall"}, [2]float64{bin.Precision(), bin.Recall()}
			}
			bars = append(bars, bar)
		}
		body = draw.AppendChart(body, "By "+b.By, series, bars)
	}
	body = draw.AppendHeading(body, "Worst sentences: gold above, system below, differences in red")
	for _, m := range e.worst {
		body = draw.AppendComparison(body, fmt.Sprintf("Sentence %d: %d of %d heads wrong", m.number, m.wrong(), m.counts.Words), m.gold, m.system)
	}
	return draw.Page(w, "Evaluation of "+e.Names[0], func() error {
		_, err := w.Write(body)
		return err
	})
}
