package hub

import (
	"crypto/sha256"
	"encoding/hex"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/gofrs/flock"

	"treegraft/lib/stream"
)

// Anything that a server says becomes a file's name only if it is a hash: Git's SHA-1, or SHA-256.
var hashPattern = regexp.MustCompile(`^([0-9a-f]{40}|[0-9a-f]{64})$`)

const commitLength = 40

func (r *Repository) folderName() string { return "models--" + strings.ReplaceAll(r.name, "/", "--") }

func (r *Repository) path(parts ...string) string {
	return filepath.Join(r.Cache, r.folderName(), filepath.Join(parts...))
}

// Snapshots lists the folders in which the cache has files of the repository, that of the last known commit first.
func (r *Repository) Snapshots() []string {
	entries, _ := os.ReadDir(r.path("snapshots")) // no folder, no snapshots
	latest := r.lastCommit()
	var folders []string
	for _, entry := range entries {
		at := len(folders)
		if entry.Name() == latest {
			at = 0
		}
		folders = slices.Insert(folders, at, r.path("snapshots", entry.Name()))
	}
	return folders
}

func (r *Repository) lastCommit() string {
	content, _ := os.ReadFile(r.path("refs", "main"))
	return strings.TrimSpace(string(content))
}

// unnamedCommit is where files go when the server names no commit: beside those that the cache has, if it has any.
func (r *Repository) unnamedCommit() string {
	if last := r.lastCommit(); hashPattern.MatchString(last) {
		return last
	}
	return hashOf(r.name)[:commitLength]
}

func hashOf(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:])
}

// cached returns the path of a file, if it is in the snapshot that this run fills.
func (r *Repository) cached(file string) (string, bool) {
	path := r.path("snapshots", r.commit, file)
	return path, r.commit != "" && exists(path)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// lock keeps two programs from fetching the same file at once. The lock ends with the process, however that ends.
func (r *Repository) lock(file string) (*flock.Flock, error) {
	folder := filepath.Join(r.Cache, ".locks", r.folderName())
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	lock := flock.New(filepath.Join(folder, hashOf(file)+".lock"), flock.SetPermissions(0o664))
	if locked, err := lock.TryLock(); locked || err != nil {
		return lock, err
	}
	r.log("waiting for another program that is downloading " + file)
	return lock, lock.Lock()
}

// link makes a blob a file of the snapshot.
func (r *Repository) link(file, blob string) error {
	path := r.path("snapshots", r.commit, file)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	_ = os.Remove(path) // a link whose blob has been deleted
	if os.Symlink(filepath.Join("..", "..", "blobs", blob), path) == nil {
		return nil
	}
	// Windows and some file systems allow no symbolic links. There, as with Python, the snapshot holds the file itself.
	return os.Rename(r.path("blobs", blob), path)
}

// noteCommit writes refs/main. Python reads all of that file as the commit, so it has no newline.
func (r *Repository) noteCommit() error {
	if r.lastCommit() == r.commit {
		return nil
	}
	if err := os.MkdirAll(r.path("refs"), 0o777); err != nil {
		return err
	}
	ref, err := stream.Create(r.path("refs", "main"), stream.ByName)
	if err != nil {
		return err
	}
	if _, err := ref.Write([]byte(r.commit)); err != nil {
		ref.Abort()
		return err
	}
	return ref.Commit()
}
