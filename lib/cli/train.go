package cli

import (
	"bytes"
	"errors"
	"io"
	"sync"

	"treegraft/lib/conll"
	"treegraft/lib/fragment"
	"treegraft/lib/parser"
	"treegraft/lib/stream"
	"treegraft/lib/tree"
)

// Training is the flags of every train verb.
type Training struct {
	Files        []string `arg:"" optional:"" help:"CoNLL files (default: standard input)."`
	Model        string   `short:"m" output:"" required:"" placeholder:"MODEL" help:"The model to write."`
	Epochs       *int     `placeholder:"N" help:"Passes over the data."`
	MaxSentences *int     `placeholder:"N" help:"Train on a random sample of this many sentences, holding no more in memory."`
}

// Validate refuses counts below 1.
func (t *Training) Validate() error {
	if t.Epochs != nil && *t.Epochs < 1 || t.MaxSentences != nil && *t.MaxSentences < 1 {
		return errors.New("--epochs and --max-sentences must be at least 1")
	}
	return nil
}

// EpochsOrZero is --epochs, or 0 for the tool's default.
func (t *Training) EpochsOrZero() int {
	if t.Epochs == nil {
		return 0
	}
	return *t.Epochs
}

// Read gives add the sentences that pass check, or a sample of them. Check may return a Drop.
//
// It refuses a corpus that is well-formed but can teach nothing: one without
// words or, unless the reader ignores heads, one whose heads are only fillers.
func (t *Training) Read(e *Env, in *conll.Reader, check func(*conll.Sentence) error, add func(*conll.Sentence)) error {
	census, err := t.read(e, in, check, add)
	if err != nil {
		return err
	}
	return aboutFile(in, census.CheckWords())
}

// aboutFile names the input in an error that concerns all of it.
func aboutFile(in *conll.Reader, err error) error {
	if err == nil {
		return nil
	}
	return stream.Position{File: in.Position().File}.Fatalf("%w", err)
}

// read is Read, except that it leaves the caller to judge a corpus without words.
func (t *Training) read(
	e *Env, in *conll.Reader, check func(*conll.Sentence) error, add func(*conll.Sentence),
) (*conll.Census, error) {
	census := new(conll.Census)
	// The sample holds sentences as text, which takes a sixth of the memory of a Sentence.
	sampling := t.MaxSentences != nil
	sample := fragment.Sample[[]byte]{Rand: e.Rand(0)}
	if sampling {
		sample.Size = *t.MaxSentences
	}
	filter := Sentences(in)
	filter.Worker = func() func([]byte, *conll.Sentence, int) ([]byte, error) {
		return func(dst []byte, s *conll.Sentence, _ int) ([]byte, error) {
			if sampling {
				dst = s.Append(dst)
			}
			return dst, check(s)
		}
	}
	filter.Keep = func(s *conll.Sentence, text []byte) error {
		census.Add(s)
		if !sampling {
			add(s)
			return nil
		}
		for range sample.Add(bytes.Clone(text), 1) {
			e.Dropped("not sampled")
		}
		return nil
	}
	if err := filter.Run(e, Range{}, nil); err != nil {
		return nil, err
	}
	if err := census.CheckTrees(); err != nil && !in.IgnoreHeads {
		return nil, aboutFile(in, err)
	}
	return census, replay(sample.Items(), add)
}

// replay gives add the sentences that were kept as text.
func replay(texts [][]byte, add func(*conll.Sentence)) error {
	var anyBytes stream.Encoding
	if err := anyBytes.UnmarshalText([]byte("bytes")); err != nil {
		return err
	}
	kept := conll.NewReader(stream.NewReader("sample", bytes.NewReader(bytes.Join(texts, nil)), anyBytes))
	kept.IgnoreHeads = true
	var s conll.Sentence
	for {
		err := kept.Read(&s)
		if err == io.EOF {
			return nil
		}
		if err != nil {
			return err
		}
		add(&s)
	}
}

// Train is the parsers' train verb.
type Train struct {
	Training
	Dev          string       `placeholder:"FILE" help:"Score these trees after each epoch, and keep the best epoch."`
	Delexicalize bool         `help:"Use no forms or lemmas."`
	Marking      tree.Marking `default:"head" aliases:"projectivize" placeholder:"baseline|head|path|head+path" help:"How labels record the lifting of non-projective arcs (default: head)."`
}

// Train reads the trees, trains and writes the model.
func (t *Train) Train(e *Env, method parser.Method) error {
	in, err := e.OpenSentences(conll.CoNLL, t.Files...)
	if err != nil {
		return err
	}
	options := parser.Options{
		Epochs:       t.EpochsOrZero(),
		Seed:         e.Seed,
		Jobs:         e.Jobs,
		Delexicalize: t.Delexicalize,
		Marking:      t.Marking,
		Log:          e.Logf,
	}
	waitForDev, err := e.ReadDev(t.Dev)
	if err != nil {
		return err
	}
	out, err := e.CreateModel(t.Model)
	if err != nil {
		return err
	}
	var corpus parser.Corpus
	check := func(s *conll.Sentence) error {
		if !parser.HasArcs(s) {
			return Drop("with no known arc")
		}
		return parser.CheckLength(s)
	}
	census, err := t.read(e, in, check, corpus.Add)
	if err != nil {
		return err
	}
	// These parsers can learn from tags alone, and convscheme --delexicalize writes such files on purpose.
	if census.CheckWords() != nil && !t.Delexicalize {
		e.Warn(aboutFile(in, errors.New("the sentences have no words: FORM is _ throughout, "+
			"so the parser learns from the tags alone; give --delexicalize if that is meant")))
	}
	options.Dev, err = waitForDev()
	if err != nil {
		return err
	}
	m, err := parser.Train(&corpus, method, options)
	if err != nil {
		return aboutFile(in, err)
	}
	e.Notef("%s", m.Summary)
	return m.Save(out)
}

// ReadDev starts to read the trees of --dev, and returns a function that waits for them. With no name there are none.
// Call it before reading the training data, and wait after: one process may be writing both.
func (e *Env) ReadDev(name string) (wait func() ([]*conll.Sentence, error), err error) {
	if name == "" {
		return func() ([]*conll.Sentence, error) { return nil, nil }, nil
	}
	in, err := e.OpenSentences(conll.CoNLL, name)
	if err != nil {
		return nil, err
	}
	wait = sync.OnceValues(func() ([]*conll.Sentence, error) { return readDev(e, in) })
	go wait() // the second caller waits for this one, and gets its results
	return wait, nil
}

func readDev(e *Env, in *conll.Reader) (dev []*conll.Sentence, err error) {
	var census conll.Census
	for {
		s := new(conll.Sentence)
		err := in.Read(s)
		if err == nil {
			err = parser.CheckLength(s)
		}
		switch {
		case err == nil:
			dev = append(dev, s)
			census.Add(s)
		case e.Skips(err):
			e.Warn(err)
		case err == io.EOF && len(dev) == 0:
			return nil, in.Position().Fatalf("there is nothing to score; give --dev some trees")
		case err == io.EOF:
			return dev, aboutFile(in, census.CheckTrees())
		default:
			return nil, err
		}
	}
}
