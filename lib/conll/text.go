package conll

import (
	"bytes"
	"io"

	"treegraft/internal/formats/shape"
	"treegraft/lib/stream"
)

// A TextReader reads running text line by line, tokenized or not. It refuses a file that is
// plainly something else, such as XML, numbered lines or both sides of a bitext, and says what it is.
type TextReader struct {
	// AnyShape takes every file as text, whatever it looks like.
	AnyShape bool
	// Warn, if set, hears once for each file that does not seem tokenized, within its first 100 sentences or at its end.
	Warn func(error)

	in     *stream.Reader
	survey shape.Survey // of the current file
	tokens tokenCheck
}

// NewTextReader returns a reader of in.
func NewTextReader(in *stream.Reader) *TextReader { return &TextReader{in: in} }

// Position is that of the last line read.
func (r *TextReader) Position() stream.Position { return r.in.Position() }

// Line returns the next line, valid until the next call, or io.EOF after the last file.
// A line that holds only <range> comes back empty.
func (r *TextReader) Line() ([]byte, error) {
	line, err := r.lineOfFile()
	for err == io.EOF && r.in.NextFile() {
		r.survey, r.tokens = shape.Survey{}, tokenCheck{}
		line, err = r.lineOfFile()
	}
	return line, err
}

// lineOfFile is Line for the current file alone.
func (r *TextReader) lineOfFile() ([]byte, error) {
	line, err := r.surveyedLine()
	if err == io.EOF {
		r.tokens.finish(r.Warn)
	}
	if err == nil && r.tokens.wants(r.Warn) {
		r.tokens.add(string(line), r.in.Position(), r.Warn)
	}
	return line, err
}

// surveyedLine returns the next line, unless the first lines show that the file is not text.
func (r *TextReader) surveyedLine() ([]byte, error) {
	line, err := r.in.Line()
	if shape.IsVerseRange(line) {
		line = nil
	}
	if r.AnyShape || r.survey.Done {
		return line, err
	}
	switch {
	case err == io.EOF:
		r.survey.Done = true
	case err != nil, len(line) == 0:
		return line, err
	default:
		line = bytes.Clone(line) // looking ahead reuses the line's memory
		r.survey.Add(line, r.in.Position())
		r.survey.LookAhead(r.in, !r.in.MayStall())
	}
	// The verdict waits for all the lines, so that it does not depend on how fast they arrive.
	if r.survey.Done {
		if wrong := r.survey.NotText(); wrong != nil {
			return nil, wrong
		}
	}
	return line, err
}
