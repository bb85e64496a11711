package stream

import (
	"bytes"
	"errors"
	"io"
	"slices"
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
	place    linePlace // of the last line returned

	counts     bool // characters are to be counted
	characters int  // how many the file has before buf[counted]
	counted    int

	passXML bool // that is asked for, and no line has yet shown whether the file is XML
	isXML   bool

	buf      []byte
	at       int   // start of the next line in buf
	valid    int   // buf[at:valid] is known to be good UTF-8
	end      error // why no more bytes will come
	onlyLF   bool  // the first line has shown that a lone CR ends no line
	afterCR  bool  // an LF that comes next belongs to the line before
	overlong bool  // the rest of a refused line is still to come
}

// A linePlace is what is known of a line besides its number.
type linePlace struct {
	offset int // in characters, if they are counted
	// A piece of a long line of XML is resumed unless it is the first, and unfinished unless it is the last.
	resumed, unfinished bool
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
		length := len(rest) // of the line, as far as it has arrived
		if n >= 0 {
			length = searched + n
		}
		isLong := length > MaxLine+len("\r")
		switch {
		case n >= 0 && s.overlong: // the refused line ends here
			s.at += n + 1
			s.overlong = false
		case isLong && s.passes(rest[:length]):
			return s.takePiece(rest[:MaxLine]), nil
		case n >= 0:
			return s.take(rest[:length], len("\n"))
		case s.overlong && len(rest) > 0: // the refused line goes on
			s.at = len(s.buf)
		case isLong, s.end == io.EOF && len(rest) > 0: // too long, or the last line has no end
			s.overlong = true
			return s.take(rest, 0)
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
	s.count()
	s.counted = 0
	unread := copy(s.buf, s.buf[s.at:])
	s.buf, s.end = s.pump.take(s.buf[:unread])
	s.at, s.valid = 0, 0

	// Checking many lines at once is much faster. Only if that fails does take look at each.
	wholeLines := s.buf[:bytes.LastIndexByte(s.buf, '\n')+1]
	if utf8.Valid(wholeLines) && bytes.IndexByte(wholeLines, 0) < 0 {
		s.valid = len(wholeLines)
	}

	var placed *Error
	if s.end != nil && s.end != io.EOF && !errors.As(s.end, &placed) {
		s.end = Position{s.pos.File, s.pos.Line + 1}.Fatalf("%w", s.end)
	}
}

// count adds up the characters before the next line, if that is asked for.
func (s *lineSplitter) count() {
	if !s.counts {
		return
	}
	for _, c := range s.buf[s.counted:s.at] {
		if utf8.RuneStart(c) {
			s.characters++
		}
	}
	s.counted = s.at
}

// advance moves past the next line, or piece of one, which takes so many bytes.
func (s *lineSplitter) advance(size int) {
	s.count()
	s.at += size
	s.place = linePlace{offset: s.characters, resumed: s.place.unfinished}
	if !s.place.resumed {
		s.pos.Line++
	}
}

// take uses up the next line and its end, and returns the line without carriage returns at its end
// or byte-order marks at its start.
func (s *lineSplitter) take(line []byte, endSize int) ([]byte, error) {
	s.advance(len(line) + endSize)
	for len(line) > 0 && line[len(line)-1] == '\r' {
		line = line[:len(line)-1]
	}
	if s.passes(line) {
		return s.withoutMarks(line), nil
	}
	if len(line) > MaxLine {
		return nil, s.pos.Errorf("%w; check that this is the right file, with one record a line", ErrLongLine)
	}
	if s.at > s.valid && !s.anyBytes {
		if err := s.checkText(line); err != nil {
			return nil, err
		}
	}
	return s.withoutMarks(line), nil
}

// takePiece is take for the start of a line.
func (s *lineSplitter) takePiece(piece []byte) []byte {
	s.advance(len(piece))
	s.place.unfinished = true
	return s.withoutMarks(piece)
}

func (s *lineSplitter) withoutMarks(line []byte) []byte {
	opensFile := s.pos.Line == 1
	for !s.place.resumed && bytes.HasPrefix(line, []byte(byteOrderMark)) {
		line = line[len(byteOrderMark):]
		if opensFile {
			s.characters--
		} else {
			s.place.offset++
		}
		opensFile = false
	}
	return line
}

// passes reports whether the file is XML that is to be passed on as it is. Its first line with any text tells.
func (s *lineSplitter) passes(line []byte) bool {
	if s.passXML {
		start := bytes.TrimLeft(line, byteOrderMark+" \t")
		s.passXML = len(start) == 0
		s.isXML = slices.ContainsFunc([]string{"<?xml", "<!--", "<!DOCTYPE", "<tmx"}, func(opening string) bool {
			return bytes.HasPrefix(start, []byte(opening))
		})
	}
	return s.isXML
}

func (s *lineSplitter) checkText(line []byte) error {
	var message string
	switch {
	case s.pos.Line == 1 && bytes.HasPrefix(line, []byte("TREEGRAFT\x00")):
		return s.pos.Fatalf("this seems to be a model, where text is expected; give it to -m")
	case bytes.IndexByte(line, 0) >= 0:
		message = "the line has a NUL byte, as binary data or UTF-16 would; for UTF-16 give --encoding utf-16le or utf-16be"
	case !utf8.Valid(line):
		message = "the line is not UTF-8; name its code page with --encoding (latin1, say), " +
			"or pass it through with --encoding bytes"
	default:
		return nil
	}
	return s.pos.Errorf("%w", &BytesError{Line: bytes.Clone(line), message: message})
}
