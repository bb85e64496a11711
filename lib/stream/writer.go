package stream

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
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

// A Writer is a buffered output. A regular file is written beside its final
// name and takes that name on Commit, so it appears whole or not at all.
type Writer struct {
	name        string
	file        *os.File
	temp, final string

	mu     sync.Mutex
	buf    *bufio.Writer
	packer interface {
		io.WriteCloser
		Flush() error
	}
	idle *time.Timer // set for compressed output to a pipe
	done bool
}

// Create opens the named output, or standard output for "-" or "".
func Create(name string, c Compression) (*Writer, error) {
	w := &Writer{name: name}
	if err := w.open(); err != nil {
		return nil, fileError(name, "create", err)
	}
	switch {
	case c == ByName && strings.HasSuffix(name, ".gz"):
		w.packer = gzip.NewWriter(w.file)
	case c == Zstd, c == ByName && strings.HasSuffix(name, ".zst"):
		// The options are constant, so there is no error. Empty output is still a frame.
		w.packer, _ = zstd.NewWriter(w.file, zstd.WithWindowSize(2<<20), zstd.WithZeroFrames(true))
	default:
		w.buf = bufio.NewWriterSize(w.file, chunkSize)
		return w, nil
	}
	w.buf = bufio.NewWriterSize(w.packer, chunkSize)
	if info, err := w.file.Stat(); err == nil && !info.Mode().IsRegular() {
		w.idle = time.AfterFunc(idleFlush, w.flushPacker)
		w.idle.Stop()
	}
	return w, nil
}

func (w *Writer) open() (err error) {
	if w.name == "" || w.name == "-" || w.name == "/dev/stdout" {
		w.name, w.file = "stdout", os.Stdout
		return nil
	}
	old, statErr := os.Stat(w.name)
	descriptor := w.name == "/dev/stderr" || strings.HasPrefix(w.name, "/dev/fd/") || strings.HasPrefix(w.name, "/proc/")
	if descriptor || statErr == nil && !old.Mode().IsRegular() {
		w.file, err = os.OpenFile(w.name, os.O_WRONLY|os.O_APPEND, 0)
		return err
	}
	if w.final, err = filepath.EvalSymlinks(w.name); err != nil {
		w.final = w.name
	}
	w.temp = filepath.Join(filepath.Dir(w.final), fmt.Sprintf(".treegraft-%016x", rand.Uint64()))
	if w.file, err = os.OpenFile(w.temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err == nil && statErr == nil {
		_ = w.file.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	return err
}

func (w *Writer) wrap(err error) error {
	if err == nil {
		return nil
	}
	return fileError(w.name, "write", err)
}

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
	if w.packer != nil || w.temp != "" {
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
	err := w.buf.Flush()
	if err == nil && w.packer != nil {
		err = w.packer.Close()
	}
	if err == nil && w.temp != "" {
		err = w.file.Sync()
	}
	if err == nil && w.file != os.Stdout {
		err = w.file.Close()
	}
	if err == nil && w.temp != "" {
		err = os.Rename(w.temp, w.final)
	}
	if err != nil {
		w.Abort()
	}
	return w.wrap(err)
}

// Abort discards a file that is not yet committed. It may interrupt a write on another goroutine.
func (w *Writer) Abort() {
	if w.temp != "" {
		w.file.Close()
		os.Remove(w.temp)
	}
}
