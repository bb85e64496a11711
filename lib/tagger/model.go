// Package tagger is a part-of-speech tagger that learns from full or partial tags.
package tagger

import (
	"io"
	"maps"
	"slices"

	"treegraft/lib/conll"
	"treegraft/lib/internal/feature"
	"treegraft/lib/internal/model"
	"treegraft/lib/internal/weights"
)

const (
	kind    = "ftag"
	maxTags = 2000
)

// A Model is a trained tagger. Any number of Taggers may share it.
type Model struct {
	tags []string
	// bothColumns is set if the training data had no POSTAG of its own, so the tag goes there too.
	bothColumns bool
	seen        map[uint32]uint32 // from a word's atom to the atom for its tags
	templates   *feature.Templates
	weights     weights.Scorer
}

// Save writes the model.
func (m *Model) Save(w io.Writer) error {
	return model.Write(w, kind, func(e *model.Encoder) {
		e.Strings(m.tags)
		e.Bool(m.bothColumns)
		e.Int(len(m.seen))
		for _, word := range slices.Sorted(maps.Keys(m.seen)) {
			e.Uint32(word)
			e.Uint32(m.seen[word])
		}
		m.templates.Encode(e)
		m.weights.(*weights.Table).Encode(e)
	})
}

// Load reads a model.
func Load(r io.Reader) (*Model, error) {
	m := new(Model)
	err := model.Read(r, kind, func(d *model.Decoder) {
		m.tags, m.bothColumns = d.Strings(), d.Bool()
		n := d.Count(8)
		m.seen = make(map[uint32]uint32, n)
		for range n {
			word := d.Uint32()
			m.seen[word] = d.Uint32()
		}
		m.templates, m.weights = layout.Decode(d), weights.Decode(d, len(m.tags))
		d.Require(len(m.tags) > 0)
	})
	if err != nil {
		return nil, err
	}
	return m, nil
}

// A Tagger applies a model on one goroutine.
type Tagger struct {
	// KeepTags keeps the tags that a sentence has, and fills in the rest.
	KeepTags bool

	model  *Model
	tokens []feature.Token
	atoms  feature.Atoms
	keys   []uint32
	scores []float32
}

// NewTagger returns a tagger with its own scratch space.
func (m *Model) NewTagger() *Tagger { return &Tagger{model: m, scores: weights.Row(len(m.tags))} }

// each calls choose for every word from left to right, with t.keys set to its features, and takes the tag chosen.
func (t *Tagger) each(tokens []feature.Token, choose func(i int) int) {
	var t1, t2, t3 uint32
	for i := range len(tokens) - 2*edge {
		for w := range 2*edge + 1 {
			t.atoms.SetWord(w, &tokens[i+w])
		}
		t.atoms.SetValues(0, t1, t2, t3)
		t.keys = t.model.templates.Keys(t.keys[:0], &t.atoms)
		t1, t2, t3 = feature.Number(choose(i)), t1, t2
	}
}

func (t *Tagger) best() int {
	best := 0
	for id, score := range t.scores[:len(t.model.tags)] {
		if score > t.scores[best] {
			best = id
		}
	}
	return best
}

// Tag tags s.
func (t *Tagger) Tag(s *conll.Sentence) {
	if s.Empty() {
		return
	}
	t.tokens = tokens(t.tokens, s)
	for i := range s.Words {
		t.tokens[edge+i][seenAtom] = t.model.seen[t.tokens[edge+i][wordAtom]]
	}
	t.each(t.tokens, func(i int) int {
		w := &s.Words[i]
		t.model.weights.Rows(t.scores, t.keys)
		id := t.best()
		if t.KeepTags && w.Tag() != conll.None {
			if given := slices.Index(t.model.tags, w.Tag()); given >= 0 {
				return given
			}
			return id
		}
		// A POSTAG that only repeated the old tag would now contradict the new one.
		if t.model.bothColumns && w.POS == conll.None || w.POS == w.CPOS && w.POS != conll.None {
			w.POS = t.model.tags[id]
		}
		w.CPOS = t.model.tags[id]
		return id
	})
}
