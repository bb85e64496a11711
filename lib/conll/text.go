package conll

import (
	"bytes"
	"io"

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
	survey survey // of the current file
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
		r.survey, r.tokens = survey{}, tokenCheck{}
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
	if isVerseRange(line) {
		line = nil
	}
	if r.AnyShape || r.survey.done {
		return line, err
	}
	switch {
	case err == io.EOF:
		r.survey.done = true
	case err != nil, len(line) == 0:
		return line, err
	default:
		line = bytes.Clone(line) // looking ahead reuses the line's memory
		if pos := r.in.Position(); pos.Line > r.survey.last {
			r.survey.add(line, pos)
		}
		r.survey.lookAhead(r.in, !r.in.MayStall())
	}
	// The verdict waits for all the lines, so that it does not depend on how fast they arrive.
	if r.survey.done {
		if wrong := r.survey.verdict(treesAsText, otherShapes, textShapes); wrong != nil {
			return nil, wrong
		}
	}
	return line, err
}

var treesAsText = []shape{
	{isCoNLL, "CoNLL, where text is expected; convscheme --format text writes its sentences as text"},
}

// isVerseRange reports whether line is the mark with which verse-aligned Bibles fill
// the place of a verse that the translation has merged into the one before.
func isVerseRange[T string | []byte](line T) bool {
	const mark = "<range>"
	for len(line) > len(mark) && (line[len(line)-1] == ' ' || line[len(line)-1] == '\t') {
		line = line[:len(line)-1]
	}
	return len(line) == len(mark) && string(line) == mark
}

// emptyLine reports whether a line of text holds no sentence.
func emptyLine(line []byte) bool { return stream.Blank(line) || isVerseRange(line) }
