package splitting

import (
	"bytes"
	"io"
	"time"

	"treegraft/lib/stream"
	"treegraft/lib/tokenizer"
)

// Whether a text is tokenized is judged by its first lines, which are held back meanwhile. But a program that uses
// ftok as a coprocess writes no second line until it has the answer to the first. So once a pipe has been silent for a
// moment, the held lines are judged as if the text ended there, and each later one with all the lines before it.

const (
	// Empty lines are no evidence, and a New Testament may come after tens of thousands of them.
	enoughLines, mostLines, mostBytes = 1000, 100_000, 4 << 20
	// patience is the silence after which a pipe's writer is taken to be waiting for an answer.
	patience = 100 * time.Millisecond
)

// A heldLine is all that Lines tell of one line.
type heldLine struct {
	text     []byte
	err      error
	position stream.Position
	offset   int
}

// surveyedLines passes lines on, and judges the text by the first of them.
type surveyedLines struct {
	lines Lines
	skips func(error) bool // whether the reading goes on after an error

	survey      tokenizer.Survey
	count, size int // of the lines surveyed
	isDone      bool

	held    []heldLine
	awaited chan heldLine // gets the result of a read that patience ran out on; nil if there is none
	last    heldLine
}

// surveyLines reads the start of a text, and returns all of its lines again.
// If the lines may stall, it waits for the first one only.
func surveyLines(lines Lines, mayStall bool, skips func(error) bool) *surveyedLines {
	s := &surveyedLines{lines: lines, skips: skips}
	for !s.isDone {
		if !mayStall || len(s.held) == 0 {
			s.hold(s.read())
			continue
		}
		awaited := make(chan heldLine, 1)
		go func() { awaited <- s.read() }()
		line, arrived := await(awaited)
		if !arrived {
			s.awaited = awaited
			break
		}
		s.hold(line)
	}
	return s
}

// await waits as long as patience lasts. It does so in several steps, so that a pause of this whole process,
// as on a busy machine, does not pass for the writer's silence.
func await(lines <-chan heldLine) (line heldLine, arrived bool) {
	const steps = 10
	for range steps {
		select {
		case line = <-lines:
			return line, true
		case <-time.After(patience / steps):
		}
	}
	return line, false
}

func (s *surveyedLines) read() heldLine {
	text, err := s.lines.Line()
	return heldLine{text, err, s.lines.Position(), s.lines.Offset()}
}

// hold takes a line into account, and keeps it for Line.
func (s *surveyedLines) hold(line heldLine) {
	line.text = bytes.Clone(line.text)
	s.held = append(s.held, line)
	s.survey.Add(string(line.text))
	s.count++
	s.size += len(line.text)
	hasEnded := line.err == io.EOF || line.err != nil && !s.skips(line.err)
	s.isDone = hasEnded || s.survey.Lines() >= enoughLines || s.count >= mostLines || s.size >= mostBytes
}

func (s *surveyedLines) Position() stream.Position { return s.last.position }
func (s *surveyedLines) Offset() int               { return s.last.offset }

func (s *surveyedLines) Line() ([]byte, error) {
	switch {
	case len(s.held) > 0:
	case s.awaited != nil:
		s.hold(<-s.awaited)
		s.awaited = nil
	case !s.isDone:
		s.hold(s.read())
	default:
		s.last = s.read()
		return s.last.text, s.last.err
	}
	s.last, s.held = s.held[0], s.held[1:]
	return s.last.text, s.last.err
}

// Survey judges a text by its first lines. The reading goes on after those errors that skips accepts.
func Survey(lines Lines, skips func(error) bool) (*tokenizer.Survey, error) {
	s := surveyLines(lines, false, skips)
	if err := s.held[len(s.held)-1].err; err != nil && err != io.EOF && !skips(err) {
		return nil, err
	}
	return &s.survey, nil
}
