// Package align reads, writes, symmetrizes and scores word alignments.
package align

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"treegraft/lib/stream"
)

// A Link joins source word S to target word T, both counted from 0.
type Link struct{ S, T int32 }

func bySource(a, b Link) int { return cmp.Or(cmp.Compare(a.S, b.S), cmp.Compare(a.T, b.T)) }
func byTarget(a, b Link) int { return cmp.Or(cmp.Compare(a.T, b.T), cmp.Compare(a.S, b.S)) }

// Sort puts links in source order and removes duplicates.
func Sort(links []Link) []Link {
	slices.SortFunc(links, bySource)
	return slices.Compact(links)
}

// Invert swaps the two ends of each link.
func Invert(links []Link) {
	for i, l := range links {
		links[i] = Link{l.T, l.S}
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
	pending, isA3, oneWay, twoFiles bool
	source, target                  string
}

// Reset empties p and keeps its memory.
func (p *Pair) Reset() {
	*p = Pair{Forward: p.Forward[:0], Reverse: p.Reverse[:0], Possible: p.Possible[:0], Weights: p.Weights[:0], Source: p.Source[:0], Target: p.Target[:0], other: p.other}
}

// HasWords reports whether the links came with their sentences.
func (p *Pair) HasWords() bool { return len(p.Source) > 0 || len(p.Target) > 0 }

// Invert makes the source the target and the target the source.
func (p *Pair) Invert() {
	Invert(p.Forward)
	Invert(p.Reverse)
	Invert(p.Possible)
	for i, w := range p.Weights {
		p.Weights[i].Link = Link{w.T, w.S}
	}
	p.sortWeights()
	p.Forward, p.Reverse = p.Reverse, p.Forward
	p.Source, p.Target = p.Target, p.Source
}

// extent is one more than the highest source and target index, and the lowest index of either kind.
func (p *Pair) extent() (n, m, low int) {
	low = stream.MaxWords
	for _, links := range [2][]Link{p.Forward, p.Reverse} {
		for _, l := range links {
			n, m, low = max(n, int(l.S)+1), max(m, int(l.T)+1), min(low, int(l.S), int(l.T))
		}
	}
	return n, m, low
}

// Check confirms that p belongs to these sentences. It reports cut when p has
// only the start of one, as GIZA leaves long sentences.
func (p *Pair) Check(source, target []string) (cut bool, err error) {
	if p.HasWords() {
		s, t := differ(p.Source, source), differ(p.Target, target)
		switch {
		case s < 0 && t < 0:
			cut = len(p.Source) < len(source) || len(p.Target) < len(target)
		case differ(p.Source, target) < 0 && differ(p.Target, source) < 0:
			return false, p.Position.Fatalf("pair %d: the links' source words are the target sentence; the two A3 files are swapped, so exchange them or give --invert", p.Number)
		case s >= 0:
			return false, p.wordError("source", s, p.Source, source)
		default:
			return false, p.wordError("target", t, p.Target, target)
		}
	}
	return cut, p.checkRange(len(source), len(target))
}

func (p *Pair) wordError(side string, i int, ours, theirs []string) error {
	there := "has ended"
	if i < len(theirs) {
		there = fmt.Sprintf("has %q", theirs[i])
	}
	return p.Position.Errorf("pair %d: %s word %d is %q in the links, where the %s sentence %s; align the same tokenized text that you project",
		p.Number, side, i+1, ours[i], side, there)
}

func (p *Pair) checkRange(sourceWords, targetWords int) error {
	n, m, low := p.extent()
	if n <= sourceWords && m <= targetWords {
		return nil
	}
	var fits []string
	if low > 0 && n-1 <= sourceWords && m-1 <= targetWords {
		fits = append(fits, "--one-based")
	}
	if m <= sourceWords && n <= targetWords {
		fits = append(fits, "--invert")
	}
	advice := "check that the links were made from these sentences"
	if fits != nil {
		advice = "the links would fit with " + strings.Join(fits, " or ")
	}
	all := slices.Concat(p.Forward, p.Reverse)
	bad := all[slices.IndexFunc(all, func(l Link) bool { return int(l.S) >= sourceWords || int(l.T) >= targetWords })]
	return p.Position.Errorf("pair %d: link %d-%d is past the end of sentences with %d and %d words; %s", p.Number, bad.S, bad.T, sourceWords, targetWords, advice)
}

// differ returns the first index at which prefix is not the start of words, or -1.
func differ(prefix, words []string) int {
	for i, w := range prefix {
		if i == len(words) || w != words[i] && !strings.EqualFold(w, words[i]) && plain(w) != plain(words[i]) {
			return i
		}
	}
	return -1
}

var unescape = strings.NewReplacer("&amp;", "&", "&#124;", "|", "&bar;", "|", "&lt;", "<", "&gt;", ">", "&apos;", "'",
	"&quot;", `"`, "&#91;", "[", "&#93;", "]", "&bra;", "[", "&ket;", "]", " ", "_", "ς", "σ", "i\u0307", "i")

// plain undoes what Moses does to a word before aligning it: escaping, and lower-casing by any tool's rules.
func plain(word string) string { return unescape.Replace(strings.ToLower(word)) }
