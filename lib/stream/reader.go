package stream

import (
	"bytes"
	"errors"
	"io"
	"os"
	"sync/atomic"
	"unicode/utf8"
)

// The limits that every reader enforces.
const (
	MaxLine  = 1 << 20 // bytes in a line
	MaxWords = 10000   // words in a sentence, and so the bound on a link's index
)

// ErrLongLine is wrapped by the error for a line over MaxLine.
var ErrLongLine = errors.New("the line is over the limit of 1 MiB")

// A Reader yields the lines of one or more files as UTF-8, without line ends or byte-order marks.
type Reader struct {
	enc      Encoding
	waiting  []string
	size     int64
	consumed atomic.Int64

	pos    Position
	peeked []peekedLine
	file   lineSplitter
}

type peekedLine struct {
	text []byte
	err  error
}

// Open starts to read the named files, or standard input for "-" or no name.
// It does not wait for a named pipe's writer.
func Open(enc Encoding, names ...string) (*Reader, error) {
	if len(names) == 0 {
		names = []string{"-"}
	}
	r := &Reader{enc: enc, waiting: names}
	for _, name := range names {
		info, err := stat(name)
		if err != nil {
			return nil, fileError(DisplayName(name), "open", err)
		}
		if !info.Mode().IsRegular() {
			r.size = -1
		} else if r.size >= 0 {
			r.size += info.Size()
		}
	}
	r.NextFile()
	return r, nil
}

func stat(name string) (os.FileInfo, error) {
	if name == "" || name == "-" {
		return os.Stdin.Stat()
	}
	return os.Stat(name)
}

// NewReader reads src as Open reads a file. Errors call it name.
func NewReader(name string, src io.Reader, enc Encoding) *Reader {
	r := &Reader{enc: enc, size: -1}
	r.start(name, func() (io.ReadCloser, error) { return io.NopCloser(src), nil })
	return r
}

// NextFile moves on after io.EOF, and reports whether there is another file.
func (r *Reader) NextFile() bool {
	if len(r.waiting) == 0 {
		return false
	}
	name := r.waiting[0]
	r.waiting = r.waiting[1:]
	r.start(DisplayName(name), func() (io.ReadCloser, error) { return openFile(name) })
	return true
}

func (r *Reader) start(name string, open func() (io.ReadCloser, error)) {
	ahead := fileAhead
	if r.size < 0 {
		ahead = pipeAhead
	}
	r.pos, r.peeked = Position{File: name}, nil
	r.file = lineSplitter{pump: startPump(open, r.enc, ahead, &r.consumed), pos: r.pos, anyBytes: r.enc.bytes, buf: r.file.buf[:0]}
}

// Close stops reading ahead. Reading to io.EOF does as much.
func (r *Reader) Close() { r.file.pump.close() }

// Position is that of the line last returned.
func (r *Reader) Position() Position { return r.pos }

// Done is the share of the input read so far, or 0 for a pipe. Any goroutine may call it.
func (r *Reader) Done() float64 {
	if r.size <= 0 {
		return 0
	}
	return float64(r.consumed.Load()) / float64(r.size)
}

// Line returns the next line, valid until the next call to Line or Peek, or
// io.EOF at the end of each file. A Skippable error uses up its line.
func (r *Reader) Line() (line []byte, err error) {
	if len(r.peeked) > 0 {
		line, err = r.peeked[0].text, r.peeked[0].err
		r.peeked = r.peeked[1:]
	} else {
		line, err = r.file.next()
	}
	if err != io.EOF {
		r.pos.Line++
	}
	return line, err
}

// Peek returns what Line will return after i more calls.
func (r *Reader) Peek(i int) ([]byte, error) {
	for len(r.peeked) <= i {
		line, err := r.file.next()
		r.peeked = append(r.peeked, peekedLine{bytes.Clone(line), err})
	}
	return r.peeked[i].text, r.peeked[i].err
}

// Ready reports whether Peek(i), after Peek(i-1), can do without more input.
func (r *Reader) Ready(i int) bool { return i < len(r.peeked) || r.file.hasLine() }

