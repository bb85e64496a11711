package stream

import (
	"bytes"
	"errors"
	"io"
	"unicode/utf8"
)

// A lineSplitter cuts one file into lines, and checks that they are text.
//
// Lines end in LF or CRLF. A lone CR ends lines only in a file whose first line
// ends so: in crawled text a stray one would otherwise shift every later sentence.
type lineSplitter struct {
	pump     *pump
	pos      Position // of the last line returned
	anyBytes bool

	buf      []byte
	at       int   // start of the next line in buf
	valid    int   // buf[at:valid] is known to be good UTF-8
	end      error // why no more bytes will come
	onlyLF   bool  // the first line has shown that a lone CR ends no line
	afterCR  bool  // an LF that comes next belongs to the line before
	overlong bool  // the rest of a refused line is still to come
}

// next returns the next line, or why there is none.
func (s *lineSplitter) next() ([]byte, error) {
	searched := 0 // how much of the line is known to hold no line end
	for {
		if s.afterCR && s.at < len(s.buf) {
			s.finishCRLF()
		}
		rest := s.buf[s.at:]
		n := s.findEnd(rest[searched:])
		switch {
		case n >= 0 && s.overlong: // the refused line ends here
			s.at += n + 1
			s.overlong = false
		case n >= 0:
			s.at += searched + n + 1
			return s.check(rest[:searched+n])
		case s.overlong && len(rest) > 0: // the refused line goes on
			s.at = len(s.buf)
		case len(rest) > MaxLine+len("\r"), s.end == io.EOF && len(rest) > 0: // too long, or the last line has no end
			s.at = len(s.buf)
			s.overlong = true
			return s.check(rest)
		case s.end != nil:
			return nil, s.end
		default:
			searched = len(rest)
			s.fill()
		}
	}
}

// finishCRLF passes over the LF, if any, after a CR that ended a line.
func (s *lineSplitter) finishCRLF() {
	s.afterCR = false
	if s.buf[s.at] == '\n' {
		s.at++
		s.onlyLF = s.pos.Line == 1
	}
}

// findEnd returns the index of the first line end in text, or -1, and notes which kind it is.
func (s *lineSplitter) findEnd(text []byte) int {
	if s.onlyLF {
		return bytes.IndexByte(text, '\n')
	}
	n := bytes.IndexAny(text, "\r\n")
	if n >= 0 {
		s.afterCR = text[n] == '\r'
		s.onlyLF = !s.afterCR && s.pos.Line == 0
	}
	return n
}

// hasLine reports whether a whole line has arrived.
func (s *lineSplitter) hasLine() bool {
	rest := s.buf[s.at:]
	if s.afterCR {
		rest = bytes.TrimPrefix(rest, []byte("\n"))
	}
	return bytes.ContainsRune(rest, '\n') || !s.onlyLF && bytes.ContainsRune(rest, '\r')
}

// fill drops the lines that have been returned, and waits for more bytes.
func (s *lineSplitter) fill() {
	unread := copy(s.buf, s.buf[s.at:])
	s.buf, s.end = s.pump.take(s.buf[:unread])
	s.at, s.valid = 0, 0

	// Checking many lines at once is much faster. Only if that fails does check look at each.
	wholeLines := s.buf[:bytes.LastIndexByte(s.buf, '\n')+1]
	if utf8.Valid(wholeLines) && bytes.IndexByte(wholeLines, 0) < 0 {
		s.valid = len(wholeLines)
	}

	var placed *Error
	if s.end != nil && s.end != io.EOF && !errors.As(s.end, &placed) {
		s.end = Position{s.pos.File, s.pos.Line + 1}.Fatalf("%w", s.end)
	}
}

// check counts a line, and returns it without carriage returns at its end or byte-order marks at its start.
func (s *lineSplitter) check(line []byte) ([]byte, error) {
	s.pos.Line++
	for len(line) > 0 && line[len(line)-1] == '\r' {
		line = line[:len(line)-1]
	}
	if len(line) > MaxLine {
		return nil, s.pos.Errorf("%w; check that this is the right file, with one record a line", ErrLongLine)
	}
	if s.at > s.valid && !s.anyBytes {
		if err := s.checkText(line); err != nil {
			return nil, err
		}
	}
	for len(line) >= len(byteOrderMark) && string(line[:len(byteOrderMark)]) == byteOrderMark {
		line = line[len(byteOrderMark):]
	}
	return line, nil
}

func (s *lineSplitter) checkText(line []byte) error {
	switch {
	case s.pos.Line == 1 && bytes.HasPrefix(line, []byte("TREEGRAFT\x00")):
		return s.pos.Fatalf("this seems to be a model, where text is expected; give it to -m")
	case bytes.IndexByte(line, 0) >= 0:
		return s.pos.Errorf("the line has a NUL byte, as binary data or UTF-16 would; " +
			"for UTF-16 give --encoding utf-16le or utf-16be")
	case !utf8.Valid(line):
		return s.pos.Errorf("the line is not UTF-8; name its code page with --encoding (latin1, say), " +
			"or pass it through with --encoding bytes")
	}
	return nil
}
