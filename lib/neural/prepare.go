package neural

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"treegraft/internal/nn/network"
)

// maxAtoms keeps a model under about 20 MB, however large the corpus. The commonest atoms are kept.
const maxAtoms = 100_000

// commonest lists the keys from the highest count down, in an order that does not depend on the map's.
func commonest(counts map[atom]int) []atom {
	return slices.SortedFunc(maps.Keys(counts), func(a, b atom) int {
		return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b))
	})
}

// takeForms adds the corpus's atoms to the model, and fills in each entry's Form.
//
// An atom seen once is left out. Rare words then look in training as new ones will later, and
// the network learns what to do with them. A model that is fine-tuned has learnt that, and takes every new form.
// A teacher has no atoms for forms: they would let it learn the words of its training languages by heart.
func (m *Model) takeForms(c *Corpus, fineTuning bool) {
	if !m.HasVocabulary() {
		return
	}
	word := wordAtoms{version: m.spelling}
	counts, forms := map[atom]int{}, map[atom]int{}
	for _, e := range c.entries {
		word.set(e.spelling)
		forms[word.spelt[0]] += e.count
		for _, a := range word.spelt {
			counts[a] += e.count
		}
	}
	added := 0
	for _, a := range commonest(counts) {
		isForm := forms[a] > 0
		if added < maxAtoms && (counts[a] > 1 || fineTuning && isForm) {
			m.vocabulary.add(a)
			added++
		}
	}
	classOf := classes(commonest(forms))
	for _, e := range c.entries {
		word.set(e.spelling)
		own := forms[word.spelt[0]]
		e.Atoms, e.Shared = m.atomsOf(&word, func(a atom) bool { return counts[a]-own > 1 })
		if !fineTuning {
			e.Rarity = 1 / float32(1+own)
		}
		e.Vector = c.vectors.byAtom[word.vector]
		e.Class = classOf(&word)
	}
}

// atomsOf returns the rows of a word's atoms, with the shared ones first, and how many those are.
func (m *Model) atomsOf(word *wordAtoms, isShared func(atom) bool) (rows []int32, shared int) {
	var own []int32
	for _, a := range word.spelt {
		if isShared(a) {
			rows = m.vocabulary.find(rows, a)
		} else {
			own = m.vocabulary.find(own, a)
		}
	}
	return slices.Concat(rows, m.vocabulary.find(own, word.vector)), len(rows)
}

// classes gives each of the commonest forms a class of its own, and shares the rest among the other words by their endings.
func classes(forms []atom) func(*wordAtoms) int32 {
	const own = network.Classes / 2
	ranks := map[atom]int32{}
	for rank, form := range forms[:min(own, len(forms))] {
		ranks[form] = int32(rank)
	}
	return func(w *wordAtoms) int32 {
		if rank, common := ranks[w.spelt[0]]; common {
			return rank
		}
		const prime = 251 // just under the classes that are left; it mixes all the bits of the hash
		return own + int32(w.ending%prime)
	}
}

// takeNames adds the corpus's tags and labels to the model, and gives the words the model's numbers for them.
func (m *Model) takeNames(c *Corpus) error {
	renumbered := func(from, to *names) map[int16]int16 {
		numbers := map[int16]int16{network.Unknown: network.Unknown}
		for i, name := range from.list {
			numbers[int16(i)] = to.number(name)
		}
		return numbers
	}
	tags, labels := renumbered(&c.tags, &m.tags), renumbered(&c.labels, &m.labels)
	if len(m.tags.list) > maxNames || len(m.labels.list) > maxNames {
		return fmt.Errorf("there are over %d different tags or labels; check that the columns hold what they should", maxNames)
	}
	m.places = append(m.places, make([]place, len(m.labels.list)-len(m.places))...)
	for _, x := range c.examples.List {
		x.Tag = tags[x.Tag]
	}
	for _, s := range c.trees {
		for i := range s {
			w := &s[i]
			w.Tag, w.Label = tags[w.Tag], labels[w.Label]
			if a := w.Alternatives; a != nil {
				renumber(a.Tags, tags)
				renumber(a.Labels, labels)
			}
			if w.Label != network.Unknown {
				m.places[w.Label] |= placeOf(int(w.Head))
			}
			if m.usesTags && w.Tag != network.Unknown {
				w.Hint = m.vocabulary.add(atomOfTag(m.tags.list[w.Tag]))
			}
		}
	}
	return nil
}

// takeMorphology adds the corpus's lemmas and features to the model. It follows takeNames.
// Without forms they could only be guessed, so a delexicalized model learns none.
func (m *Model) takeMorphology(c *Corpus) {
	if m.delexicalized {
		return
	}
	m.morphology.Take(c.examples.List, len(m.tags.list))
	for _, x := range c.examples.List {
		if e := c.bySpelling[x.Form]; x.Lemma != "" && e.Rules[0] == nil {
			e.Rules = m.morphology.Rivals(x.Form)
		}
	}
}

// respell makes the vectors' keys anew, for a model that has an older spelling.
func (v *vectors) respell(version int) {
	word := wordAtoms{version: version}
	respelt := vectors{byAtom: map[atom][]float32{}, width: v.width, nameless: v.nameless}
	for i, old := range v.order {
		word.set(v.words[i])
		if respelt.byAtom[word.vector] == nil {
			respelt.byAtom[word.vector] = v.byAtom[old]
			respelt.order, respelt.words = append(respelt.order, word.vector), append(respelt.words, v.words[i])
		}
	}
	*v = respelt
}
