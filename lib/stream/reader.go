package stream

import (
	"bytes"
	"errors"
	"io"
	"os"
	"sync/atomic"
)

// The limits that every reader enforces.
const (
	MaxLine  = 1 << 20 // bytes in a line
	MaxWords = 10000   // words in a sentence, and so the bound on a link's index
)

// ErrLongLine is wrapped by the error for a line over MaxLine.
var ErrLongLine = errors.New("the line is over the limit of 1 MiB")

// A BytesError is wrapped by the error for a line that is not UTF-8 text. It has the line's bytes.
type BytesError struct {
	Line    []byte
	message string
}

func (e *BytesError) Error() string { return e.message }

// A Reader yields the lines of one or more files as UTF-8, without line ends or byte-order marks.
type Reader struct {
	enc      Encoding
	waiting  []string     // the files after the current one
	size     int64        // of all the files, or unknownSize if one is a pipe
	consumed atomic.Int64 // how much of that has been read
	counts   bool         // CountCharacters has been called
	passXML  bool         // PassXML has been called

	pos    Position
	place  linePlace    // of the line last returned
	peeked []peekedLine // what Line returns before it reads on
	file   lineSplitter
}

const unknownSize = -1

type peekedLine struct {
	text  []byte
	err   error
	place linePlace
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
			r.size = unknownSize
		} else if r.size != unknownSize {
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
	r := &Reader{enc: enc, size: unknownSize}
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
	if r.MayStall() {
		ahead = pipeAhead
	}
	r.pos, r.peeked = Position{File: name}, nil
	r.file = lineSplitter{
		pump:     startPump(open, r.enc, ahead, &r.consumed),
		pos:      r.pos,
		anyBytes: r.enc.bytes,
		counts:   r.counts,
		passXML:  r.passXML,
		buf:      r.file.buf[:0],
	}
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
		line, err, r.place = r.peeked[0].text, r.peeked[0].err, r.peeked[0].place
		r.peeked = r.peeked[1:]
	} else {
		line, err = r.file.next()
		r.place = r.file.place
	}
	if err != io.EOF && !r.place.resumed {
		r.pos.Line++
	}
	return line, err
}

// Peek returns what Line will return after i more calls.
func (r *Reader) Peek(i int) ([]byte, error) {
	for len(r.peeked) <= i {
		line, err := r.file.next()
		r.peeked = append(r.peeked, peekedLine{bytes.Clone(line), err, r.file.place})
	}
	return r.peeked[i].text, r.peeked[i].err
}

// Ready reports whether Peek(i), after Peek(i-1), can do without more input.
func (r *Reader) Ready(i int) bool { return i < len(r.peeked) || r.file.hasLine() }

// MayStall reports whether an input is a pipe or a device, so that looking ahead could wait for its writer.
func (r *Reader) MayStall() bool { return r.size == unknownSize }

// Unread puts back the line that Line has just returned.
func (r *Reader) Unread(line []byte) {
	r.peeked = append([]peekedLine{{text: bytes.Clone(line), place: r.place}}, r.peeked...)
	if !r.place.resumed {
		r.pos.Line--
	}
}

// CountCharacters makes Offset work, at some cost in speed. Call it before the first read.
func (r *Reader) CountCharacters() { r.counts, r.file.counts = true, true }

// Offset is the number of characters in the current file before the line last returned.
// Line ends count as they are written, and so do byte-order marks, except one that opens the file.
func (r *Reader) Offset() int { return r.place.offset }

// PassXML is for a caller that decodes XML, in which lines mean little. Call it before the first read.
// In a file that opens as XML does, a line over MaxLine then comes in pieces, and its bytes are the caller's to check.
func (r *Reader) PassXML() { r.passXML, r.file.passXML = true, true }

// Unfinished reports whether the line last returned was such a piece, and not its last.
func (r *Reader) Unfinished() bool { return r.place.unfinished }
