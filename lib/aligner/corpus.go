package aligner

import (
	"strings"

	"treegraft/lib/conll"
)

// A Corpus gathers sentence pairs, at 4 bytes a word besides their vocabulary.
type Corpus struct {
	languages [2]language
	ids       [2]map[spelt]int32
	types     [2][]wordType
	pairs     [][2][]int32
}

// spelt is a word as it was written, with its kind.
type spelt struct {
	form string
	kind int32
}

type wordType struct {
	token
	form, tag string
}

// Len is the number of pairs.
func (c *Corpus) Len() int { return len(c.pairs) }

// Add takes in a pair.
func (c *Corpus) Add(sourceWords, targetWords *conll.Sentence) {
	if c.pairs == nil {
		c.languages, c.ids = [2]language{newLanguage(), newLanguage()}, [2]map[spelt]int32{{}, {}}
	}
	var pair [2][]int32
	for d, s := range [2]*conll.Sentence{sourceWords, targetWords} {
		if s.Empty() {
			continue
		}
		pair[d] = make([]int32, len(s.Words))
		for i := range s.Words {
			w := &s.Words[i]
			key := spelt{w.Form, c.languages[d][kindLevel].id(kindOf(w, i == 0), true)}
			id, ok := c.ids[d][key]
			if !ok {
				key.form = strings.Clone(w.Form)
				t := wordType{c.languages[d].describe(lower(w.Form), true), key.form, strings.Clone(w.Tag())}
				t.class[kindLevel] = key.kind
				id, c.types[d] = int32(len(c.types[d])), append(c.types[d], t)
				c.ids[d][key] = id
			}
			pair[d][i] = id
		}
	}
	c.pairs = append(c.pairs, pair)
}

// Pair gives back the forms and tags of the nth pair, counted from 0.
func (c *Corpus) Pair(n int, sourceWords, targetWords *conll.Sentence) {
	for d, s := range [2]*conll.Sentence{sourceWords, targetWords} {
		s.Words = s.Words[:0]
		for _, id := range c.pairs[n][d] {
			w := conll.NewWord(c.types[d][id].form)
			w.CPOS = c.types[d][id].tag
			s.Words = append(s.Words, w)
		}
	}
}

// tokens gives those of the nth pair, or none if it cannot be aligned.
func (c *Corpus) tokens(dst *[2][]token, n int) {
	a, b := len(c.pairs[n][source]), len(c.pairs[n][target])
	for d, ids := range c.pairs[n] {
		if dst[d] = dst[d][:0]; min(a, b) > 0 && max(a, b) <= MaxWords {
			for _, id := range ids {
				dst[d] = append(dst[d], c.types[d][id].token)
			}
		}
	}
}
