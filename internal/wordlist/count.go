package wordlist

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"treegraft/internal/base/spelling"
	"treegraft/lib/conll"
)

const (
	// A tag is listed if the word has it at least this share as often as its commonest tag.
	// Rarer ones are mostly errors.
	listedShare = 0.2
	// An example is the word with up to this many words on each side.
	exampleReach = 6
	// The best example is a whole sentence of this many words: enough to show the word's use, and quick to read.
	idealExample = 8
)

// A Counter finds the commonest words of a text, with their tags. Its memory grows with the vocabulary.
type Counter struct {
	words map[string]*usage // by key
}

// A usage is what a text shows of one word.
type usage struct {
	count       int
	forms, tags tally
	example     string
	misfit      int // how far the example's sentence is from the ideal length
}

// A tally counts a few names.
type tally []named

type named struct {
	name  string
	count int
}

func (t *tally) add(name string) {
	for i := range *t {
		if (*t)[i].name == name {
			(*t)[i].count++
			return
		}
	}
	*t = append(*t, named{strings.Clone(name), 1})
}

// ranked returns the names from the commonest down, and in the order of their first use where they tie.
func (t tally) ranked() tally {
	return slices.SortedStableFunc(slices.Values(t), func(a, b named) int { return b.count - a.count })
}

// Add counts the words of s. Punctuation is left out, since it needs no speaker.
func (c *Counter) Add(s *conll.Sentence) {
	if c.words == nil {
		c.words = map[string]*usage{}
	}
	misfit := max(len(s.Words)-idealExample, idealExample-len(s.Words))
	for i := range s.Words {
		w := &s.Words[i]
		word := spelling.Lower(w.Form)
		if !strings.ContainsFunc(word, isWordCharacter) {
			continue
		}
		u := c.words[word]
		if u == nil {
			u = new(usage)
			c.words[strings.Clone(word)] = u
		}
		u.count++
		u.forms.add(w.Form)
		if w.Tag() != conll.None {
			u.tags.add(w.Tag())
		}
		if u.example == "" || misfit < u.misfit {
			u.example, u.misfit = example(s, i), misfit
		}
	}
}

func isWordCharacter(r rune) bool {
	return unicode.IsGraphic(r) && !unicode.IsPunct(r) && !unicode.IsSpace(r)
}

// example returns the words around the one at an index.
func example(s *conll.Sentence, at int) string {
	from, to := max(at-exampleReach, 0), min(at+exampleReach+1, len(s.Words))
	var words []string
	if from > 0 {
		words = append(words, "…")
	}
	for _, w := range s.Words[from:to] {
		words = append(words, w.Form)
	}
	if to < len(s.Words) {
		words = append(words, "…")
	}
	return strings.Clone(strings.Join(words, " "))
}

// An Entry is one row of a list.
type Entry struct {
	Word    string   // in its commonest spelling
	Tags    []string // the commonest first
	Example string
	Count   int
}

// Commonest returns up to n words, the commonest first.
func (c *Counter) Commonest(n int) []Entry {
	words := slices.SortedFunc(maps.Keys(c.words), func(a, b string) int {
		return cmp.Or(c.words[b].count-c.words[a].count, strings.Compare(a, b))
	})
	var entries []Entry
	for _, word := range words[:min(n, len(words))] {
		u := c.words[word]
		entry := Entry{Word: u.forms.ranked()[0].name, Example: u.example, Count: u.count}
		tags := u.tags.ranked()
		for _, tag := range tags {
			if float64(tag.count) >= listedShare*float64(tags[0].count) {
				entry.Tags = append(entry.Tags, tag.name)
			}
		}
		entries = append(entries, entry)
	}
	return entries
}

// Append appends the entry as a line of a list.
func (e Entry) Append(dst []byte) []byte {
	dst = append(appendCell(dst, e.Word), '\t')
	dst = append(appendCell(dst, strings.Join(e.Tags, " ")), '\t')
	return append(appendCell(dst, e.Example), '\n')
}
