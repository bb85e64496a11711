package run

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Rereadable reports whether a name is a file or folder, and not an input that is gone once it has been read.
// Names such as /dev/stdin count as pipes even when they lead to a file, since all their readers may share one offset.
func Rereadable(name string) bool {
	if name == "-" || strings.HasPrefix(name, "/dev/fd/") || strings.HasPrefix(name, "/proc/") || name == "/dev/stdin" {
		return false
	}
	info, err := os.Stat(name)
	return err == nil && (info.Mode().IsRegular() || info.IsDir())
}

// digest returns a hash of a file's content, or of the names and contents of all the files in a folder.
// It returns "" for anything else, and for what cannot be read: the tool that needs it will say why.
func digest(name string) string {
	if !Rereadable(name) {
		return ""
	}
	hash := sha256.New()
	if err := writeContent(hash, name); err != nil {
		return ""
	}
	return hex.EncodeToString(hash.Sum(nil))
}

func writeContent(w io.Writer, name string) error {
	file, err := os.Open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return writeListing(w, name)
	}
	_, err = io.Copy(w, file)
	return err
}

// writeListing writes the name and digest of each file under a folder.
func writeListing(w io.Writer, folder string) error {
	return fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		path := filepath.Join(folder, name)
		// A link to a folder may lead in a circle, so it is not followed.
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
			return nil
		}
		_, err = fmt.Fprintf(w, "%q %s\n", name, digest(path))
		return err
	})
}
