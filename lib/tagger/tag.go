package tagger

import (
	"slices"

	"treegraft/internal/base/spelling"
	"treegraft/internal/linear/feature"
	"treegraft/internal/linear/weights"
	"treegraft/lib/conll"
)

// A Tagger applies a model on one goroutine.
type Tagger struct {
	// KeepTags keeps the tags that a sentence has, and fills in the rest.
	KeepTags bool
	// KeepListed keeps the tag that a word has only if the model's word list allows the word that tag.
	KeepListed bool

	model  *Model
	tokens []feature.Token
	atoms  feature.Atoms
	keys   []uint32
	scores []float32
}

// NewTagger returns a tagger with its own scratch space.
func (m *Model) NewTagger() *Tagger { return &Tagger{model: m, scores: weights.Row(len(m.tags))} }

// Tag tags s.
func (t *Tagger) Tag(s *conll.Sentence) {
	if s.Empty() {
		return
	}
	t.tokens = tokens(t.tokens, s, spelling.Of(t.model.version))
	for i := range s.Words {
		token := &t.tokens[edge+i]
		token[seenAtom] = t.model.seen[token[wordAtom]]
	}
	t.walk(func(i int) int { return t.tagWord(&s.Words[i]) })
}

// walk calls choose for every word of t.tokens from left to right, with t.keys set to the word's features.
// The tag that choose returns becomes a feature of the words that follow.
func (t *Tagger) walk(choose func(i int) int) {
	var t1, t2, t3 uint32
	for i := range len(t.tokens) - 2*edge {
		for w := range 2*edge + 1 {
			t.atoms.SetWord(w, &t.tokens[i+w])
		}
		t.atoms.SetValues(0, t1, t2, t3)
		t.keys = t.model.templates.Keys(t.keys[:0], &t.atoms)
		chosen := choose(i)
		t1, t2, t3 = feature.Number(chosen), t1, t2
	}
}

// tagWord tags the word whose features are in t.keys, and returns the tag that later words are to see.
func (t *Tagger) tagWord(w *conll.Word) int {
	m := t.model
	m.weights.Rows(t.scores, t.keys)
	var allowed []int16
	if len(m.listed) > 0 {
		allowed = m.listed[listKey(w.Form, spelling.Of(m.version))]
	}
	best := t.best(allowed)

	if t.KeepTags && w.Tag() != conll.None {
		if given := slices.Index(m.tags, w.Tag()); given >= 0 {
			return given
		}
		return best
	}
	if t.KeepListed {
		for _, tag := range allowed {
			if m.tags[tag] == w.Tag() {
				best = int(tag)
			}
		}
	}
	w.SetTag(m.tags[best])
	if w.POS == conll.None && m.bothColumns {
		w.POS = w.CPOS
	}
	return best
}

// best returns the allowed tag with the highest score. If none is given, all are allowed.
func (t *Tagger) best(allowed []int16) int {
	if len(allowed) > 0 {
		best := allowed[0]
		for _, tag := range allowed {
			if t.scores[tag] > t.scores[best] {
				best = tag
			}
		}
		return int(best)
	}
	best := 0
	for tag, score := range t.scores[:len(t.model.tags)] {
		if score > t.scores[best] {
			best = tag
		}
	}
	return best
}
