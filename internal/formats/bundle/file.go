package bundle

import (
	"io"
	"strings"
	"unicode/utf8"

	"treegraft/lib/stream"
)

// A File is one file of a bundle. Each way of reading it undoes compression and the code page.
type File struct {
	// Name is the file's place in the bundle, with slashes. A pipe has none.
	Name string
	// Path is how messages call the file.
	Path string

	bundle *Bundle
	open   func() (io.ReadCloser, error)
}

// Head returns up to the first n bytes of the text, unchecked.
func (f *File) Head(n int) (string, error) {
	raw, err := f.open()
	if err != nil {
		return "", placed(f.Path, err)
	}
	defer raw.Close()
	decoded, err := stream.Decode(raw, f.bundle.encoding)
	if err != nil {
		return "", placed(f.Path, err)
	}
	defer decoded.Close()
	var text strings.Builder
	if _, err := io.Copy(&text, io.LimitReader(decoded, int64(n))); err != nil {
		return "", placed(f.Path, err)
	}
	return text.String(), nil
}

// plainLines gives every kind of line end as LF, and drops byte-order marks.
var plainLines = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\ufeff", "")

// Text returns the whole text, with LF at the ends of its lines, which may have any length.
func (f *File) Text() (string, error) {
	text, err := f.Head(MaxBytes - f.bundle.used + 1)
	if err != nil {
		return "", err
	}
	if err := f.Keep(len(text)); err != nil {
		return "", err
	}
	if !utf8.ValidString(text) || strings.Contains(text, "\x00") {
		// The reader of lines knows whether that is a fault, where it is, and what to advise.
		if err := f.Lines(firstFault); err != nil {
			return "", err
		}
	}
	return plainLines.Replace(text), nil
}

func firstFault(in *stream.Reader) error {
	for {
		if _, err := in.Line(); err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// Lines calls read with a reader of the file's lines.
func (f *File) Lines(read func(*stream.Reader) error) error {
	raw, err := f.open()
	if err != nil {
		return placed(f.Path, err)
	}
	defer raw.Close()
	in := stream.NewReader(f.Path, raw, f.bundle.encoding)
	defer in.Close()
	return read(in)
}

// Keep counts n bytes that a caller of Lines keeps in memory, and fails once the bundle is over MaxBytes.
func (f *File) Keep(n int) error {
	f.bundle.used += n
	if f.bundle.used > MaxBytes {
		return placed(f.bundle.Path, errTooLarge)
	}
	return nil
}
