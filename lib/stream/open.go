package stream

import (
	"io"
	"os"
	"sync"
	"sync/atomic"
)

// chunkSize is how much is read or written at a time.
const chunkSize = 64 << 10

// DisplayName is how messages call the named input.
func DisplayName(name string) string {
	if name == "" || name == "-" {
		return "stdin"
	}
	return name
}

// OpenBytes opens a file, or standard input for "-", and undoes any compression.
func OpenBytes(name string) (io.ReadCloser, error) {
	f, err := openFile(name)
	if err != nil {
		return nil, err
	}
	r, release, err := decompress(f)
	if err != nil {
		f.Close()
		return nil, Position{File: DisplayName(name)}.Fatalf("%w", err)
	}
	releaseOnce := sync.OnceFunc(release)
	closeBoth := func() error {
		releaseOnce()
		return f.Close()
	}
	return readCloser{r, closeBoth}, nil
}

func openFile(name string) (io.ReadCloser, error) {
	if name == "" || name == "-" {
		return io.NopCloser(os.Stdin), nil
	}
	f, err := os.Open(name)
	if err != nil {
		return nil, fileError(name, "open", err)
	}
	return f, nil
}

type readCloser struct {
	io.Reader
	close func() error
}

func (r readCloser) Close() error { return r.close() }

// A countingReader adds the bytes that pass through it to n, for the progress line.
type countingReader struct {
	r io.Reader
	n *atomic.Int64
}

func (c countingReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.n.Add(int64(n))
	return n, err
}
