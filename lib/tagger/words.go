package tagger

import (
	"maps"
	"slices"
	"strings"

	"treegraft/internal/base/spelling"
	"treegraft/internal/linear/feature"
	"treegraft/internal/model"
	"treegraft/internal/wordlist"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// A WordCounter makes a list of a text's commonest words, for a speaker to correct in a spreadsheet.
type WordCounter struct{ counter wordlist.Counter }

// Add counts the words of s, but not its punctuation.
func (c *WordCounter) Add(s *conll.Sentence) { c.counter.Add(s) }

// Lines returns a line for each of the n commonest words: the word, its usual tags and an example, with tabs between.
func (c *WordCounter) Lines(n int) (lines [][]byte) {
	for _, entry := range c.counter.Commonest(n) {
		lines = append(lines, entry.Append(nil))
	}
	return lines
}

// ReadWords reads a list of words and the only tags that they may have, as a spreadsheet saves it.
// Call it after the last Add: the list may use the sentences' tags, and all the universal ones if most of those are.
func (c *Corpus) ReadWords(in *stream.Reader) (warnings []error, err error) {
	list, err := wordlist.Read(in, c.tags)
	if err != nil {
		return nil, err
	}
	c.listed = listedWords{}
	for _, word := range list.Words() {
		key := listKey(word, spelling.Present)
		for _, tag := range list.Allowed(word) {
			c.listed[key] = append(c.listed[key], c.number(tag))
		}
	}
	warnings = list.Warnings
	whole := stream.Position{File: in.Position().File}
	if len(c.examples) > 0 && !c.hasListedWord() {
		const advice = "check its language, and that the words are in its first column"
		warnings = append(warnings, whole.Errorf("no listed word is in the training data; %s", advice))
	}
	if contradicted := list.Contradictions(c.usages(list)); len(contradicted) > 0 {
		warnings = append(warnings, whole.Errorf("the list overrules the usual tag of some very common words: %s; "+
			"if that is not meant, add the missing tags, or take out a name that is spelt like a common word",
			strings.Join(contradicted, ", ")))
	}
	return warnings, nil
}

// usages counts the tags that the sentences give to each listed word, and all their tagged words.
func (c *Corpus) usages(list *wordlist.List) (usages []wordlist.Usage, tagged int) {
	tagsOf := map[uint32]map[string]int{}
	for _, word := range list.Words() {
		tags := map[string]int{}
		tagsOf[listKey(word, spelling.Present)] = tags
		usages = append(usages, wordlist.Usage{Word: word, Tags: tags})
	}
	for _, ex := range c.examples {
		for i, tag := range ex.tags {
			if tags := tagsOf[ex.keys[i]]; tags != nil && tag != unknown && int(tag) < len(c.tags) {
				tags[c.tags[tag]]++
			}
		}
	}
	_, tagged = c.size()
	return usages, tagged
}

func (c *Corpus) hasListedWord() bool {
	for _, ex := range c.examples {
		for _, key := range ex.keys {
			if c.listed[key] != nil {
				return true
			}
		}
	}
	return false
}

// listedWords gives the tags that a word list allows, by listKey.
type listedWords map[uint32][]int16

// listKey is the same for a word in any spelling and letter case. Unlike the word's atom, it tells digits apart.
func listKey(form string, rules spelling.Rules) uint32 {
	if rules == spelling.Version2 {
		form = strings.ReplaceAll(form, "ς", "σ") // its word lists have one sigma, though its other words have two
	}
	var room [64]rune
	return feature.HashRunes(rules.AppendLower(room[:0], rules.Normal(form)))
}

// correct returns the examples with each listed word given its one allowed tag, or else rid of a forbidden one.
func (l listedWords) correct(examples []example) []example {
	if len(l) == 0 {
		return examples
	}
	examples = slices.Clone(examples)
	for e := range examples {
		tags := slices.Clone(examples[e].tags)
		for i, key := range examples[e].keys {
			switch allowed := l[key]; {
			case len(allowed) == 1:
				tags[i] = allowed[0]
			case len(allowed) > 1 && !slices.Contains(allowed, tags[i]):
				tags[i] = unknown
			}
		}
		examples[e].tags = tags
	}
	return examples
}

func (l listedWords) encode(e *model.Encoder) {
	e.Int(len(l))
	for _, key := range slices.Sorted(maps.Keys(l)) {
		e.Uint32(key)
		e.Int(len(l[key]))
		for _, tag := range l[key] {
			e.Int(int(tag))
		}
	}
}

func decodeListedWords(d *model.Decoder, tags int) listedWords {
	const leastSize = 6 // a key, a count and one tag
	l := listedWords{}
	for range d.Count(leastSize) {
		key := d.Uint32()
		for range d.Count(1) {
			l[key] = append(l[key], int16(d.Int(tags-1)))
		}
		if !d.Require(len(l[key]) > 0) {
			break
		}
	}
	return l
}
