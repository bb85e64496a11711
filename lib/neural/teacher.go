package neural

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"treegraft/internal/model"
	"treegraft/internal/nn/encoded"
	"treegraft/internal/nn/encoder"
)

// EncoderOptions say where a pretrained encoder is, and where its vectors are kept.
type EncoderOptions struct {
	// Name is a folder, or a name on the Hugging Face Hub, which is downloaded unless it is in the Hub's cache.
	// In loading a model, "" means the name that it was trained with, or any folder in which
	// this user has opened its encoder before. Those folders are noted under os.UserCacheDir.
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
	if inFolder(source) {
		if err := encoded.NoteFolder(e.Hash(), e.Name()); err != nil && o.Log != nil {
			o.Log(fmt.Sprintf("cannot note where the encoder is: %v; later commands may need --encoder DIR", err))
		}
	}
	return source, nil
}

func inFolder(source *encoded.Source) bool { return filepath.IsAbs(source.Name()) }

// A teacher is what a model has of its encoder. It holds no copy: only enough to find it, and to know it again.
type teacher struct {
	// name is that on the Hub or, if inFolder, the last part of the folder's path.
	name, hash     string
	inFolder       bool
	layers, pooled int
	statistics     *encoded.Statistics
	// languages is the number of files that the teacher was first trained on. It is 0 once it has been adapted to one.
	languages int

	// source is not saved.
	source *encoded.Source
}

func newTeacher(e *Encoder) *teacher {
	s := e.source
	t := &teacher{name: s.Name(), hash: s.Hash(), inFolder: inFolder(s), layers: s.Layers(), pooled: s.Pooled(), source: s}
	if t.inFolder {
		t.name = filepath.Base(t.name)
	}
	return t
}

// IsTeacher reports whether the model reads its words through an encoder.
func (m *Model) IsTeacher() bool { return m.teacher != nil }

// open finds the encoder of a model that was loaded.
func (t *teacher) open(o EncoderOptions) (err error) {
	if o.Name != "" {
		err = t.openAt(o.Name, o)
		if errors.Is(err, encoder.ErrDifferent) {
			return fmt.Errorf("%w; give --encoder a copy of %s as it was then", err, t.name)
		}
		return err
	}
	for _, name := range t.places() {
		err = t.openAt(name, o)
		if !errors.Is(err, encoder.ErrDifferent) && !errors.Is(err, encoder.ErrMissing) {
			return err
		}
	}
	if err == nil {
		err = fmt.Errorf("%w that the model was trained with, in a folder called %s", encoder.ErrMissing, t.name)
	}
	return fmt.Errorf("%w; say where it is with --encoder DIR", err)
}

// places lists the names under which the encoder may be found. A folder's name is never sent to the Hub.
func (t *teacher) places() []string {
	if !t.inFolder {
		return []string{t.name}
	}
	folders := encoded.NotedFolders(t.hash)
	if here, err := filepath.Abs(t.name); err == nil && !slices.Contains(folders, here) {
		if info, err := os.Stat(here); err == nil && info.IsDir() {
			folders = append(folders, here)
		}
	}
	return folders
}

func (t *teacher) openAt(name string, o EncoderOptions) error {
	o.Name = name
	source, err := o.open(encoder.Options{Hash: t.hash, Layers: t.layers, Pooled: t.pooled})
	if err != nil {
		return err
	}
	if source.Width() != len(t.statistics.Mean) {
		return errors.Join(errors.New("the model does not fit its encoder, so it is corrupt; copy it again"), source.Close())
	}
	t.source = source
	return nil
}

func (t *teacher) encode(e *model.Encoder) {
	e.Bytes([]byte(t.name))
	e.Bytes([]byte(t.hash))
	e.Bool(t.inFolder)
	e.Int(t.layers)
	e.Int(t.pooled)
	e.Int(t.languages)
	t.statistics.Encode(e)
}

func decodeTeacher(d *model.Decoder) *teacher {
	const maxLayers, maxLanguages = 1 << 10, 1 << 30
	t := &teacher{name: string(d.Bytes()), hash: string(d.Bytes()), inFolder: d.Bool()}
	t.layers = d.Int(maxLayers)
	t.pooled = d.Int(t.layers)
	t.languages = d.Int(maxLanguages)
	t.statistics = encoded.DecodeStatistics(d)
	d.Require(t.name != "" && t.hash != "" && t.pooled > 0)
	return t
}
