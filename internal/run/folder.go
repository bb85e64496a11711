package run

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"

	"treegraft/internal/base/files"
	"treegraft/lib/stream"
)

const (
	// workName is the hidden part of a folder, for the steps' files and records. Deleting it loses only time.
	workName = ".induce-steps"
	lockName = "lock"
	// draftPrefix starts the name of a file that a tool is still writing; see package stream.
	draftPrefix = ".treegraft-"
)

// A Folder is where a run works, and leaves its results. docs/induce.md describes what it holds.
type Folder struct {
	dir, work string
	lock      *flock.Flock
}

// NewFolder touches nothing.
func NewFolder(dir string) *Folder {
	// With its "./", no name in the folder can be taken for a flag.
	if !filepath.IsAbs(dir) && !strings.HasPrefix(filepath.ToSlash(dir), "./") {
		dir = "." + string(filepath.Separator) + dir
	}
	f := &Folder{dir: dir}
	f.work = f.Path(workName)
	return f
}

// WorkElsewhere has the steps write into a temporary folder, so that this one is only read. Call remove when done.
func (f *Folder) WorkElsewhere() (remove func(), err error) {
	f.work, err = os.MkdirTemp("", "induce")
	return func() { _ = os.RemoveAll(f.work) }, err
}

// Dir is the folder's own path.
func (f *Folder) Dir() string { return f.dir }

// Path is where a published file is. It is not cleaned, because ".." after a link means the parent of the link's target.
func (f *Folder) Path(name string) string {
	return strings.TrimSuffix(f.dir, string(filepath.Separator)) + string(filepath.Separator) + filepath.FromSlash(name)
}

// Work is where a step's file is.
func (f *Folder) Work(name string) string {
	return f.work + string(filepath.Separator) + filepath.FromSlash(name)
}

// Lock makes the folder and claims it, until Unlock or the end of the process. It clears up after a run that was killed.
func (f *Folder) Lock() error {
	at := stream.Position{File: f.dir}
	if err := os.MkdirAll(f.work, 0o777); err != nil {
		return at.Fatalf("cannot make the folder: %w", files.Cause(err))
	}
	lock := flock.New(f.Work(lockName), flock.SetPermissions(0o666))
	locked, err := lock.TryLock()
	if err != nil {
		return at.Fatalf("cannot lock the folder: %w", files.Cause(err))
	}
	if !locked || !isCurrent(lock) {
		_ = lock.Close()
		return at.Fatalf("another run is using this folder; wait for it to end, or give another --out")
	}
	f.lock = lock
	return filepath.WalkDir(f.work, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && strings.HasPrefix(entry.Name(), draftPrefix) {
			_ = os.Remove(path) // its writer may be doing the same, as it dies
		}
		return nil
	})
}

// isCurrent reports whether the locked file still has its name, which another run's Unlock may just have removed.
func isCurrent(lock *flock.Flock) bool {
	locked, errLocked := lock.Stat()
	named, errNamed := os.Stat(lock.Path())
	return errLocked == nil && errNamed == nil && os.SameFile(locked, named)
}

// Unlock gives the folder up. If no step has ever finished there, it leaves nothing behind.
func (f *Folder) Unlock() {
	if !f.hasRecords() {
		_ = os.RemoveAll(f.work) // on Windows the open lock stays, which does no harm
	}
	_ = f.lock.Close()
}

func (f *Folder) hasRecords() (found bool) {
	_ = filepath.WalkDir(f.work, func(path string, _ fs.DirEntry, _ error) error {
		found = found || strings.HasSuffix(path, recordSuffix)
		return nil
	})
	return found
}
