package stream

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
)

// A draft is a regular file being written. It has a hidden name until it is complete,
// so the user's file is either the old one or the whole new one.
//
// Usually the draft is then renamed over the old file. In all else it behaves as the shell's ">" does: it follows
// symbolic links, refuses a read-only file, and keeps the old file's mode and owner. Where a rename cannot do that,
// because the file is another user's or its directory is read-only, the draft is copied into the old file instead.
type draft struct {
	file  *os.File
	final string

	placing sync.Mutex // so that a signal cannot end the run half way through a copy
	old     *os.File   // the file to copy into, or nil to rename
}

func newDraft(name string) (*draft, error) {
	final, err := followLinks(name)
	if err != nil {
		return nil, err
	}
	d := &draft{final: final}
	dir, _ := filepath.Split(final)
	old, err := os.OpenFile(final, os.O_WRONLY, 0) // only to see that we may
	if errors.Is(err, fs.ErrNotExist) {
		d.file, err = createHidden(dir, 0o666)
		return d, err
	}
	if err != nil {
		return nil, err
	}

	const private = 0o600
	d.file, err = createHidden(dir, private)
	if err == nil && takeAfter(d.file, old) {
		return d, old.Close()
	}
	if errors.Is(err, fs.ErrPermission) {
		d.file, err = createHidden(os.TempDir()+string(filepath.Separator), private)
	}
	if err != nil {
		old.Close()
		return nil, err
	}
	d.old = old
	return d, nil
}

// followLinks returns the file that name leads to, which need not exist.
// It does not clean the path, because ".." after a link to a directory means that directory's parent.
func followLinks(name string) (string, error) {
	const mostLinks = 40 // as in Linux
	for range mostLinks {
		target, err := os.Readlink(name)
		if err != nil {
			return name, nil // it is no link
		}
		if !filepath.IsAbs(target) {
			dir, _ := filepath.Split(name)
			target = dir + target
		}
		name = target
	}
	return "", errors.New("too many levels of symbolic links")
}

// createHidden makes a new file in dir, which is empty or ends in a separator.
func createHidden(dir string, mode fs.FileMode) (*os.File, error) {
	name := fmt.Sprintf("%s.treegraft-%016x", dir, rand.Uint64())
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
}

// takeAfter gives file the owner and mode of old, and reports whether it could.
func takeAfter(file, old *os.File) bool {
	info, err := old.Stat()
	if err != nil || copyOwner(file, info) != nil {
		return false
	}
	_ = file.Chmod(info.Mode().Perm()) // some file systems have no modes
	return true
}

// place gives the finished draft's content the final name.
func (d *draft) place() error {
	if err := d.file.Sync(); err != nil {
		return err
	}
	if err := d.file.Close(); err != nil {
		return err
	}
	d.placing.Lock()
	defer d.placing.Unlock()
	if d.old == nil {
		return os.Rename(d.file.Name(), d.final)
	}
	return d.copyIntoOld()
}

func (d *draft) copyIntoOld() error {
	content, err := os.Open(d.file.Name())
	if err != nil {
		return err
	}
	defer os.Remove(d.file.Name())
	defer content.Close()
	if err := d.old.Truncate(0); err != nil {
		return err
	}
	if _, err := io.Copy(d.old, content); err != nil {
		return err
	}
	return d.old.Close()
}

// discard removes the draft, if it is still there.
func (d *draft) discard() {
	d.placing.Lock()
	defer d.placing.Unlock()
	d.file.Close()
	os.Remove(d.file.Name())
	if d.old != nil {
		d.old.Close()
	}
}
