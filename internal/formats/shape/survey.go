// Package shape tells what kind of file some lines are from.
//
// Almost any file can be read as one sentence to a line, so a file of the wrong kind would give nonsense in silence.
// A [Survey] collects the first lines of a file, and names its format if nearly all of them have that format's shape.
package shape

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"sync"

	"treegraft/lib/stream"
)

// Looking ahead in a file stops after so many lines or so many bytes, since it keeps them all in memory.
const (
	MaxPeek      = 256
	MaxPeekBytes = 1 << 20
)

const (
	surveyLines = 20 // how many lines are collected
	// One line proves nothing, and the shapes that prose can have by chance need more than a few.
	fewestLines        = 2
	FewestLinesOfProse = 5
)

// A Survey is the first lines of a file, other than blank lines and comments.
type Survey struct {
	Lines []string
	start stream.Position // of the first of them
	last  int             // the number of the last line looked at
	size  int             // of all the lines looked at
	Done  bool            // it wants no more lines
}

// Add takes the file's next line, unless LookAhead has had it.
func (s *Survey) Add(line []byte, pos stream.Position) {
	if pos.Line <= s.last {
		return
	}
	s.last = pos.Line
	if !EmptyLine(line) && line[0] != '#' {
		if len(s.Lines) == 0 {
			s.start = pos
		}
		s.Lines = append(s.Lines, strings.Trim(string(line), " \t"))
	}
	s.size += len(line)
	farFromStart := len(s.Lines) > 0 && pos.Line-s.start.Line >= MaxPeek
	isPlain := len(s.Lines) == 1 && isUSFM(s.Lines) // so that not one marker is passed on as words
	s.Done = isPlain || len(s.Lines) == surveyLines || farFromStart || s.size > MaxPeekBytes
}

// LookAhead adds the lines that follow the last one read, without using them up. Unless it may wait,
// it takes only those that have arrived: a coprocess gets no second line until it has answered the first.
func (s *Survey) LookAhead(in *stream.Reader, mayWait bool) {
	pos := in.Position()
	for i := max(s.last-pos.Line, 0); !s.Done && i < MaxPeek && (mayWait || in.Ready(i)); i++ {
		line, err := in.Peek(i)
		if err != nil && (!stream.Skippable(err) || errors.Is(err, stream.ErrLongLine)) {
			s.Done = true
			return
		}
		s.Add(line, stream.Position{File: pos.File, Line: pos.Line + 1 + i})
	}
}

// NotText returns an error that names the format of the lines, if that is a known one other than text.
func (s *Survey) NotText() error { return s.verdict(treeShapes, otherShapes, textShapes) }

// NotCoNLL is NotText for lines that should have been CoNLL, and are not.
func (s *Survey) NotCoNLL() error { return s.verdict(otherShapes, textShapes) }

// NotBitext is NotText for lines that should hold two languages.
func (s *Survey) NotBitext() error { return s.verdict(oneSideShapes, otherShapes) }

// verdict returns an error that names the first of the shapes that the lines have, or nil.
func (s *Survey) verdict(shapes ...[]shape) error {
	if len(s.Lines) == 0 {
		return nil
	}
	for _, candidate := range slices.Concat(shapes...) {
		if candidate.fits(s.Lines) {
			return s.start.Fatalf("this seems to be %s", candidate.what)
		}
	}
	return nil
}

// Most reports whether four in five of the items pass the test, which leaves room for a header and a few bad lines.
func Most[T any](items []T, test func(T) bool) bool {
	passed := 0
	for _, item := range items {
		if test(item) {
			passed++
		}
	}
	return passed > 0 && 5*passed >= 4*len(items)
}

// Lazily compiles a pattern when it is first used, which most runs never need.
func Lazily(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
