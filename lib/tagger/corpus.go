package tagger

import (
	"slices"
	"strings"

	"treegraft/internal/base/spelling"
	"treegraft/internal/linear/feature"
	"treegraft/lib/conll"
)

// unknown is the number of the tag "_".
const unknown = -1

// A Corpus gathers training sentences.
type Corpus struct {
	examples []example
	tags     []string       // by number
	ids      map[string]int // the numbers of the tags
	ownFine  bool           // some POSTAG is more than a copy of CPOSTAG
	listed   listedWords
}

// An example is a training sentence.
type example struct {
	tokens []feature.Token // with an edge at each end
	tags   []int16
	keys   []uint32 // by which a word list knows the words
}

// HasTags reports whether s has anything to learn from.
func HasTags(s *conll.Sentence) bool {
	return slices.ContainsFunc(s.Words, func(w conll.Word) bool { return w.Tag() != conll.None })
}

// Add takes in a copy of s. The tag "_" is unknown.
func (c *Corpus) Add(s *conll.Sentence) {
	n := len(s.Words)
	ex := example{
		tokens: tokens(make([]feature.Token, 0, n+2*edge), s, spelling.Present),
		tags:   make([]int16, n),
		keys:   make([]uint32, n),
	}
	for i := range s.Words {
		w := &s.Words[i]
		ex.tags[i] = c.number(w.Tag())
		ex.keys[i] = listKey(w.Form, spelling.Present)
		if w.HasFineTag() {
			c.ownFine = true
		}
	}
	c.examples = append(c.examples, ex)
}

// number returns the number of a tag, which may be new. It stops counting one past the limit, which Train refuses.
func (c *Corpus) number(tag string) int16 {
	if c.ids == nil {
		c.ids = map[string]int{conll.None: unknown}
	}
	id, known := c.ids[tag]
	if !known && len(c.tags) <= maxTags {
		tag = strings.Clone(tag) // or it would keep its whole sentence in memory
		id = len(c.tags)
		c.tags = append(c.tags, tag)
		c.ids[tag] = id
	}
	return int16(id)
}

// size returns the number of words, and how many of them have a tag.
func (c *Corpus) size() (words, tagged int) {
	for _, ex := range c.examples {
		words += len(ex.tags)
		for _, tag := range ex.tags {
			if tag != unknown {
				tagged++
			}
		}
	}
	return words, tagged
}
