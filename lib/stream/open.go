package stream

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"sync/atomic"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

const chunkSize = 64 << 10

// DisplayName is how messages call the named input.
func DisplayName(name string) string {
	if name == "" || name == "-" {
		return "stdin"
	}
	return name
}

// OpenBytes opens a file, or standard input for "-", and undoes any zstd or gzip compression.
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
	return readCloser{r, func() error { release(); return f.Close() }}, nil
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

// startsWith waits for no more bytes than it needs, so a one-byte line from a coprocess gets through.
func startsWith(r *bufio.Reader, magic string) bool {
	for n := 1; n <= len(magic); n++ {
		if b, err := r.Peek(n); err != nil || b[n-1] != magic[n-1] {
			return false
		}
	}
	return true
}

var foreignFormats = []struct{ magic, name, advice string }{
	{"\xfd7zXZ\x00", "xz", "pipe it through xz -dc"},
	{"\x04\x22\x4d\x18", "lz4", "pipe it through lz4 -dc"},
	{"PK\x03\x04", "a zip archive or a spreadsheet", "unpack it, or save it as tab-separated text"},
}

func decompress(raw io.Reader) (r *bufio.Reader, release func(), err error) {
	r = bufio.NewReaderSize(raw, chunkSize)
	if _, err := r.Peek(1); err != nil && err != io.EOF {
		return nil, nil, errors.Unwrap(fileError("", "read", err))
	}
	switch {
	case startsWith(r, "\x28\xb5\x2f\xfd"), startsWith(r, "\x50\x2a\x4d\x18"): // pzstd opens with a skippable frame
		z, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow()))
		if err != nil {
			return nil, nil, err
		}
		return bufio.NewReaderSize(&unpacker{r: z, format: "zstd"}, chunkSize), z.Close, nil
	case startsWith(r, "\x1f\x8b"):
		z, err := gzip.NewReader(r)
		if err != nil {
			return nil, nil, damaged("gzip", err)
		}
		return bufio.NewReaderSize(&unpacker{r: z, format: "gzip"}, chunkSize), func() {}, nil
	case startsWith(r, "BZh"):
		if b, _ := r.Peek(10); bytes.HasSuffix(b, []byte("1AY&SY")) {
			return nil, nil, errors.New("this seems to be bzip2; pipe it through bzip2 -dc")
		}
	}
	for _, f := range foreignFormats {
		if startsWith(r, f.magic) {
			return nil, nil, fmt.Errorf("this seems to be %s; %s", f.name, f.advice)
		}
	}
	return r, func() {}, nil
}

// unpacker explains a decompressor's error, and repeats it: bufio reports an error only once.
type unpacker struct {
	r      io.Reader
	format string
	err    error
}

func (u *unpacker) Read(p []byte) (n int, err error) {
	if u.err == nil {
		if n, u.err = u.r.Read(p); u.err != nil && u.err != io.EOF {
			u.err = damaged(u.format, u.err)
		}
	}
	return n, u.err
}

func damaged(format string, err error) error {
	if errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded) {
		return fmt.Errorf("the zstd window is over the limit of %d MiB; compress it again with a smaller --long", maxWindow()>>20)
	}
	return fmt.Errorf("the %s data is truncated or corrupt (%v); copy or make the file again", format, err)
}

type countingReader struct {
	r io.Reader
	n *atomic.Int64
}

func (c countingReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.n.Add(int64(n))
	return n, err
}
