package morphology

import (
	"maps"
	"slices"

	"treegraft/internal/base/spelling"
	"treegraft/internal/model"
	"treegraft/internal/nn/network"
)

// maxNewEntries is the most that one training adds to a list. The commonest are kept.
const maxNewEntries = 100_000

// An entry is what one column has held for a form with a tag.
type entry struct {
	tag  int16
	text string
	// form is as it was written, for a lemma. It is empty for features, which do not follow a word's case.
	form string
}

// A wordList has the lemmas, or the features, that training gave each form, from the commonest down.
// Its keys are in lower case. Its slices are never changed, so copies of a list may share them.
type wordList map[string][]entry

func listKey(form string) string { return spelling.Lower(form) }

// with returns a list that has the examples' entries, where entryOf gives one a text. They replace all that the
// list had for their forms: whoever fine-tunes a model knows better than what it learnt before.
func (l wordList) with(examples []*Example, entryOf func(*Example) entry) wordList {
	type keyed struct {
		key string
		entry
	}
	var entries tally[keyed]
	for _, x := range examples {
		if e := entryOf(x); e.text != "" {
			entries.add(keyed{listKey(x.Form), e}, x.Count)
		}
	}
	fresh := wordList{}
	for _, e := range entries.commonest(maxNewEntries) {
		fresh[e.key] = append(fresh[e.key], e.entry)
	}
	merged := wordList{}
	maps.Copy(merged, l)
	maps.Copy(merged, fresh)
	return merged
}

// suits reports whether an entry was made for a word of this tag, or of none.
func (e entry) suits(tag int16) bool { return e.tag == tag || e.tag == network.Unknown }

// A lemmaSet has the lemmas of a list, in lower case and with their tags.
type lemmaSet map[entry]bool

func (l wordList) lemmas() lemmaSet {
	set := lemmaSet{}
	for _, entries := range l {
		for _, e := range entries {
			set[entry{tag: e.tag, text: listKey(e.text)}] = true
		}
	}
	return set
}

// has reports whether a word of this tag, or of none, has had the lemma.
func (s lemmaSet) has(lemma string, tag int16) bool {
	key := listKey(lemma)
	return s[entry{tag: tag, text: key}] || s[entry{tag: network.Unknown, text: key}]
}

// encode writes each different text once, and then the forms in order.
func (l wordList) encode(e *model.Encoder) {
	keys := slices.Sorted(maps.Keys(l))
	var texts []string
	numbers := map[string]int{}
	for _, key := range keys {
		for _, entry := range l[key] {
			for _, text := range []string{entry.text, entry.form} {
				if _, known := numbers[text]; !known {
					numbers[text], texts = len(texts), append(texts, text)
				}
			}
		}
	}
	e.Strings(texts)
	e.Strings(keys)
	for _, key := range keys {
		e.Int(len(l[key]))
		for _, entry := range l[key] {
			e.Int(int(entry.tag) - network.Unknown)
			e.Int(numbers[entry.text])
			e.Int(numbers[entry.form])
		}
	}
}

func decodeList(d *model.Decoder, tags int) wordList {
	texts, keys := d.Strings(), d.Strings()
	for _, text := range texts {
		d.Require(isColumn(text))
	}
	if !d.Require(len(texts) > 0 || len(keys) == 0) {
		return nil
	}
	l := make(wordList, len(keys))
	for _, key := range keys {
		const leastBytes = 3
		entries := make([]entry, d.Count(leastBytes))
		for i := range entries {
			entries[i].tag = int16(d.Int(tags) + network.Unknown)
			entries[i].text = texts[d.Int(len(texts)-1)]
			entries[i].form = texts[d.Int(len(texts)-1)]
			d.Require(entries[i].text != "")
		}
		l[key] = entries
	}
	return l
}
