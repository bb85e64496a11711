package parser

import (
	"io"
	"math"

	"treegraft/internal/linear/weights"
	"treegraft/internal/model"
)

// A Model is a trained parser. Any number of Parsers may share it.
type Model struct {
	Attacher Attacher
	// Summary says what a model just trained has learnt from. It is not saved.
	Summary string

	version  int // of the format, which says how the model spells words
	labeller *labeller
	columns  columns
	tags     []string // sorted
	trained  []model.Training
}

// Save writes the model.
func (m *Model) Save(w io.Writer) error {
	return model.WriteVersion(w, m.Attacher.Kind(), m.version, func(e *model.Encoder) {
		e.Describe(m.Describe())
		e.Int(int(m.columns))
		e.Strings(m.tags)
		m.labeller.encode(e)
		m.labeller.templates.Encode(e)
		m.labeller.weights.(*weights.Table).Encode(e)
		m.Attacher.Encode(e)
	})
}

// Load reads a model of the given kind. It serves transition.Load and graph.Load.
func Load(r io.Reader, kind string, decode func(*model.Decoder) Attacher) (*Model, error) {
	m := new(Model)
	err := model.Read(r, kind, func(d *model.Decoder) {
		m.version, m.trained = d.Version(), d.Trained()
		m.columns = columns(d.Int(math.MaxUint8))
		m.tags = d.Strings()
		m.labeller = &labeller{labelSet: decodeLabelSet(d), templates: labelLayout.Decode(d)}
		m.labeller.weights = weights.Decode(d, len(m.labeller.names))
		m.Attacher = decode(d)
	})
	if err != nil {
		return nil, err
	}
	return m, nil
}
