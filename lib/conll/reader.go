package conll

import (
	"io"

	"treegraft/lib/stream"
)

// Format is the kind of input that a Reader expects.
type Format int

// The formats. Detect tells the other two apart by the start of each file, and refuses
// a file that is plainly neither. Text takes every line as a sentence, whatever it looks like.
const (
	CoNLL Format = iota
	Text
	Detect
)

// A Reader reads sentences. It allocates once a sentence, never for a word.
type Reader struct {
	Format Format
	// IgnoreHeads accepts heads that form no tree, for steps that do not look at them.
	IgnoreHeads bool
	// Warn, if set, hears of text that does not seem tokenized, and of CoNLL-U Plus columns that are left out.
	Warn func(error)

	in       *stream.Reader
	trailer  []byte
	wasEmpty bool // the last sentence gathered was the empty one

	// The state of the current file.
	started bool
	format  Format
	text    TextReader
	plus    *layout // nil unless the file is CoNLL-U Plus
	spoilt  bool    // the rest of a refused sentence is still to come
}

// raw is the lines of a sentence between Gather and Parse, and Parse's scratch space.
type raw struct {
	text        []byte // the lines, with nothing between them
	ends        []int  // where each ends in text; empty once they are parsed
	isText      bool
	ignoreHeads bool

	lent    *[]Word // from spareWords, until Release
	columns []string
	heads   []int
}

// NewReader returns a reader of CoNLL.
func NewReader(in *stream.Reader) *Reader { return &Reader{in: in} }

// Position is that of the last line read.
func (r *Reader) Position() stream.Position { return r.in.Position() }

// Trailer returns, after io.EOF, the comment lines that no sentence followed.
func (r *Reader) Trailer() []byte { return r.trailer }

// DropTrailer forgets those lines, for a run that takes a slice of the input and leaves them to another.
func (r *Reader) DropTrailer() { r.trailer = nil }

// Read reads the next sentence into s, reusing its slices, or returns io.EOF.
// After a stream.Skippable error it goes on with the next sentence.
func (r *Reader) Read(s *Sentence) error {
	if _, err := r.Gather(s); err != nil {
		return err
	}
	return s.Parse()
}

// Gather is the first and smaller half of Read: it finds the lines of the next sentence, and
// returns roughly how many words they hold. The second half is s.Parse, which any goroutine may call.
func (r *Reader) Gather(s *Sentence) (words int, err error) {
	if s.raw == nil {
		s.raw = new(raw)
	}
	s.raw.ignoreHeads = r.IgnoreHeads
	r.wasEmpty = false
	words, err = r.gatherFromFile(s)
	for err == io.EOF && r.in.NextFile() {
		r.started = false
		words, err = r.gatherFromFile(s)
	}
	if err != nil {
		s.raw.ends = s.raw.ends[:0] // there is nothing to parse
	}
	return words, err
}

// gatherFromFile is Gather for the current file alone.
func (r *Reader) gatherFromFile(s *Sentence) (words int, err error) {
	if !r.started {
		if err := r.startFile(); err != nil {
			return 0, err
		}
	}
	s.raw.text, s.raw.ends = s.raw.text[:0], s.raw.ends[:0]
	s.joinedLines = 0
	s.raw.isText = r.format == Text
	if s.raw.isText {
		const bytesPerWord = 5
		err = r.gatherText(s)
		return len(s.raw.text) / bytesPerWord, err
	}
	err = r.gatherCoNLL(s)
	return len(s.raw.ends), err
}

func (r *Reader) startFile() (err error) {
	r.text = TextReader{in: r.in, AnyShape: r.Format == Text, Warn: r.Warn}
	r.plus = nil
	r.format, err = detect(r.in, r.Format)
	r.started = err == nil
	return err
}

// gatherText copies one line to s.raw.
func (r *Reader) gatherText(s *Sentence) error {
	line, err := r.text.lineOfFile()
	s.Position = r.in.Position()
	if err != nil {
		return err
	}
	r.wasEmpty = stream.Blank(line)
	s.raw.text = append(s.raw.text, line...)
	s.raw.ends = append(s.raw.ends, len(line))
	return nil
}

// RestIsEmpty reports whether the last sentence read was empty, and all that are left. It reads on to find out,
// so it is for an input whose parallel inputs have ended: stray blank lines at its end are then no fault.
func (r *Reader) RestIsEmpty() bool {
	const mostEmpty = 1_000_000 // so that an endless input is refused too
	var s Sentence
	for n := 0; r.wasEmpty && n < mostEmpty; n++ {
		if _, err := r.Gather(&s); err != nil {
			return err == io.EOF
		}
	}
	return false
}

func tooManyWords(p stream.Position) error {
	return p.Errorf("the sentence is over the limit of 10,000 words; split it, or use --on-error skip")
}
