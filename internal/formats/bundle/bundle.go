// Package bundle opens a file, a folder or a zip as a list of files, each of which can be read more than once.
//
// Nothing is unpacked to disk. The names inside a zip serve only to match files and to word messages.
package bundle

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"treegraft/lib/stream"
)

// The limits on a bundle.
const (
	MaxBytes = 256 << 20 // of text, in all its files together
	MaxFiles = 100_000
)

const zipMagic = "PK\x03\x04"

// A Bundle is the files that one path stands for.
type Bundle struct {
	// Path is how messages call the bundle.
	Path string
	// Files are in the order of their names.
	Files []*File
	// Single is set for a plain file or a pipe, as opposed to a folder or a zip.
	Single bool

	encoding stream.Encoding
	used     int       // bytes read so far, to hold against MaxBytes
	archive  io.Closer // the zip, if it is read from disk
}

// IsZip reports whether a file that starts with these bytes is a zip.
func IsZip(head []byte) bool { return bytes.HasPrefix(head, []byte(zipMagic)) }

// Open lists the files at path, where "-" is standard input. A pipe is read to its end, and kept in memory.
func Open(path string, encoding stream.Encoding) (*Bundle, error) {
	b := &Bundle{Path: stream.DisplayName(path), encoding: encoding}
	err := b.list(path)
	if err != nil {
		b.Close()
		return nil, placed(b.Path, err)
	}
	slices.SortStableFunc(b.Files, func(x, y *File) int { return strings.Compare(x.Name, y.Name) })
	return b, nil
}

// Close releases the zip, if there is one.
func (b *Bundle) Close() {
	if b.archive != nil {
		b.archive.Close()
	}
}

func (b *Bundle) list(path string) error {
	if path == "-" {
		return b.listPipe(os.Stdin)
	}
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	b.archive = f
	info, err := f.Stat()
	switch {
	case err != nil:
		return err
	case info.IsDir():
		return b.listFolder(path)
	case !info.Mode().IsRegular():
		return b.listPipe(f)
	}
	return b.listFile(filepath.Base(path), f, info.Size())
}

func (b *Bundle) listPipe(pipe io.Reader) error {
	content, err := io.ReadAll(io.LimitReader(pipe, MaxBytes+1))
	if err != nil {
		return err
	}
	return b.listFile("", bytes.NewReader(content), int64(len(content)))
}

func (b *Bundle) listFile(name string, content io.ReaderAt, size int64) error {
	if size > MaxBytes {
		return errTooLarge
	}
	head := make([]byte, len(zipMagic))
	if n, _ := content.ReadAt(head, 0); IsZip(head[:n]) { // an error will come again when the file is read
		return b.listZip(content, size)
	}
	b.Single = true
	return b.add(name, b.Path, func() (io.ReadCloser, error) {
		return io.NopCloser(io.NewSectionReader(content, 0, size)), nil
	})
}

func (b *Bundle) listZip(content io.ReaderAt, size int64) error {
	archive, err := zip.NewReader(content, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no name is used as a path
		return stream.Position{File: b.Path}.Fatalf("the zip is cut short or damaged (%w); copy it again", err)
	}
	unpacked := uint64(0)
	for _, entry := range archive.File {
		name := strings.ReplaceAll(strings.ToValidUTF8(entry.Name, "_"), `\`, "/")
		if !entry.Mode().IsRegular() || slices.ContainsFunc(strings.Split(name, "/"), isClutter) {
			continue
		}
		// Package zip fails on an entry that is longer than it claims, so the claims can be trusted.
		unpacked += min(entry.UncompressedSize64, MaxBytes+1)
		if unpacked > MaxBytes {
			return errTooLarge
		}
		const encrypted = 1 // a bit of the entry's flags
		if entry.Flags&encrypted != 0 {
			return stream.Position{File: b.Path}.Fatalf("the zip needs a password; unpack it, and give the folder")
		}
		if err := b.add(name, b.Path+"/"+printable(name), entry.Open); err != nil {
			return err
		}
	}
	b.dropTopFolder()
	return nil
}

// dropTopFolder names the files of a zipped folder as they are named in the folder itself.
func (b *Bundle) dropTopFolder() {
	if len(b.Files) == 0 {
		return
	}
	top, _, _ := strings.Cut(b.Files[0].Name, "/")
	top += "/"
	if slices.ContainsFunc(b.Files, func(f *File) bool { return !strings.HasPrefix(f.Name, top) }) {
		return
	}
	for _, f := range b.Files {
		f.Name = strings.TrimPrefix(f.Name, top)
	}
}

// listFolder takes in subfolders and links to files. It follows no link to a folder, which could lead in a circle.
func (b *Bundle) listFolder(root string) error {
	return fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		path := filepath.Join(root, name)
		switch {
		case err != nil:
			return placed(path, err)
		case isClutter(entry.Name()) && entry.IsDir():
			return fs.SkipDir
		case isClutter(entry.Name()):
			return nil
		}
		info, err := os.Stat(path)
		if err != nil {
			return placed(path, err)
		}
		if !info.Mode().IsRegular() {
			return nil
		}
		return b.add(name, path, func() (io.ReadCloser, error) { return os.Open(path) })
	})
}

// isClutter reports whether a file or folder of this name is hidden, a backup, or the operating system's own.
func isClutter(name string) bool {
	name = strings.ToLower(name)
	hidden := strings.HasPrefix(name, ".") && name != "." && name != ".."
	backup := strings.HasSuffix(name, "~") || strings.HasSuffix(name, ".bak")
	return hidden || backup || name == "__macosx" || name == "thumbs.db" || name == "desktop.ini"
}

// printable keeps a stranger's file name from sending commands to the terminal.
func printable(name string) string {
	return strings.Map(func(r rune) rune { return max(r, ' ') }, name)
}

func (b *Bundle) add(name, path string, open func() (io.ReadCloser, error)) error {
	if len(b.Files) == MaxFiles {
		return stream.Position{File: b.Path}.Fatalf("this is over the limit of 100,000 files; give them in parts")
	}
	b.Files = append(b.Files, &File{Name: name, Path: path, bundle: b, open: open})
	return nil
}

var errTooLarge = errors.New("this is over the limit of 256 MiB; give it in parts")

// placed gives an error the name of its file, unless it has a place already.
func placed(path string, err error) error {
	at := stream.Position{File: path}
	var hasPlace *stream.Error
	var system *fs.PathError
	switch {
	case errors.As(err, &hasPlace):
		return err
	case errors.As(err, &system):
		return at.Fatalf("cannot %s: %w", strings.Replace(system.Op, "stat", "open", 1), system.Err)
	}
	return at.Fatalf("%w", err)
}
