// Package hub fetches files from the Hugging Face Hub, into the cache that Python's huggingface_hub library keeps.
// Either program uses what the other has fetched, and both obey the same environment variables.
//
// In that cache a repository is a folder models--OWNER--NAME. It holds each file's content once under blobs, a folder of
// links for each commit under snapshots, and in refs/main the commit that was last seen.
//
// The Go clients for the Hub take a file's identity from the ETag and commit headers, which mirrors leave out.
package hub

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Settings say where the Hub and the cache are, and whom to tell what happens.
type Settings struct {
	Endpoint, Cache, Token string
	Offline                bool
	// Patience is how long a server may send nothing, and Pause the wait before the first retry.
	Patience, Pause time.Duration
	// Log and Progress may be nil. Progress counts bytes, with a total of -1 where the server does not give it.
	Log      func(message string)
	Progress func(file string, done, total int64)
}

// FromEnvironment returns the settings that huggingface_hub would use.
func FromEnvironment() Settings {
	userHome, _ := os.UserHomeDir()
	folder := func(variable, otherwise string) string { return cmp.Or(ExpandHome(os.Getenv(variable)), otherwise) }
	home := folder("HF_HOME", filepath.Join(folder("XDG_CACHE_HOME", filepath.Join(userHome, ".cache")), "huggingface"))
	s := Settings{
		Endpoint: strings.TrimRight(cmp.Or(os.Getenv("HF_ENDPOINT"), "https://huggingface.co"), "/"),
		Cache:    folder("HF_HUB_CACHE", folder("HUGGINGFACE_HUB_CACHE", filepath.Join(home, "hub"))),
		Offline:  isTrue(cmp.Or(os.Getenv("HF_HUB_OFFLINE"), os.Getenv("TRANSFORMERS_OFFLINE"))),
		Patience: 30 * time.Second,
		Pause:    250 * time.Millisecond,
	}
	if seconds, err := strconv.ParseInt(os.Getenv("HF_HUB_DOWNLOAD_TIMEOUT"), 10, 32); err == nil && seconds > 0 {
		s.Patience = time.Duration(seconds) * time.Second
	}
	if !isTrue(os.Getenv("HF_HUB_DISABLE_IMPLICIT_TOKEN")) {
		saved, _ := os.ReadFile(folder("HF_TOKEN_PATH", filepath.Join(home, "token"))) // there only after a login
		s.Token = strings.TrimSpace(cmp.Or(os.Getenv("HF_TOKEN"), string(saved)))
	}
	return s
}

func isTrue(value string) bool {
	return slices.Contains([]string{"1", "ON", "YES", "TRUE"}, strings.ToUpper(value))
}

// ExpandHome replaces a leading ~ that no shell has expanded.
func ExpandHome(path string) string {
	home, err := os.UserHomeDir()
	if err != nil || path != "~" && !strings.HasPrefix(filepath.ToSlash(path), "~/") {
		return path
	}
	return filepath.Join(home, path[1:])
}

var namePattern = regexp.MustCompile(`^(\w[\w.-]*/)?\w[\w.-]*$`)

// IsName says whether a repository could have this name.
func IsName(name string) bool {
	return namePattern.MatchString(name) && !strings.Contains(name, "--") && !strings.Contains(name, "..")
}

// A Repository is the main branch of a model on the Hub, and its part of the cache. It serves one goroutine.
type Repository struct {
	Settings
	name string
	// commit is the snapshot that files go to. It is empty until the server has sent one of them.
	commit string
	// reached says that the server has answered at least once.
	reached bool
}

// Repository touches neither the network nor the cache. The name must pass IsName.
func (s Settings) Repository(name string) *Repository { return &Repository{Settings: s, name: name} }

func (r *Repository) log(message string) {
	if r.Log != nil {
		r.Log(message)
	}
}
