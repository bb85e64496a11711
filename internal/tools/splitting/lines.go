package splitting

import (
	"errors"

	"treegraft/lib/conll"
	"treegraft/lib/stream"
	"treegraft/lib/tokenizer"
)

// Lines is a source of lines that can tell where each starts.
type Lines interface {
	tokenizer.Lines
	// Offset is the number of characters in its file before the line last returned, if they are being counted.
	Offset() int
}

// TextLines returns the lines of text files. Unless anyShape is set, a file that is plainly no text is an error.
func TextLines(in *stream.Reader, anyShape bool) Lines {
	text := conll.NewTextReader(in)
	text.AnyShape = anyShape
	return textLines{text, in}
}

type textLines struct {
	*conll.TextReader
	in *stream.Reader
}

func (t textLines) Offset() int { return t.in.Offset() }

// Line gives the remedy that suits running text for a line that is too long.
func (t textLines) Line() ([]byte, error) {
	line, err := t.TextReader.Line()
	if errors.Is(err, stream.ErrLongLine) {
		const remedy = "break it into shorter lines, as fold -s does, and give --sentences"
		err = t.Position().Errorf("%w; %s", stream.ErrLongLine, remedy)
	}
	return line, err
}

// SideLines returns the lines of one language in a bitext. They have no offsets.
func SideLines(pairs *conll.BitextReader, isTarget bool) Lines { return sideLines{pairs, isTarget} }

type sideLines struct {
	*conll.BitextReader
	isTarget bool
}

func (sideLines) Offset() int { return 0 }

func (s sideLines) Line() ([]byte, error) {
	source, target, err := s.ReadRaw()
	if s.isTarget {
		return []byte(target), err
	}
	return []byte(source), err
}
