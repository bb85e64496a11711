package check

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"treegraft/internal/base/spelling"
	"treegraft/internal/base/ud"
	"treegraft/lib/conll"
	"treegraft/lib/parser"
)

const (
	// sampleWords is how many words of a text are enough to tell its language. It also bounds the memory.
	sampleWords = 200_000
	// mostTags bounds the memory for a tag column that holds something else. No tagger takes so many.
	mostTags = 10_000
)

// A corpus is what the judgements need to know of one input.
type corpus struct {
	name string // of the user's file
	role string // the flag that named it, without the dashes

	sentences, words, arcs int
	trees                  int // the sentences with some arc
	labels                 counts
	tags                   counts
	census                 conll.Census
	vocabulary             counts // of the first words
	sampled                int    // how many those are
}

func newCorpus(name, role string) corpus {
	return corpus{name: whole(name).File, role: role, tags: counts{}, labels: counts{}, vocabulary: counts{}}
}

// add counts a sentence that is not empty. It returns the sentence's bare words, or nil once the sample is full.
func (c *corpus) add(s *conll.Sentence) (words []string) {
	c.sentences++
	c.words += len(s.Words)
	c.census.Add(s)
	if parser.HasArcs(s) {
		c.trees++
	}
	for i := range s.Words {
		w := &s.Words[i]
		if w.Head != conll.Unknown {
			c.arcs++
		}
		if w.Head != conll.Unknown && w.Label != conll.None && len(c.labels) < mostTags {
			c.labels.add(ud.Relation(w.Label))
		}
		if w.Tag() != conll.None && len(c.tags) < mostTags {
			c.tags.add(w.Tag())
		}
		if c.sampled < sampleWords {
			words = appendBareWords(words, w.Form)
		}
	}
	for _, word := range words {
		c.vocabulary.add(word)
	}
	c.sampled += len(words)
	return words
}

// appendBareWords appends the runs of letters in a form, in lower case, so that a text gives the same words whether
// or not it is tokenized. In a script without spaces each character counts as a word.
func appendBareWords(dst []string, form string) []string {
	form = spelling.Lower(form)
	isGap := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsMark(r) }
	for run := range strings.FieldsFuncSeq(form, isGap) {
		if strings.ContainsFunc(run, isUnspaced) {
			dst = append(dst, strings.Split(run, "")...)
		} else {
			dst = append(dst, run)
		}
	}
	return dst
}

func isUnspaced(r rune) bool {
	const firstUnspaced = '\u0e00' // Thai
	return r >= firstUnspaced && unicode.In(r,
		unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar)
}

// counts says how often each word or tag came.
type counts map[string]int

// add keeps its own copy of the name, which may be part of a large buffer.
func (c counts) add(name string) { c[strings.Clone(name)]++ }

// once counts each of the names once.
func once(names []string) counts {
	c := counts{}
	for _, name := range names {
		c[name] = 1
	}
	return c
}

func (c counts) addAll(other counts) {
	for name, n := range other {
		c[name] += n
	}
}

func (c counts) total() (total int) {
	for _, n := range c {
		total += n
	}
	return total
}

// commonest returns up to n names, the commonest first.
func (c counts) commonest(n int) []string {
	names := slices.SortedFunc(maps.Keys(c), func(a, b string) int { return cmp.Or(c[b]-c[a], strings.Compare(a, b)) })
	return names[:min(n, len(names))]
}

// shareIn returns the share of c's uses whose name the other has too.
func (c counts) shareIn(other counts) float64 {
	shared := 0
	for name, n := range c {
		if other[name] > 0 {
			shared += n
		}
	}
	return float64(shared) / float64(max(c.total(), 1))
}

// overlap says how alike two texts are, from 0 to 1. Each word counts for the smaller of its shares of the two.
// A few words that two languages have in common thus count for little, even if they are frequent in one.
func overlap(a, b counts) float64 {
	totalA, totalB := a.total(), b.total()
	shared := 0 // in units of 1/(totalA × totalB), so that the order of adding does not matter
	for word, n := range a {
		shared += min(n*totalB, b[word]*totalA)
	}
	return float64(shared) / float64(max(totalA*totalB, 1))
}
