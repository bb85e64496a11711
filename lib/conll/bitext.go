package conll

import (
	"cmp"
	"io"

	"treegraft/internal/formats/bitext"
	"treegraft/lib/stream"
)

// Header says whether the first row of a table names its columns.
type Header int

// The choices. GuessHeader judges by what the row holds.
const (
	GuessHeader = Header(bitext.GuessHeader)
	HasHeader   = Header(bitext.HasHeader)
	NoHeader    = Header(bitext.NoHeader)
)

// A BitextReader reads sentence pairs from files that hold both languages. It tells three formats apart by content:
// lines of "source ||| target", tables (TSV or CSV), and TMX. Set its fields before the first read.
type BitextReader struct {
	// Columns are a table's source and target column, counted from 1.
	// Left at zero, they are the two columns that hold no IDs, scores or codes.
	Columns [2]int
	// Languages are the source and target language, as TMX or a table's header names them. "en" also matches "en-GB".
	// Left empty, they are the two that the file has.
	Languages [2]string
	// Header applies to tables.
	Header Header
	// Warn, if set, hears of a setting with no effect, of a doubtful guess, and from Read of text that is not tokenized.
	Warn func(error)
	// Chosen, if set, hears which columns or languages the reader has taken, in a few words.
	Chosen func(string)

	pairs  *bitext.Reader
	checks [2]tokenCheck
	forms  []string
}

// NewBitextReader returns a reader of in.
func NewBitextReader(in *stream.Reader) *BitextReader {
	return &BitextReader{pairs: bitext.NewReader(in)}
}

// Position is that of the last pair read.
func (r *BitextReader) Position() stream.Position { return r.pairs.Position() }

// Read reads the next pair as words, or returns io.EOF. A blank line is a pair of empty sentences.
func (r *BitextReader) Read(source, target *Sentence) error {
	left, right, err := r.ReadRaw()
	pos := r.Position()
	for i, side := range [2]string{left, right} {
		if check := &r.checks[i]; err == io.EOF {
			check.finish(r.Warn)
		} else if check.wants(r.Warn) {
			check.add(side, pos, r.Warn)
		}
	}
	if err != nil {
		return err
	}
	source.Position, target.Position = pos, pos
	return cmp.Or(source.setText(&r.forms, left), target.setText(&r.forms, right))
}

// ReadRaw reads the next pair as it is written, or returns io.EOF. Neither side has a line break in it or
// spaces around it. After a stream.Skippable error, which stands for one pair, the reader goes on with the next.
func (r *BitextReader) ReadRaw() (source, target string, err error) {
	r.pairs.Options = bitext.Options{
		Columns: r.Columns, Languages: r.Languages, Header: bitext.Header(r.Header), Warn: r.Warn, Chosen: r.Chosen,
	}
	return r.pairs.Read()
}
