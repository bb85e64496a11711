// Package bitext reads sentence pairs from files that hold both languages: lines of "source ||| target",
// tables with tabs, commas or semicolons between their cells, and TMX. It tells them apart by content.
//
// [treegraft/lib/conll.BitextReader] is its public face.
package bitext

import (
	"cmp"
	"io"
	"strings"

	"treegraft/internal/formats/shape"
	"treegraft/lib/stream"
)

// Header says whether the first row of a table names its columns.
type Header int

// The choices. GuessHeader judges by what the row holds.
const (
	GuessHeader Header = iota
	HasHeader
	NoHeader
)

// Options are the user's choices, and where to report. conll.BitextReader describes each.
type Options struct {
	Columns   [2]int // from 1
	Languages [2]string
	Header    Header
	Warn      func(error)
	Chosen    func(string)
}

// A Reader reads the pairs of one or more files, each in its own format.
type Reader struct {
	Options

	in   *stream.Reader
	pos  stream.Position // of the last pair
	next pairFunc        // reads the current file, once its format is known
}

// lineBreaks puts a side on one line.
var lineBreaks = strings.NewReplacer("\n", " ", "\r", " ", "\t", " ")

// A pairFunc reads the next pair of one file, and says where it starts.
type pairFunc func() (sides [2]string, pos stream.Position, err error)

// NewReader returns a reader of in.
func NewReader(in *stream.Reader) *Reader {
	in.PassXML()
	return &Reader{in: in}
}

// Position is that of the last pair read.
func (r *Reader) Position() stream.Position { return cmp.Or(r.pos, r.in.Position()) }

// Read reads the next pair as it is written, or returns io.EOF. Neither side has a line break in it or
// spaces around it. After a stream.Skippable error, which stands for one pair, the reader goes on with the next.
func (r *Reader) Read() (source, target string, err error) {
	sides, err := r.pairOfFile()
	for err == io.EOF && r.in.NextFile() {
		r.next = nil
		sides, err = r.pairOfFile()
	}
	if err != nil {
		return "", "", err
	}
	for i, side := range sides {
		sides[i] = strings.Trim(side, " \t")
		if shape.IsVerseRange(sides[i]) {
			sides[i] = ""
		}
	}
	return sides[0], sides[1], nil
}

// pairOfFile reads from the current file. The first line that is not blank settles the format.
func (r *Reader) pairOfFile() (sides [2]string, err error) {
	if r.next == nil {
		line, err := r.in.Line()
		r.pos = r.in.Position()
		if err != nil || shape.EmptyLine(line) {
			return sides, err
		}
		first := string(line)
		r.in.Unread(line)
		if r.next, err = r.start(first); err != nil {
			_, _ = r.in.Line() // the error is this line's, and uses it up
			return sides, err
		}
	}
	sides, r.pos, err = r.next()
	return sides, err
}

// start chooses the format from the file's first line, which is still to be read.
func (r *Reader) start(first string) (pairFunc, error) {
	switch {
	case r.isScored(first):
		return r.startScored(first), nil
	case shape.OpensXML(strings.TrimLeft(first, " \t")):
		r.unused(r.Columns != [2]int{}, "--columns", "TMX")
		r.unused(r.Header != GuessHeader, "--header", "TMX")
		return newTMX(r).read, nil
	case strings.Contains(first, shape.Bars):
		r.unused(r.Languages != [2]string{}, "--languages", "lines with |||")
		r.unused(r.Header != GuessHeader, "--header", "lines with |||")
		return r.readBars, nil
	}
	return r.startTable(first)
}

// diagnose names the format of a file that holds no bitext, if it is a known one.
func (r *Reader) diagnose() error {
	var s shape.Survey
	s.LookAhead(r.in, true)
	return s.NotBitext()
}

func (r *Reader) unused(given bool, flag, format string) {
	if given {
		r.warn(stream.Position{File: r.pos.File}.Errorf("%s has no effect on %s", flag, format))
	}
}

func (r *Reader) warn(doubt error) {
	if r.Warn != nil {
		r.Warn(doubt)
	}
}

func (r *Reader) chose(choice string) {
	if r.Chosen != nil {
		r.Chosen(r.pos.File + ": " + choice)
	}
}

// readBars is the pairFunc for lines of "source ||| target".
func (r *Reader) readBars() (sides [2]string, pos stream.Position, err error) {
	line, err := r.in.Line()
	pos = r.in.Position()
	if err != nil || shape.EmptyLine(line) {
		return sides, pos, err
	}
	left, right, found := strings.Cut(string(line), shape.Bars)
	switch {
	case !found:
		return sides, pos, pos.Errorf("no ||| between source and target; add it, or give the two sides as two files")
	case r.Columns != [2]int{}:
		sides, err = pick(strings.Split(string(line), shape.Bars), r.Columns, pos)
		return sides, pos, err
	case strings.Contains(right, shape.Bars):
		return sides, pos, pos.Errorf("a second ||| on the line; give the two sides as two files, " +
			"where ||| is an ordinary word, or choose two fields with --columns")
	}
	return [2]string{left, right}, pos, nil
}

// pick returns the cells in two columns, counted from 1.
func pick(row []string, columns [2]int, pos stream.Position) (sides [2]string, err error) {
	for i, c := range columns {
		if c < 1 || c > len(row) {
			return [2]string{}, pos.Errorf("the line has no column %d; give each pair one line, with both sides on it", c)
		}
		sides[i] = row[c-1]
	}
	return sides, nil
}
