// Package report gathers the figures of a run, and renders them as a page and as a summary.
// lib/report is its public face, and docs/report.md explains each figure.
package report

import (
	"math/rand/v2"

	"treegraft/internal/base/ud"
	"treegraft/internal/tools/estimate"
	"treegraft/internal/wordlist"
	"treegraft/lib/align"
	"treegraft/lib/conll"
	"treegraft/lib/draw"
	"treegraft/lib/fragment"
	"treegraft/lib/parser"
)

const (
	// leastAttached is the share of its words that a sentence needs for induce to train on it.
	leastAttached = 0.25
	// sampleSentences are parsed. So many give a share to within about a point.
	sampleSentences = 1000
	// The corpus is shown as at most maxParts parts.
	maxParts = 20
	// drawn sentences of each kind are shown, if their length is one that fits a page.
	drawn, shortestDrawn, longestDrawn = 4, 6, 14
)

// A part is some successive pairs. The other counts are of its target words.
type part struct {
	pairs, words, linked, attached int
}

func (p *part) add(other part) {
	p.pairs += other.pairs
	p.words += other.words
	p.linked += other.linked
	p.attached += other.attached
}

// sides counts the dependents of one label, and those of them that stand before their head.
type sides struct{ all, before int }

type wordOrder map[string]sides

func (o wordOrder) add(s *conll.Sentence) {
	for i, w := range s.Words {
		if w.Head <= 0 {
			continue
		}
		count := o[ud.Relation(w.Label)]
		count.all++
		if w.Head > i+1 {
			count.before++
		}
		o[ud.Relation(w.Label)] = count
	}
}

// A Report gathers what is known of one run.
type Report struct {
	// Accuracy is nil without corrections.
	Accuracy *estimate.Accuracy
	// Notes open the summary.
	Notes []string

	total part
	// parts have partSize pairs each, except the last.
	parts    []part
	partSize int
	// These count the pairs that the parser did not learn from.
	empty, unlinked, sparse int
	// knowsTraining is set if sparse comes from the training data, and not only from the projection.
	knowsTraining bool

	sourceOrder, targetOrder wordOrder
	words                    wordlist.Counter
	sample                   fragment.Sample[*conll.Sentence]
	pairs                    fragment.Sample[[]byte]

	// These come from the parser; see parser.go.
	speaksUD bool
	parses   [][]byte
	// Of the sample's projected arcs, the parser gives the same head for reproduced.
	projectedArcs, reproduced int
}

// New returns an empty report, which draws its samples with rng.
func New(rng *rand.Rand) *Report {
	return &Report{
		partSize:    1,
		sourceOrder: wordOrder{},
		targetOrder: wordOrder{},
		sample:      fragment.Sample[*conll.Sentence]{Size: sampleSentences, Rand: rng},
		pairs:       fragment.Sample[[]byte]{Size: drawn, Rand: rng},
	}
}

// Add takes in the next pair: its parsed source, the tagged target with its projected arcs, and links that fit both.
func (r *Report) Add(source, projected *conll.Sentence, links *align.Pair) {
	if source.Empty() || projected.Empty() {
		r.empty++
		r.addPart(part{pairs: 1})
		return
	}
	pair := part{pairs: 1, words: len(projected.Words), linked: linkedWords(links)}
	for _, w := range projected.Words {
		if w.Head != conll.Unknown {
			pair.attached++
		}
	}
	r.addPart(pair)
	switch {
	case pair.linked == 0:
		r.unlinked++
	case float64(pair.attached) < leastAttached*float64(pair.words):
		r.sparse++
	}
	r.sourceOrder.add(source)
	r.AddSentence(projected)
	if fitsPage(projected) && fitsPage(source) && pair.linked > 0 {
		r.pairs.Add(draw.AppendPair(nil, r.total.pairs, "", source, projected, projected, links), 1)
	}
}

// AddSentence takes the place of Add in a run that has projected no trees.
func (r *Report) AddSentence(target *conll.Sentence) {
	r.words.Add(target)
	if !target.Empty() && len(target.Words) <= parser.MaxWords {
		r.sample.Add(target.Clone(), 1)
	}
}

func (r *Report) hasProjection() bool { return r.total.pairs > 0 }

// TrainedOn says how many sentences the parser was trained on. Call it after the last Add.
// All the other pairs that have links were left out for having too few arcs, by whatever rule the run had.
func (r *Report) TrainedOn(sentences int) {
	r.sparse = max(r.total.pairs-r.empty-r.unlinked-sentences, 0)
	r.knowsTraining = true
}

func fitsPage(s *conll.Sentence) bool {
	return len(s.Words) >= shortestDrawn && len(s.Words) <= longestDrawn
}

// linkedWords counts the target words that have a link in both directions.
func linkedWords(links *align.Pair) int {
	forward := map[align.Link]bool{}
	for _, l := range links.Forward {
		forward[l] = true
	}
	linked := map[int32]bool{}
	for _, l := range links.Reverse {
		if forward[l] {
			linked[l.T] = true
		}
	}
	return len(linked)
}

// addPart appends a pair. The corpus's length is not known, so parts are merged in twos whenever there are too many.
func (r *Report) addPart(pair part) {
	if r.total.pairs == maxParts*r.partSize {
		for i := range maxParts / 2 {
			merged := r.parts[2*i]
			merged.add(r.parts[2*i+1])
			r.parts[i] = merged
		}
		r.parts, r.partSize = r.parts[:maxParts/2], 2*r.partSize
	}
	if r.total.pairs%r.partSize == 0 {
		r.parts = append(r.parts, part{})
	}
	r.parts[len(r.parts)-1].add(pair)
	r.total.add(pair)
}
