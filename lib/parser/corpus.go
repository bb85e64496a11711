package parser

import (
	"slices"
	"strings"

	"treegraft/internal/linear/feature"
	"treegraft/internal/model"
	"treegraft/internal/syntax/rootpunct"
	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// MaxWords is the longest sentence that can be parsed or trained on.
const MaxWords = 1000

// CheckLength refuses a sentence over MaxWords.
func CheckLength(s *conll.Sentence) error {
	if len(s.Words) <= MaxWords {
		return nil
	}
	return s.Position.Errorf(
		"a sentence of %d words is over the limit of 1,000 for parsing; split it, or use --on-error skip", len(s.Words))
}

// An Example is a training sentence. Its slices are indexed by word ID.
type Example struct {
	Tokens []feature.Token
	Heads  []int
	labels []string
	// headless lists the words whose label is known although their head is not.
	headless []int
}

// teachesLabel reports whether the label of word d is known. Lifting may have marked an unknown label, as in "_↑obj".
func (ex *Example) teachesLabel(d int) bool {
	if ex.Heads[d] == conll.Unknown && !slices.Contains(ex.headless, d) {
		return false
	}
	label := tree.Unmarked(ex.labels[d])
	return label != conll.None && label != conll.Frag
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
		c.tags = map[string]bool{}
		c.labels = map[string]string{}
	}
	n := len(s.Words)
	ex := &Example{
		Tokens: feature.Tokens(make([]feature.Token, 0, n+2), s, model.Version),
		Heads:  s.Heads(make([]int, 0, n+1)),
		labels: s.Labels(make([]string, 0, n+1)),
	}
	ex.headless = rootpunct.Attach(s, ex.Heads, ex.labels)
	for d := 1; d <= n; d++ {
		if tag := s.Words[d-1].Tag(); !c.tags[tag] {
			c.tags[strings.Clone(tag)] = true
		}
		ex.labels[d] = c.shared(ex.labels[d])
		if ex.Heads[d] != conll.Unknown {
			c.arcs++
		}
	}
	c.examples = append(c.examples, ex)
	c.words += n
	c.columns |= columnsOf(s)
}

// shared returns the corpus's own copy of a label.
func (c *Corpus) shared(label string) string {
	own, ok := c.labels[label]
	if !ok {
		own = strings.Clone(label)
		c.labels[own] = own
	}
	return own
}

// prepare leaves one root in each example, and for a projective parser lifts its arcs.
func (c *Corpus) prepare(projective bool, marking tree.Marking) {
	c.reserveRootLabel()
	for _, ex := range c.examples {
		if projective {
			tree.Projectivize(ex.Heads, ex.labels, marking)
		} else {
			tree.OneRoot(ex.Heads)
		}
	}
}

// reserveRootLabel keeps a parser from learning to break CoNLL-U's rule that the label root is for the root
// and for nothing else. Where most roots have that label, it makes unknown the labels that break the rule.
// A source parser's slips leave a few of those in projected trees.
func (c *Corpus) reserveRootLabel() {
	roots, labelledSo := 0, 0
	for _, ex := range c.examples {
		if root := slices.Index(ex.Heads, 0); root > 0 {
			roots++
			if ex.labels[root] == rootLabel {
				labelledSo++
			}
		}
	}
	if 2*labelledSo <= roots {
		return
	}
	for _, ex := range c.examples {
		for d, head := range ex.Heads {
			if (head == 0) != (ex.labels[d] == rootLabel) {
				ex.labels[d] = conll.None
			}
		}
	}
}
