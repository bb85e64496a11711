// Package aligner learns word alignments from sentence pairs.
package aligner

import (
	"strings"

	"treegraft/lib/align"
	"treegraft/lib/conll"
)

// MaxWords is the longest sentence that can be aligned.
const MaxWords = 1000

// CheckLength refuses a pair with a sentence over MaxWords.
func CheckLength(sourceWords, targetWords *conll.Sentence) error {
	for _, s := range [2]*conll.Sentence{sourceWords, targetWords} {
		if len(s.Words) > MaxWords {
			return s.Position.Errorf("a sentence of %d words is over the limit of 1,000 for aligning; split it, or use --on-error skip", len(s.Words))
		}
	}
	return nil
}

func alignable(a, b *conll.Sentence) bool {
	return !a.Empty() && !b.Empty() && max(len(a.Words), len(b.Words)) <= MaxWords
}

// A Model is a trained aligner. Any number of Aligners may share it.
type Model struct {
	languages [2]language
	size      [2]float32   // words in the corpus
	leanings  [2][]leaning // by word
	pairs     [levels]pairCounts
	jumps     [2][jumpSpan]float32
}

// An Aligner applies a model on one goroutine.
type Aligner struct {
	sheet
	known [2]map[string]token
}

// NewAligner returns an aligner with its own scratch space.
func (m *Model) NewAligner() *Aligner {
	return &Aligner{sheet: sheet{Model: m}, known: [2]map[string]token{{}, {}}}
}

// threshold is what the mean of the two directions' probabilities must pass for a link.
const threshold = 0.5

// cacheSize bounds the tokens that an Aligner remembers.
const cacheSize = 30000

// Align sets the links of p in both directions. A pair that fails CheckLength gets none.
func (a *Aligner) Align(p *align.Pair, sourceWords, targetWords *conll.Sentence) {
	p.Forward, p.Reverse = p.Forward[:0], p.Reverse[:0]
	if !alignable(sourceWords, targetWords) {
		return
	}
	for d, s := range [2]*conll.Sentence{sourceWords, targetWords} {
		a.words[d] = a.words[d][:0]
		for i := range s.Words {
			a.words[d] = append(a.words[d], a.token(d, &s.Words[i], i == 0))
		}
	}
	a.lookUp(levels, nil)
	a.hmm(source)
	a.hmm(target)
	p.Forward, p.Reverse = a.decode(p.Forward, target), a.decode(p.Reverse, source)
	align.Invert(p.Reverse)
}

func (a *Aligner) token(d int, w *conll.Word, first bool) token {
	t, ok := a.known[d][w.Form]
	if !ok {
		if t = a.languages[d].describe(lower(w.Form), false); len(a.known[d]) < cacheSize {
			a.known[d][strings.Clone(w.Form)] = t
		}
	}
	t.class[kindLevel] = a.languages[d][kindLevel].id(kindOf(w, first), false)
	return t
}

// decode gives each word of side d, as T, its likeliest link by both directions' probabilities.
func (sh *sheet) decode(dst []align.Link, d int) []align.Link {
	for j := range sh.words[d] {
		best, top := -1, float32(threshold)
		for i := range sh.words[1-d] {
			if p := (sh.odds[d][j*sh.stride[d]+1+i] + sh.odds[1-d][i*sh.stride[1-d]+1+j]) / 2; p > top {
				best, top = i, p
			}
		}
		if best >= 0 {
			dst = append(dst, align.Link{S: int32(best), T: int32(j)})
		}
	}
	return sh.addLeaners(dst, d)
}
