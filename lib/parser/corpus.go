// Package parser is what the transition and graph parsers share: training
// data, the epochs, labelling, pseudo-projective lifting and given arcs. They supply the attaching.
package parser

import (
	"slices"
	"strings"

	"treegraft/lib/conll"
	"treegraft/lib/internal/feature"
	"treegraft/lib/internal/model"
	"treegraft/lib/tree"
)

// MaxWords is the longest sentence that can be parsed or trained on.
const MaxWords = 1000

// CheckLength refuses a sentence over MaxWords.
func CheckLength(s *conll.Sentence) error {
	if len(s.Words) > MaxWords {
		return s.Position.Errorf("a sentence of %d words is over the limit of 1,000 for parsing; split it, or use --on-error skip", len(s.Words))
	}
	return nil
}

// An Example is a training sentence. Its slices are indexed by word ID.
type Example struct {
	Tokens []feature.Token
	Heads  []int
	labels []string
}

// columns says which optional columns some word fills.
type columns uint8

const (
	hasFine columns = 1 << iota
	hasLemma
	hasFeats
	hasForm
)

func columnsOf(s *conll.Sentence) (c columns) {
	for i := range s.Words {
		w := &s.Words[i]
		for bit, filled := range [...]bool{w.POS != conll.None && w.POS != w.Tag(), w.Lemma != conll.None, w.Feats != conll.None, w.Form != conll.None} {
			if filled {
				c |= 1 << bit
			}
		}
	}
	return c
}

// unusable lists the atoms that templates cannot use with these columns.
func (c columns) unusable() (atoms []string) {
	for bit, names := range [][]string{{"fine"}, {"lemma"}, {"feats", "agree", "agree1"}, {"word", "end", "last"}} {
		if c&(1<<bit) == 0 {
			atoms = append(atoms, names...)
		}
	}
	return atoms
}

// A Corpus gathers training sentences, at about 70 bytes a word.
type Corpus struct {
	examples    []*Example
	words, arcs int
	columns     columns
	tags        map[string]bool
	labels      map[string]string // so that examples share one copy of each, and hold on to no input
}

// HasArcs reports whether s has anything to learn from.
func HasArcs(s *conll.Sentence) bool {
	return !s.Empty() && slices.ContainsFunc(s.Words, func(w conll.Word) bool { return w.Head != conll.Unknown })
}

// Add takes in a copy of s, unless it fails HasArcs or CheckLength.
func (c *Corpus) Add(s *conll.Sentence) {
	if !HasArcs(s) || len(s.Words) > MaxWords {
		return
	}
	if c.tags == nil {
		c.tags, c.labels = map[string]bool{}, map[string]string{}
	}
	n := len(s.Words)
	ex := &Example{Tokens: feature.Tokens(make([]feature.Token, 0, n+2), s, model.Version), Heads: s.Heads(make([]int, 0, n+1)), labels: make([]string, n+1)}
	for i := range s.Words {
		w := &s.Words[i]
		if !c.tags[w.Tag()] {
			c.tags[strings.Clone(w.Tag())] = true
		}
		if _, ok := c.labels[w.Label]; !ok {
			label := strings.Clone(w.Label)
			c.labels[label] = label
		}
		if ex.labels[i+1] = c.labels[w.Label]; w.Head != conll.Unknown {
			c.arcs++
		}
	}
	c.examples, c.words, c.columns = append(c.examples, ex), c.words+n, c.columns|columnsOf(s)
}

// prepare leaves one root in each example, and for a projective parser lifts its arcs.
func (c *Corpus) prepare(projective bool, marking tree.Marking) {
	for _, ex := range c.examples {
		if projective {
			tree.Projectivize(ex.Heads, ex.labels, marking)
		} else {
			tree.OneRoot(ex.Heads)
		}
	}
}