// MayStall reports whether an input is a pipe or a device, so that looking ahead could wait for its writer.
func (r *Reader) MayStall() bool { return r.size < 0 }

// Unread puts back the line that Line has just returned.
func (r *Reader) Unread(line []byte) {
	r.peeked = append([]peekedLine{{text: bytes.Clone(line)}}, r.peeked...)
	r.pos.Line--
}

// lineSplitter cuts one file into lines. A lone CR ends lines only in a file
// whose first line ends so: in crawled text a stray one would otherwise shift every later sentence.
type lineSplitter struct {
	pump     *pump
	pos      Position
	anyBytes bool

	buf      []byte
	at       int   // start of the next line in buf
	valid    int   // buf[at:valid] is known to be good UTF-8
	end      error // why no more bytes will come
	onlyLF   bool
	afterCR  bool // an LF that comes next belongs to the line before
	overlong bool // the rest of a refused line is still to come
}

func (s *lineSplitter) next() ([]byte, error) {
	for searched := 0; ; {
		if s.afterCR && s.at < len(s.buf) {
			if s.afterCR = false; s.buf[s.at] == '\n' {
				s.at++
				s.onlyLF = s.pos.Line == 1
			}
		}
		rest := s.buf[s.at:]
		var n int
		if s.onlyLF {
			n = bytes.IndexByte(rest[searched:], '\n')
		} else if n = bytes.IndexAny(rest[searched:], "\r\n"); n >= 0 {
			s.afterCR = rest[searched+n] == '\r'
			s.onlyLF = !s.afterCR && s.pos.Line == 0
		}
		switch {
		case n >= 0 && s.overlong:
			s.at += n + 1
			s.overlong = false
		case n >= 0:
			s.at += searched + n + 1
			return s.check(rest[:searched+n])
		case s.overlong && len(rest) > 0:
			s.at = len(s.buf)
		case len(rest) > MaxLine+1, s.end == io.EOF && len(rest) > 0:
			s.at, s.overlong = len(s.buf), true
			return s.check(rest)
		case s.end != nil:
			return nil, s.end
		default:
			searched = len(rest)
			s.fill()
		}
	}
}

// hasLine reports whether a whole line has arrived.
func (s *lineSplitter) hasLine() bool {
	rest := s.buf[s.at:]
	if s.afterCR {
		rest = bytes.TrimPrefix(rest, []byte("\n"))
	}
	return bytes.ContainsRune(rest, '\n') || !s.onlyLF && bytes.ContainsRune(rest, '\r')
}

func (s *lineSplitter) fill() {
	s.buf, s.end = s.pump.take(s.buf[:copy(s.buf, s.buf[s.at:])])
	s.at, s.valid = 0, 0
	if whole := s.buf[:bytes.LastIndexByte(s.buf, '\n')+1]; utf8.Valid(whole) && bytes.IndexByte(whole, 0) < 0 {
		s.valid = len(whole)
	}
	var placed *Error
	if s.end != nil && s.end != io.EOF && !errors.As(s.end, &placed) {
		s.end = Position{s.pos.File, s.pos.Line + 1}.Fatalf("%w", s.end)
	}
}

func (s *lineSplitter) check(line []byte) ([]byte, error) {
	s.pos.Line++
	for len(line) > 0 && line[len(line)-1] == '\r' {
		line = line[:len(line)-1]
	}
	if len(line) > MaxLine {
		return nil, s.pos.Errorf("%w; check that this is the right file, with one record a line", ErrLongLine)
	}
	if s.at > s.valid && !s.anyBytes {
		if bytes.IndexByte(line, 0) >= 0 {
			return nil, s.pos.Errorf("the line has a NUL byte, as binary data or UTF-16 would; for UTF-16 give --encoding utf-16le or utf-16be")
		}
		if !utf8.Valid(line) {
			return nil, s.pos.Errorf("the line is not UTF-8; name its code page with --encoding (latin1, say), or pass it through with --encoding bytes")
		}
	}
	for len(line) >= 3 && string(line[:3]) == byteOrderMark {
		line = line[3:]
	}
	return line, nil
}
