package encoded

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// A model holds no path, since it may be shared, and must be the same bytes wherever it was made. So the folders in which
// an encoder has been found are noted on the machine itself, in the user's cache: a folder for each encoder's
// hash, with a small file for each path. A note is only a hint, and what it leads to is checked against the hash.

func notesFor(hash string) (string, error) {
	cache, err := os.UserCacheDir()
	return filepath.Join(cache, "treegraft", "encoders", digest(hash)), err
}

// digest makes a file's name of any text.
func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return fmt.Sprintf("%x", sum[:8])
}

// NoteFolder records that the encoder with this hash is in the folder with this absolute path.
func NoteFolder(hash, folder string) error {
	notes, err := notesFor(hash)
	if err != nil {
		return err
	}
	note := filepath.Join(notes, digest(folder))
	if old, err := os.ReadFile(note); err == nil && string(old) == folder {
		return nil
	}
	if err := os.MkdirAll(notes, 0o777); err != nil {
		return err
	}
	return os.WriteFile(note, []byte(folder), 0o666)
}

// NotedFolders returns the folders that were noted for a hash, and still exist.
func NotedFolders(hash string) (folders []string) {
	notes, err := notesFor(hash)
	if err != nil {
		return nil
	}
	entries, _ := os.ReadDir(notes) // without notes there are no folders
	for _, entry := range entries {
		folder, err := os.ReadFile(filepath.Join(notes, entry.Name()))
		if err != nil || !filepath.IsAbs(string(folder)) {
			continue
		}
		if _, err := os.Stat(string(folder)); !errors.Is(err, fs.ErrNotExist) {
			folders = append(folders, string(folder))
		}
	}
	return folders
}
