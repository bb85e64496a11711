package report

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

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
	Accuracy                       [][]string
	Consistency                    float64
	Words                          []wordlist.Entry
	Along, Order                   template.HTML
	Projections, Parses            template.HTML
	Dir                            string
}

// WritePage writes the report as a web page. The commands that it suggests name dir as the run's folder.
func (r *Report) WritePage(w io.Writer, dir string) error {
	along := draw.AppendChart(nil, "Along the corpus", [2]string{"% linked", "% attached"}, r.along())
	order := draw.AppendChart(nil, "Word order", [2]string{"% before the head: target", "source"}, r.order())
	p := page{
		Summary:     r.Summary(),
		Pairs:       r.total.pairs,
		Empty:       r.empty,
		Unlinked:    r.unlinked,
		Sparse:      r.sparse,
		Accuracy:    r.accuracyRows(),
		Consistency: r.consistency(),
		Words:       r.words.Commonest(shownWords),
		Along:       template.HTML(along),
		Order:       template.HTML(order),
		Projections: template.HTML(bytes.Join(r.pairs.Items(), nil)),
		Parses:      template.HTML(bytes.Join(r.parses, nil)),
		Dir:         shellWord(dir),
	}
	return draw.Page(w, "Your induced parser", func() error { return pageTemplate.Execute(w, p) })
}

var plainWord = regexp.MustCompile(`^[A-Za-z0-9_./][A-Za-z0-9_./-]*$`)

// shellWord quotes a folder's name, so that a command pasted from the page takes it as a name and nothing more.
func shellWord(name string) string {
	if strings.HasPrefix(name, "-") {
		name = "./" + name
	}
	if plainWord.MatchString(name) {
		return name
	}
	return "'" + strings.ReplaceAll(name, "'", `'\''`) + "'"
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

// order has a bar for each of the commonest labels that the source has too.
func (r *Report) order() (bars []draw.Bar) {
	labels := slices.SortedFunc(maps.Keys(r.targetOrder), func(a, b string) int {
		return cmp.Or(r.targetOrder[b].all-r.targetOrder[a].all, cmp.Compare(a, b))
	})
	for _, label := range labels {
		target, source := r.targetOrder[label], r.sourceOrder[label]
		if len(bars) < shownLabels && label != "punct" && source.all > 0 {
			values := [2]float64{percent(target.before, target.all), percent(source.before, source.all)}
			bars = append(bars, draw.Bar{Name: label, Words: target.all, Values: values})
		}
	}
	return bars
}

func (t *tally) String() string {
	share, margin := t.share()
	if math.IsNaN(share) {
		return "not given"
	}
	return fmt.Sprintf("%.0f ± %.0f", share, margin)
}

func (r *Report) accuracyRows() [][]string {
	if r.accuracy == nil || r.accuracy.sentences < folds {
		return nil
	}
	row := func(name string, s *scores) []string {
		return []string{name, s.heads.String(), s.labels.String(), s.tags.String()}
	}
	return [][]string{row("From the translations alone", &r.accuracy.before), row("With your corrections", &r.accuracy.after)}
}

// Summary is the report in a few lines.
func (r *Report) Summary() []string {
	lines := []string{
		fmt.Sprintf("%.0f%% of the target's words are linked, and %.0f%% attached",
			percent(r.total.linked, r.total.words), percent(r.total.attached, r.total.words)),
		fmt.Sprintf("%d of %d pairs are left out: %d empty, %d with no links, %d with few arcs",
			r.empty+r.unlinked+r.sparse, r.total.pairs, r.empty, r.unlinked, r.sparse),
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
	switch a := r.accuracy; {
	case a == nil:
		const line = "the parser reproduces %.0f%% of the projected arcs; only corrected sentences can measure its accuracy"
		return append(lines, fmt.Sprintf(line, r.consistency()))
	case a.sentences < folds:
		return append(lines, fmt.Sprintf("too few corrected sentences to estimate accuracy; it takes %d", folds))
	default:
		return append(lines, fmt.Sprintf("cross-validated on %d corrected sentences: UAS %v, LAS %v (without them: %v, %v)",
			a.sentences, &a.after.heads, &a.after.labels, &a.before.heads, &a.before.labels))
	}
}
