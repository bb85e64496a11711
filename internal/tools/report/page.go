package report

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"maps"
	"slices"
	"strings"

	"treegraft/internal/base/shell"
	"treegraft/internal/wordlist"
	"treegraft/lib/draw"
)

//go:embed page.html
var pageText string

var pageTemplate = template.Must(template.New("page").Parse(pageText))

const shownLabels, shownWords = 12, 40

// page is what the template sees. The template escapes all of it but the drawings, which package draw has escaped.
type page struct {
	Summary                        []string
	Pairs, Empty, Unlinked, Sparse int
	SpeaksUD, KnowsTraining        bool
	Accuracy                       [][]string
	Untouched                      []error
	Consistency                    float64
	Words                          []wordlist.Entry
	Along, Order                   template.HTML
	Projections, Parses            template.HTML
	Dir                            string
}

// WritePage writes the report as a web page. The commands that it suggests name dir as the run's folder.
func (r *Report) WritePage(w io.Writer, dir string) error {
	along := draw.AppendChart(nil, "Along the corpus", [2]string{"% linked", "% attached"}, r.along())
	series := [2]string{"% before the head: target", "source"}
	if !r.hasProjection() {
		series = [2]string{"% before the head", "after it"}
	}
	order := draw.AppendChart(nil, "Word order", series, r.order())
	p := page{
		Summary:       r.Summary(),
		Pairs:         r.total.pairs,
		Empty:         r.empty,
		Unlinked:      r.unlinked,
		Sparse:        r.sparse,
		Accuracy:      r.accuracyTable(),
		SpeaksUD:      r.speaksUD,
		KnowsTraining: r.knowsTraining,
		Consistency:   r.consistency(),
		Words:         r.words.Commonest(shownWords),
		Along:         template.HTML(along),
		Order:         template.HTML(order),
		Projections:   template.HTML(bytes.Join(r.pairs.Items(), nil)),
		Parses:        template.HTML(bytes.Join(r.parses, nil)),
		Dir:           shell.Path(dir),
	}
	if r.Accuracy != nil {
		p.Untouched = r.Accuracy.Untouched
	}
	return draw.Page(w, "Your induced parser", func() error { return pageTemplate.Execute(w, p) })
}

func percent(some, all int) float64 { return 100 * float64(some) / float64(max(all, 1)) }

func (r *Report) consistency() float64 { return percent(r.reproduced, r.projectedArcs) }

func (r *Report) along() (bars []draw.Bar) {
	for i, p := range r.parts {
		first := i*r.partSize + 1
		bars = append(bars, draw.Bar{
			Name:   fmt.Sprintf("pairs %d to %d", first, first+p.pairs-1),
			Words:  p.words,
			Values: [2]float64{percent(p.linked, p.words), percent(p.attached, p.words)},
		})
	}
	return bars
}

// order has a bar for each of the commonest labels that the source, if there is one, has too.
func (r *Report) order() (bars []draw.Bar) {
	labels := slices.SortedFunc(maps.Keys(r.targetOrder), func(a, b string) int {
		return cmp.Or(r.targetOrder[b].all-r.targetOrder[a].all, cmp.Compare(a, b))
	})
	for _, label := range labels {
		target, source := r.targetOrder[label], r.sourceOrder[label]
		if len(bars) < shownLabels && label != "punct" && (source.all > 0 || !r.hasProjection()) {
			values := [2]float64{percent(target.before, target.all), percent(source.before, source.all)}
			if !r.hasProjection() {
				values[1] = 100 - values[0]
			}
			bars = append(bars, draw.Bar{Name: label, Words: target.all, Values: values})
		}
	}
	return bars
}

// Summary is the report in a few lines.
func (r *Report) Summary() []string {
	lines := slices.Clone(r.Notes)
	if r.hasProjection() {
		lines = append(lines,
			fmt.Sprintf("%.0f%% of the target's words are linked, and %.0f%% attached",
				percent(r.total.linked, r.total.words), percent(r.total.attached, r.total.words)),
			fmt.Sprintf("%d of %d pairs are left out: %d empty, %d with no links, %d with few arcs",
				r.empty+r.unlinked+r.sparse, r.total.pairs, r.empty, r.unlinked, r.sparse))
	}
	var before, after []string
	for _, bar := range r.order() {
		const usually = 75 // percent
		if bar.Values[0] >= usually {
			before = append(before, bar.Name)
		} else if bar.Values[0] <= 100-usually {
			after = append(after, bar.Name)
		}
	}
	list := func(labels []string) string { return cmp.Or(strings.Join(labels, " "), "none") }
	lines = append(lines, fmt.Sprintf("usually before their head: %s; usually after: %s", list(before), list(after)))
	return append(lines, r.accuracyLines()...)
}
