package stream

import (
	"bufio"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// Compression is an output's format.
type Compression int

// The output formats. ByName picks zstd for a name ending in .zst, gzip for .gz, and else none.
const (
	ByName Compression = iota
	Zstd
)

// idleFlush is how long compressed output to a pipe waits before a flush. A
// flush changes the compressed bytes, so brief stalls must not cause one.
const idleFlush = 500 * time.Millisecond

// zstdWindow keeps the memory of whoever reads our output small, at little cost in size.
const zstdWindow = 2 << 20

// A Writer is a buffered output. A regular file is written under a hidden name and takes its
// final one on Commit, so it appears whole or not at all. Devices and pipes are written directly.
type Writer struct {
	name  string
	sink  *sink
	draft *draft // nil for a device or a pipe

	mu     sync.Mutex
	buf    *bufio.Writer
	packer packer      // between buf and sink, if the output is compressed
	idle   *time.Timer // set for compressed output to a pipe
	done   bool
}

type packer interface {
	io.WriteCloser
	Flush() error
}

// A sink is where a Writer's bytes end up.
type sink struct {
	file     *os.File
	tolerate func(error) bool
	givenUp  bool
}

func (s *sink) Write(p []byte) (int, error) {
	if s.givenUp {
		return len(p), nil
	}
	n, err := s.file.Write(p)
	if err != nil && s.tolerate != nil && s.tolerate(err) {
		s.givenUp = true
		return len(p), nil
	}
	return n, err
}

// Create opens the named output, or standard output for "-" or "".
func Create(name string, c Compression) (*Writer, error) {
	w := &Writer{name: name, sink: new(sink)}
	if err := w.open(); err != nil {
		return nil, fileError(name, "create", err)
	}
	switch {
	case c == ByName && strings.HasSuffix(name, ".gz"):
		w.packer = gzip.NewWriter(w.sink)
	case c == Zstd, c == ByName && strings.HasSuffix(name, ".zst"):
		// The options are constant, so there is no error. Empty output is still a frame.
		w.packer, _ = zstd.NewWriter(w.sink, zstd.WithWindowSize(zstdWindow), zstd.WithZeroFrames(true))
	default:
		w.buf = bufio.NewWriterSize(w.sink, chunkSize)
		return w, nil
	}
	w.buf = bufio.NewWriterSize(w.packer, chunkSize)
	if info, err := w.sink.file.Stat(); err == nil && !info.Mode().IsRegular() {
		w.idle = time.AfterFunc(idleFlush, w.flushPacker)
		w.idle.Stop() // until the first Flush
	}
	return w, nil
}

func (w *Writer) open() (err error) {
	if w.name == "" || w.name == "-" || w.name == "/dev/stdout" {
		w.name, w.sink.file = "stdout", os.Stdout
		return nil
	}
	// These names may lead to a regular file, but one that the shell has already opened for us.
	descriptor := w.name == "/dev/stderr" || strings.HasPrefix(w.name, "/dev/fd/") || strings.HasPrefix(w.name, "/proc/")
	info, err := os.Stat(w.name)
	if descriptor || err == nil && !info.Mode().IsRegular() {
		w.sink.file, err = os.OpenFile(w.name, os.O_WRONLY|os.O_APPEND, 0)
		return err
	}
	w.draft, err = newDraft(w.name)
	if err != nil {
		return err
	}
	w.sink.file = w.draft.file
	return nil
}

// Tolerate has w ask f about an error in writing. If f returns true, that write and all later ones are
// discarded and succeed, so that a program can finish its other outputs. Call it before the first write.
func (w *Writer) Tolerate(f func(error) bool) { w.sink.tolerate = f }

func (w *Writer) wrap(err error) error {
	if err == nil {
		return nil
	}
	return fileError(w.name, "write", err)
}

// Write buffers p. Its error names the output.
func (w *Writer) Write(p []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	n, err := w.buf.Write(p)
	return n, w.wrap(err)
}

// Flush hands what has been written to whoever reads the output.
func (w *Writer) Flush() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.idle != nil {
		w.idle.Reset(idleFlush)
	}
	if w.packer != nil || w.draft != nil {
		return nil
	}
	return w.wrap(w.buf.Flush())
}

func (w *Writer) flushPacker() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if !w.done && w.buf.Flush() == nil {
		_ = w.packer.Flush() // the error sticks, and the next write reports it
	}
}

// Commit finishes the output and puts it in place.
func (w *Writer) Commit() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.done = true
	err := w.finish()
	if err != nil {
		w.Abort()
	}
	return w.wrap(err)
}

func (w *Writer) finish() error {
	if err := w.buf.Flush(); err != nil {
		return err
	}
	if w.packer != nil {
		if err := w.packer.Close(); err != nil {
			return err
		}
	}
	switch {
	case w.draft != nil:
		return w.draft.place()
	case w.sink.file != os.Stdout:
		return w.sink.file.Close()
	}
	return nil
}

// Abort discards a file that is not yet committed. It may interrupt a write on another goroutine.
func (w *Writer) Abort() {
	if w.draft != nil {
		w.draft.discard()
	}
}
