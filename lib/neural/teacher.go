package neural

import (
	"errors"
	"fmt"
	"path/filepath"

	"treegraft/internal/model"
	"treegraft/internal/nn/encoded"
	"treegraft/internal/nn/encoder"
)

// EncoderOptions say where a pretrained encoder is, and where its vectors are kept.
type EncoderOptions struct {
	// Name is a folder, or a name on the Hugging Face Hub, which is downloaded unless it is in the Hub's cache.
	// In loading a model, "" means the place from which it was trained.
	Name string
	// Cache, if set, is a folder that keeps the vectors of every sentence that is read, for this and later runs.
	Cache string
	// Jobs is the number of cores that load the encoder; 0 means all.
	Jobs int
	// Log and Progress, if set, hear of downloads. Progress counts bytes, and a total of -1 is unknown.
	Log      func(message string)
	Progress func(file string, done, total int64)
}

// An Encoder is a pretrained transformer, BERT or XLM-RoBERTa, through which a model can read its words.
// Such a model is a teacher: trained on some languages, it can parse the others that the encoder has read.
type Encoder struct {
	source *encoded.Source
}

// OpenEncoder finds an encoder and loads it.
func OpenEncoder(o EncoderOptions) (*Encoder, error) {
	source, err := o.open(encoder.Options{})
	if err != nil {
		return nil, err
	}
	return &Encoder{source}, nil
}

func (o EncoderOptions) open(wanted encoder.Options) (*encoded.Source, error) {
	wanted.Jobs, wanted.Log, wanted.Progress = o.Jobs, o.Log, o.Progress
	e, err := encoder.Open(o.Name, wanted)
	if err != nil {
		return nil, err
	}
	source, err := encoded.NewSource(e, o.Cache)
	if err != nil {
		return nil, errors.Join(err, e.Close())
	}
	return source, nil
}

// A teacher is what a model has of its encoder. It holds no copy: only enough to find it, and to know it again.
type teacher struct {
	name, hash     string
	layers, pooled int
	statistics     *encoded.Statistics
	// languages is the number of files that the teacher was first trained on. It is 0 once it has been adapted to one.
	languages int

	// source is not saved.
	source *encoded.Source
}

func newTeacher(e *Encoder) *teacher {
	s := e.source
	return &teacher{name: s.Name(), hash: s.Hash(), layers: s.Layers(), pooled: s.Pooled(), source: s}
}

// IsTeacher reports whether the model reads its words through an encoder.
func (m *Model) IsTeacher() bool { return m.teacher != nil }

// open finds the encoder of a model that was loaded.
func (t *teacher) open(o EncoderOptions) error {
	moved := o.Name != ""
	if !moved {
		o.Name = t.name
	}
	source, err := o.open(encoder.Options{Hash: t.hash, Layers: t.layers, Pooled: t.pooled})
	switch {
	case moved && errors.Is(err, encoder.ErrDifferent):
		return fmt.Errorf("%w; give --encoder a copy of %s as it was then", err, t.name)
	case !moved && (errors.Is(err, encoder.ErrDifferent) || errors.Is(err, encoder.ErrMissing)):
		return fmt.Errorf("%w; if the model's encoder is elsewhere, say where with --encoder DIR", err)
	case err != nil:
		return err
	case source.Width() != len(t.statistics.Mean):
		return errors.Join(errors.New("the model does not fit its encoder, so it is corrupt; copy it again"), source.Close())
	}
	t.source = source
	// A name on the Hub serves on any machine, so only a folder is replaced by the place where it was found.
	if filepath.IsAbs(t.name) {
		t.name = source.Name()
	}
	return nil
}

func (t *teacher) encode(e *model.Encoder) {
	e.Bytes([]byte(t.name))
	e.Bytes([]byte(t.hash))
	e.Int(t.layers)
	e.Int(t.pooled)
	e.Int(t.languages)
	t.statistics.Encode(e)
}

func decodeTeacher(d *model.Decoder) *teacher {
	const maxLayers, maxLanguages = 1 << 10, 1 << 30
	t := &teacher{name: string(d.Bytes()), hash: string(d.Bytes())}
	t.layers = d.Int(maxLayers)
	t.pooled = d.Int(t.layers)
	t.languages = d.Int(maxLanguages)
	t.statistics = encoded.DecodeStatistics(d)
	d.Require(t.name != "" && t.hash != "" && t.pooled > 0)
	return t
}
