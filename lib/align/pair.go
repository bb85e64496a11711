package align

import (
	"cmp"
	"slices"

	"treegraft/lib/stream"
)

// A Link joins source word S to target word T, both counted from 0.
type Link struct{ S, T int32 }

func (l Link) inverse() Link { return Link{l.T, l.S} }

func bySource(a, b Link) int { return cmp.Or(cmp.Compare(a.S, b.S), cmp.Compare(a.T, b.T)) }
func byTarget(a, b Link) int { return cmp.Or(cmp.Compare(a.T, b.T), cmp.Compare(a.S, b.S)) }

// Sort puts links in source order and removes duplicates.
func Sort(links []Link) []Link {
	slices.SortFunc(links, bySource)
	return slices.Compact(links)
}

// has reports whether links, which are sorted, include l.
func has(links []Link, l Link) bool {
	_, found := slices.BinarySearchFunc(links, l, bySource)
	return found
}

// Invert swaps the two ends of each link.
func Invert(links []Link) {
	for i, l := range links {
		links[i] = l.inverse()
	}
}

// A Pair is the alignment of one sentence pair, source first in both
// directions. An input with one set of links gives it as both.
type Pair struct {
	// Forward gives each target word at most one source word, and Reverse the converse.
	Forward, Reverse []Link
	// Possible are those of Forward that were written i?j or ipj.
	Possible []Link
	// Weights are those of the links that were written i-j:0.93, in source order. Weight looks one up.
	Weights []Weighted
	// Source and Target are the words, where the input has them.
	Source, Target []string
	// Missing marks a pair that GIZA dropped. It has no links.
	Missing bool
	// Number counts pairs from 1.
	Number   int
	Position stream.Position

	raw   raw
	other *Pair // the reverse direction, where that has a file of its own
}

// raw is what Gather leaves for Parse.
type raw struct {
	pending  bool // Parse has not been called yet
	oneWay   bool // the record holds one direction
	twoFiles bool // the other direction is in Pair.other

	isA3           bool
	source, target string // the two lines of an A3 record
}

// Reset empties p and keeps its memory.
func (p *Pair) Reset() {
	*p = Pair{
		Forward:  p.Forward[:0],
		Reverse:  p.Reverse[:0],
		Possible: p.Possible[:0],
		Weights:  p.Weights[:0],
		Source:   p.Source[:0],
		Target:   p.Target[:0],
		other:    p.other,
	}
}

// HasWords reports whether the links came with their sentences.
func (p *Pair) HasWords() bool { return len(p.Source) > 0 || len(p.Target) > 0 }

// Invert makes the source the target and the target the source.
func (p *Pair) Invert() {
	Invert(p.Forward)
	Invert(p.Reverse)
	Invert(p.Possible)
	invertWeighted(p.Weights)
	p.sortWeights()
	p.Forward, p.Reverse = p.Reverse, p.Forward
	p.Source, p.Target = p.Target, p.Source
}

// extent returns how many source and target words the links need: one more than the highest index of each.
func (p *Pair) extent() (sourceWords, targetWords int) {
	for _, links := range [2][]Link{p.Forward, p.Reverse} {
		for _, l := range links {
			sourceWords = max(sourceWords, int(l.S)+1)
			targetWords = max(targetWords, int(l.T)+1)
		}
	}
	return sourceWords, targetWords
}

// usesZero reports whether any link has an index of 0, which links that count from 1 cannot.
func (p *Pair) usesZero() bool {
	atZero := func(l Link) bool { return l.S == 0 || l.T == 0 }
	return slices.ContainsFunc(p.Forward, atZero) || slices.ContainsFunc(p.Reverse, atZero)
}
