package eval

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"text/tabwriter"
)

// Text is the report for people. For one run it opens with eval.pl's three
// lines, and brief leaves out the scores that eval.pl lacks.
func (e *Evaluation) Text(brief bool, rng *rand.Rand) []byte {
	var out bytes.Buffer
	if e.PerSentence {
		fmt.Fprintf(&out, "%s%s\n\n", sentenceHeading, e.sentenceRows)
	}
	isResplit := slices.ContainsFunc(e.totals, total.isResplit)
	if first := e.totals[0]; e.Runs == 1 {
		writeScores(&out, first, brief)
		if first.text != nil && (!brief || isResplit) {
			writeTextScores(&out, first)
		}
	}

	shown := e.shownMeasures(isResplit)
	tables := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	if len(e.Names) > 1 {
		writeRuns(tables, shown, e.Names[:e.Runs], e.totals[:e.Runs])
	}
	if len(e.Names) > e.Runs {
		writeRuns(tables, shown, e.Names[e.Runs:], e.totals[e.Runs:])
		writeTests(tables, e.tests(rng))
	}
	for _, b := range e.Breakdowns {
		writeBreakdown(tables, b)
	}
	tables.Flush()
	return bytes.TrimPrefix(out.Bytes(), []byte("\n")) // each table opens with a blank line
}

// The table of sentences keeps eval.pl's layout, padding and all, since programs such as Bikel's comparator read it.
const sentenceHeading = "" +
	"     Sent.          Attachment      Correct        Scoring          \n" +
	"    ID Tokens  -   Unlab. Lab.   HEAD HEAD+DEPREL   tokens   - - - -\n" +
	"  ============================================================================\n"

func appendSentenceRow(dst []byte, n, length int, c Counts) []byte {
	score := func(right int) float64 {
		if c.Words == 0 {
			return math.NaN()
		}
		return 100 - float64(c.Words-right)*100/float64(c.Words) // in eval.pl's order, so that it rounds alike
	}
	return fmt.Appendf(dst, "  %4d %4d    0  %6.2f %6.2f  %4d    %4d        %4d    0 0 0 0\n",
		n, length, score(c.Heads), score(c.Both), c.Heads, c.Both, c.Words)
}

func writeScores(w io.Writer, run total, brief bool) {
	line := func(name string, part, whole int) {
		fmt.Fprintf(w, "  %-28s%d / %d * 100 = %.2f %%\n", name+":", part, whole, percent(part, whole))
	}
	// Where the system has more or fewer words than gold, a share is of both together, which makes it an F1.
	share := func(name string, right, gold, system int) {
		if gold == system {
			line(name, right, gold)
		} else {
			line(name, 2*right, gold+system)
		}
	}
	system := run.system()
	share("Labeled   attachment score", run.Both, run.Words, system.Words)
	share("Unlabeled attachment score", run.Heads, run.Words, system.Words)
	share("Label accuracy score", run.Labels, run.Words, system.Words)
	if brief {
		return
	}
	share("Tag accuracy", run.Tags, run.Tagged, system.Tagged)
	line("Attachment precision", run.Heads, system.Attached)
	line("Attachment recall", run.Heads, run.Words)
	line("Attachment F1", 2*run.Heads, system.Attached+run.Words)
	if run.hasMorphology {
		share("Lemma accuracy", run.lemmas().right, run.Tagged, system.Tagged)
		share("Feature accuracy", run.feats().right, run.Tagged, system.Tagged)
	}
}

// writeTextScores writes the table of UD's eval.py -v. The rows that need lemmas or features come last, so that
// the others have the same place for any files.
func writeTextScores(w io.Writer, run total) {
	fmt.Fprint(w, "\nMetric     | Precision |    Recall |  F1 Score | AligndAcc\n")
	fmt.Fprint(w, "-----------+-----------+-----------+-----------+-----------\n")
	row := func(name string, a agreement) {
		fmt.Fprintf(w, "%-11s|%10.2f |%10.2f |%10.2f |", name, percent(a.right, a.system), percent(a.right, a.gold), a.f1())
		if a.matched > 0 {
			fmt.Fprintf(w, "%10.2f", percent(a.right, a.matched))
		}
		fmt.Fprintln(w)
	}
	text := run.text
	row("Tokens", text.tokens)
	row("Sentences", text.sentences)
	row("Words", text.words)
	row("UPOS", run.perWord(run.Tags))
	row("UAS", agreement{run.Heads, run.Words, text.system.Words, text.matched.Words})
	row("LAS", agreement{run.Both, run.Words, text.system.Words, text.matched.Words})
	row("CLAS", text.content)
	if !run.hasMorphology {
		return
	}
	row("XPOS", run.perWord(text.xpos))
	row("UFeats", run.feats())
	row("AllTags", run.perWord(text.allTags))
	row("Lemmas", run.lemmas())
	row("MLAS", text.perContentWord(text.mlas))
	row("BLEX", text.perContentWord(text.blex))
}

func writeRuns(w io.Writer, shown []measure, names []string, runs []total) {
	row := func(name string, value func(measure) float64) {
		fmt.Fprint(w, name)
		for _, m := range shown {
			fmt.Fprintf(w, "\t%.2f", value(m))
		}
		fmt.Fprintln(w)
	}
	fmt.Fprint(w, "\nrun")
	for _, m := range shown {
		fmt.Fprint(w, "\t", m.name)
	}
	fmt.Fprintln(w)
	for i, run := range runs {
		row(names[i], func(m measure) float64 { return m.of(run) })
	}
	if len(runs) == 1 {
		return
	}
	row("mean", func(m measure) float64 {
		mean, _ := meanAndDeviation(m.column(runs))
		return mean
	})
	row("standard deviation", func(m measure) float64 {
		_, deviation := meanAndDeviation(m.column(runs))
		return deviation
	})
}

func writeTests(w io.Writer, tests []test) {
	fmt.Fprintln(w)
	for _, t := range tests {
		fmt.Fprintf(w, "%s of UAS: ", t.name)
		if t.df > 0 {
			fmt.Fprintf(w, "t = %.3f, df = %d, ", t.t, t.df)
		}
		fmt.Fprintf(w, "p = %.4g\n", t.p)
	}
}

func writeBreakdown(w io.Writer, b Breakdown) {
	fmt.Fprintf(w, "\n%s\twords\tUAS\tLAS\tprecision\trecall\tF1\n", b.By)
	for _, c := range b.sorted() {
		s := c.Scores()
		fmt.Fprintf(w, "%s\t%d\t%.2f\t%.2f\t%.2f\t%.2f\t%.2f\n",
			c.Name, c.Words, s.UAS, s.LAS, c.Precision(), c.Recall(), c.F1())
	}
}
