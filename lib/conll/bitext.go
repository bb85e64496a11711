package conll

import (
	"cmp"
	"io"
	"strings"

	"treegraft/lib/stream"
)

// A BitextReader reads lines of "source ||| target".
type BitextReader struct {
	in    *stream.Reader
	forms []string
}

// NewBitextReader returns a reader of in.
func NewBitextReader(in *stream.Reader) *BitextReader { return &BitextReader{in: in} }

// Read reads the next pair, or returns io.EOF. A blank line is a pair of empty sentences.
func (r *BitextReader) Read(source, target *Sentence) error {
	line, err := r.in.Line()
	for err == io.EOF && r.in.NextFile() {
		line, err = r.in.Line()
	}
	if err != nil {
		return err
	}
	pos := r.in.Position()
	left, right, found := strings.Cut(string(line), "|||")
	if !found && !stream.Blank(line) {
		return pos.Errorf("no ||| between source and target; add it, or give the two sides as two files")
	}
	if strings.Contains(right, "|||") {
		return pos.Errorf("a second ||| on the line; give the two sides as two files, where ||| is an ordinary word")
	}
	source.Position, target.Position = pos, pos
	return cmp.Or(source.setText(&r.forms, left), target.setText(&r.forms, right))
}
