package tagger

import (
	"io"
	"maps"
	"slices"

	"treegraft/internal/linear/feature"
	"treegraft/internal/linear/weights"
	"treegraft/internal/model"
)

const (
	kind    = "ftag"
	maxTags = 2000
	// firstVersion is the model format that knows words as they were written, and has no word list.
	firstVersion = 1
)

// A Model is a trained tagger. Any number of Taggers may share it.
type Model struct {
	version int
	trained []model.Training
	tags    []string
	// bothColumns is set if the training data had no POSTAG of its own, so the tag goes there too.
	bothColumns bool
	seen        map[uint32]uint32 // from a word's atom to the atom for its tags
	listed      listedWords
	templates   *feature.Templates
	weights     weights.Scorer
}

// Describe says what the model is, and what it was trained on.
func (m *Model) Describe() model.Description {
	about := model.Description{
		Method:  "averaged perceptron",
		Needs:   []string{"words"},
		Gives:   []string{"tags"},
		Tags:    m.tags,
		Trained: m.trained,
	}
	if len(m.listed) > 0 {
		about.Method += ", with a word list"
	}
	return about
}

// Save writes the model.
func (m *Model) Save(w io.Writer) error {
	return model.WriteVersion(w, kind, m.version, func(e *model.Encoder) {
		e.Describe(m.Describe())
		e.Strings(m.tags)
		e.Bool(m.bothColumns)
		e.Int(len(m.seen))
		for _, word := range slices.Sorted(maps.Keys(m.seen)) {
			e.Uint32(word)
			e.Uint32(m.seen[word])
		}
		m.templates.Encode(e)
		m.weights.(*weights.Table).Encode(e)
		if m.version != firstVersion {
			m.listed.encode(e)
		}
	})
}

// Load reads a model.
func Load(r io.Reader) (*Model, error) {
	m := new(Model)
	if err := model.Read(r, kind, m.decode); err != nil {
		return nil, err
	}
	return m, nil
}

func (m *Model) decode(d *model.Decoder) {
	m.version, m.trained = d.Version(), d.Trained()
	m.tags = d.Strings()
	if !d.Require(len(m.tags) > 0 && len(m.tags) <= maxTags) {
		return
	}
	m.bothColumns = d.Bool()
	const entrySize = 8 // two atoms
	words := d.Count(entrySize)
	m.seen = make(map[uint32]uint32, words)
	for range words {
		word := d.Uint32()
		m.seen[word] = d.Uint32()
	}
	m.templates = layout.Decode(d)
	m.weights = weights.Decode(d, len(m.tags))
	if m.version != firstVersion {
		m.listed = decodeListedWords(d, len(m.tags))
	}
}
