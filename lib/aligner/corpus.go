package aligner

import (
	"strings"

	"treegraft/internal/base/spelling"
	"treegraft/internal/model"
	"treegraft/internal/syntax/order"
	"treegraft/lib/conll"
)

// A Corpus gathers sentence pairs, at 4 bytes a word besides their vocabulary.
type Corpus struct {
	// UseTrees, set before the first Add, keeps the source's trees too, at 8 more bytes a source word.
	// Train then learns the target's word order from them. They must have no cycles.
	UseTrees bool

	languages [2]language
	ids       [2]map[spelt]int32
	types     [2][]wordType
	pairs     [][2][]int32 // each word is an index into types

	arcs   [][]arc // for each pair, if UseTrees
	labels classes
}

// spelt is a word as it was written, with its kind.
type spelt struct {
	form string
	kind int32
}

// A wordType is what all occurrences of one spelt word share.
type wordType struct {
	token
	form, tag string
	node      order.Node // with no arc
}

// An arc is a source word's HEAD, and its label as a class of Corpus.labels.
type arc struct{ head, label int32 }

// Len is the number of pairs.
func (c *Corpus) Len() int { return len(c.pairs) }

// Add takes in a pair.
func (c *Corpus) Add(sourceWords, targetWords *conll.Sentence) {
	if c.pairs == nil {
		c.languages = [2]language{newLanguage(), newLanguage()}
		c.ids = [2]map[spelt]int32{{}, {}}
		c.labels = newClasses()
	}
	var pair [2][]int32
	for d, s := range [2]*conll.Sentence{sourceWords, targetWords} {
		if s.Empty() {
			continue
		}
		pair[d] = make([]int32, len(s.Words))
		for i := range s.Words {
			pair[d][i] = c.typeOf(d, &s.Words[i], i == 0)
		}
	}
	c.pairs = append(c.pairs, pair)
	if c.UseTrees {
		arcs := make([]arc, len(pair[source]))
		for i := range arcs {
			w := &sourceWords.Words[i]
			arcs[i] = arc{head: int32(w.Head), label: c.labels.id(w.Label, true)}
		}
		c.arcs = append(c.arcs, arcs)
	}
}

// typeOf returns the index of a word's type on side d, and adds the type if it is new.
func (c *Corpus) typeOf(d int, w *conll.Word, first bool) int32 {
	kind := c.languages[d][kindLevel].id(kindOf(w, first, model.Version), true)
	id, ok := c.ids[d][spelt{w.Form, kind}]
	if ok {
		return id
	}
	t := wordType{
		token: c.languages[d].describe(fold(w.Form, model.Version), true),
		form:  strings.Clone(w.Form),
		tag:   strings.Clone(w.Tag()),
		node:  order.NewNode(w, spelling.Present),
	}
	t.class[kindLevel] = kind
	id = int32(len(c.types[d]))
	c.types[d] = append(c.types[d], t)
	c.ids[d][spelt{t.form, kind}] = id
	return id
}

// Pair gives back the forms and tags of the nth pair, counted from 0, and with UseTrees the source's arcs.
func (c *Corpus) Pair(n int, sourceWords, targetWords *conll.Sentence) {
	for d, s := range [2]*conll.Sentence{sourceWords, targetWords} {
		s.Words = s.Words[:0]
		for _, id := range c.pairs[n][d] {
			w := conll.NewWord(c.types[d][id].form)
			w.CPOS = c.types[d][id].tag
			s.Words = append(s.Words, w)
		}
	}
	if c.UseTrees {
		for i, a := range c.arcs[n] {
			sourceWords.Words[i].Head = int(a.head)
			sourceWords.Words[i].Label = c.labels.names[a.label]
		}
	}
}

// tokens gives those of the nth pair, or none if it cannot be aligned.
func (c *Corpus) tokens(dst *[2][]token, n int) {
	dst[source], dst[target] = dst[source][:0], dst[target][:0]
	a, b := len(c.pairs[n][source]), len(c.pairs[n][target])
	if min(a, b) == 0 || max(a, b) > MaxWords {
		return
	}
	for d, ids := range c.pairs[n] {
		for _, id := range ids {
			dst[d] = append(dst[d], c.types[d][id].token)
		}
	}
}

// appendTree appends the source tree of the nth pair. The corpus must UseTrees.
func (c *Corpus) appendTree(dst []order.Node, n int) []order.Node {
	for i, a := range c.arcs[n] {
		node := c.types[source][c.pairs[n][source][i]].node
		node.SetArc(int(a.head), c.labels.names[a.label])
		dst = append(dst, node)
	}
	return dst
}

// hasArcs reports whether any source word has another as its head.
func (c *Corpus) hasArcs() bool {
	for _, arcs := range c.arcs {
		for _, a := range arcs {
			if a.head > 0 {
				return true
			}
		}
	}
	return false
}
