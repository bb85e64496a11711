package aligner

import (
	"strings"

	"treegraft/internal/base/spelling"
	"treegraft/internal/model"
	"treegraft/internal/syntax/order"
	"treegraft/lib/align"
	"treegraft/lib/conll"
)

// MaxWords is the longest sentence that can be aligned.
const MaxWords = 1000

// CheckLength refuses a pair with a sentence over MaxWords.
func CheckLength(sourceWords, targetWords *conll.Sentence) error {
	for _, s := range [2]*conll.Sentence{sourceWords, targetWords} {
		if len(s.Words) > MaxWords {
			return s.Position.Errorf(
				"a sentence of %d words is over the limit of 1,000 for aligning; split it, or use --on-error skip",
				len(s.Words))
		}
	}
	return nil
}

func alignable(a, b *conll.Sentence) bool {
	return !a.Empty() && !b.Empty() && max(len(a.Words), len(b.Words)) <= MaxWords
}

// A Model is a trained aligner. Any number of Aligners may share it.
type Model struct {
	version   int // of the format that it was loaded from, or 0
	languages [2]language
	size      [2]float32   // words in the corpus
	leanings  [2][]leaning // by word
	pairs     [levels]pairCounts
	jumps     [2]jumpTable
	judge     judge
	fits      []Fit   // of the training pairs
	syntax    *syntax // nil unless it learnt from source trees
	trained   []model.Training
}

// UsesTrees reports whether the model learnt from source trees, and so expects them.
func (m *Model) UsesTrees() bool { return m.syntax != nil }

// An Aligner applies a model on one goroutine.
type Aligner struct {
	sheet
	known [2]map[string]token // by form
	fit   Fit
}

// NewAligner returns an aligner with its own scratch space.
func (m *Model) NewAligner() *Aligner {
	return &Aligner{sheet: sheet{Model: m}, known: [2]map[string]token{{}, {}}}
}

// threshold is what a link's probability must pass for the link to be made.
const threshold = 0.5

// cacheSize bounds the tokens that an Aligner remembers.
const cacheSize = 30000

// Align sets the links of p in both directions. A pair that fails CheckLength gets none.
// If the model UsesTrees, the source's heads must have no cycle.
func (a *Aligner) Align(p *align.Pair, sourceWords, targetWords *conll.Sentence) {
	p.Forward, p.Reverse = p.Forward[:0], p.Reverse[:0]
	a.words[source], a.words[target] = a.words[source][:0], a.words[target][:0]
	a.fit = Fit{}
	if !alignable(sourceWords, targetWords) {
		return
	}
	for d, s := range [2]*conll.Sentence{sourceWords, targetWords} {
		for i := range s.Words {
			a.words[d] = append(a.words[d], a.token(d, &s.Words[i], i == 0))
		}
	}
	if a.UsesTrees() {
		a.tree = order.AppendTree(a.tree[:0], sourceWords, spelling.Of(a.version))
	}
	a.lookUp(levels, nil)
	a.fit = a.judgePair()
	a.weighPlaces()
	p.Forward = a.decode(p.Forward, target)
	p.Reverse = a.decode(p.Reverse, source)
	align.Invert(p.Reverse)
}

// AppendProbabilities appends every link of the pair last aligned whose probability is at least least, in source
// order. A link's probability is the mean of what the two directions give it.
func (a *Aligner) AppendProbabilities(dst []align.Weighted, least float32) []align.Weighted {
	for i := range a.words[source] {
		for j := range a.words[target] {
			p := a.probability(source, i, j)
			if p >= least {
				dst = append(dst, align.Weighted{Link: align.Link{S: int32(i), T: int32(j)}, Weight: p})
			}
		}
	}
	return dst
}

// Reorder puts a source-language tree in the target's word order. It does nothing unless the model UsesTrees.
// If any word moves, the sentence loses its ranges, empty nodes, DEPS, SpaceAfter and "# text".
func (a *Aligner) Reorder(s *conll.Sentence) {
	if !a.UsesTrees() {
		return
	}
	a.tree = order.AppendTree(a.tree[:0], s, spelling.Of(a.version))
	order.Apply(s, a.targetOrder())
}

func (a *Aligner) token(d int, w *conll.Word, first bool) token {
	t, ok := a.known[d][w.Form]
	if !ok {
		t = a.languages[d].describe(fold(w.Form, a.version), false)
		if len(a.known[d]) < cacheSize {
			a.known[d][strings.Clone(w.Form)] = t
		}
	}
	t.class[kindLevel] = a.languages[d][kindLevel].id(kindOf(w, first, a.version), false)
	return t
}

// probability is the two directions' mean for the link between word i of side d and word j of the other side.
func (sh *sheet) probability(d, i, j int) float32 {
	return (sh.row(d, i)[1+j] + sh.row(1-d, j)[1+i]) / 2
}

// decode gives each word of side d, as T, its likeliest link.
func (sh *sheet) decode(dst []align.Link, d int) []align.Link {
	for i := range sh.words[d] {
		best, top := -1, float32(threshold)
		for j := range sh.words[1-d] {
			p := sh.probability(d, i, j)
			if p > top {
				best, top = j, p
			}
		}
		if best >= 0 {
			dst = append(dst, align.Link{S: int32(best), T: int32(i)})
		}
	}
	return sh.addLeaners(dst, d)
}
