// Package morphology turns lemmas and features into choices for fnet's network, and its scores back into columns.
//
// A lemma is a rule that edits the form, so what is learnt carries over to new words (edit.go, rules.go). Features
// are one choice for each feature (features.go). A list of the forms seen in training (list.go) comes before
// both, so that what a speaker gave a word stays with it (guess.go).
package morphology

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"treegraft/internal/model"
	"treegraft/internal/nn/network"
)

// A Model is what the network's outputs for lemmas and features mean, with the word lists. The zero value knows none.
type Model struct {
	rules    rules
	features features
	// lemmaList and featureList are replaced when they change, so copies of a model may share them.
	lemmaList, featureList wordList
	// lemmas follows lemmaList.
	lemmas lemmaSet
}

// HasLemmas reports whether any lemma has been learnt.
func (m *Model) HasLemmas() bool { return m.rules.count() > 0 }

// HasFeatures reports whether any feature has been learnt.
func (m *Model) HasFeatures() bool { return len(m.features.values) > 0 }

// Outputs returns the Features and Rules of the network's shape.
func (m *Model) Outputs() (features []int16, rules int) { return m.features.featureOf, m.rules.count() }

// Clone returns a copy that can learn apart.
func (m *Model) Clone() Model {
	c := *m
	c.rules, c.features = m.rules.clone(), m.features.clone()
	return c
}

// Lists reports whether training gave a form a lemma or features.
func (m *Model) Lists(form string) bool {
	key := listKey(form)
	return m.lemmaList[key] != nil || m.featureList[key] != nil
}

// ForgetWords drops what holds only for the languages that were learnt: the lemmas, and the word lists.
func (m *Model) ForgetWords() { *m = Model{features: m.features} }

// Take adds what the examples have, and fills in their Morphology. Their tags are numbered below tags.
func (m *Model) Take(examples []*Example, tags int) {
	m.rules.take(examples)
	m.features.take(examples, tags)
	m.lemmaList = m.lemmaList.with(examples, func(x *Example) entry { return entry{x.Tag, x.Lemma, x.Form} })
	m.lemmas = m.lemmaList.lemmas()
	m.featureList = m.featureList.with(examples, func(x *Example) entry { return entry{tag: x.Tag, text: x.Feats} })
	for _, x := range examples {
		x.Values, x.HasFeatures = m.features.parse(nil, x.Feats), x.Feats != ""
		x.Rules = noRightRuleKnown
		if w, ok := newWord(x.Form); ok && x.Lemma != "" {
			x.Rules = m.rules.right(w, x.Lemma)
		}
	}
}

// Rivals returns the rules that compete for a form's lemma.
func (m *Model) Rivals(form string) (rivals [network.LemmaChoices][]int32) {
	if w, ok := newWord(form); ok {
		rivals = m.rules.rivals(w, nil)
	}
	return rivals
}

// Encode writes the model. Tags is the number of tags that fnet's model has.
func (m *Model) Encode(e *model.Encoder, tags int) {
	m.rules.encode(e)
	m.features.encode(e, tags)
	m.lemmaList.encode(e)
	m.featureList.encode(e)
}

// Decode reads what Encode wrote.
func (m *Model) Decode(d *model.Decoder, tags int) {
	m.rules.decode(d)
	m.features.decode(d, tags)
	m.lemmaList = decodeList(d, tags)
	m.lemmas = m.lemmaList.lemmas()
	m.featureList = decodeList(d, tags)
}

// isColumn reports whether text from a model can be written into a column without breaking the line.
func isColumn(text string) bool { return !strings.ContainsAny(text, "\t\n") }

// isText is isColumn for what must be UTF-8 too.
func isText(text string) bool { return isColumn(text) && utf8.ValidString(text) }

// A tally counts things, and remembers the order in which they first came. The zero value is empty.
type tally[T comparable] struct {
	counts map[T]int
	order  []T
}

func (t *tally[T]) add(thing T, count int) {
	if t.counts == nil {
		t.counts = map[T]int{}
	}
	if t.counts[thing] == 0 {
		t.order = append(t.order, thing)
	}
	t.counts[thing] += count
}

// commonest returns up to n things, from the highest count down.
func (t *tally[T]) commonest(n int) []T {
	slices.SortStableFunc(t.order, func(a, b T) int { return cmp.Compare(t.counts[b], t.counts[a]) })
	return t.order[:min(n, len(t.order))]
}
