package hub

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"
)

// Fetch returns the path of a file at the top of the repository, and downloads it unless the cache has it.
//
// A download enters the cache only when it has all the bytes that the server announced, has the announced SHA-256,
// and passes check, which is for what a server does not announce. Until then it is kept aside, and goes on from where
// it stopped, in this run or a later one.
func (r *Repository) Fetch(file string, check func(path string) error) (string, error) {
	if file != filepath.Base(file) || !filepath.IsLocal(file) {
		return "", fmt.Errorf("%q is not the name of a file", file)
	}
	if path, found := r.cached(file); found {
		return path, nil
	}
	if r.Offline {
		return "", ErrOffline
	}
	lock, err := r.lock(file)
	if err != nil {
		return "", fmt.Errorf("cannot write to the cache: %w; set HF_HOME to another folder", err)
	}
	defer lock.Unlock()
	d := &download{Repository: r, file: file, check: check, partial: r.path("blobs", hashOf(file)+".incomplete")}
	if err := d.retry(); err != nil {
		return "", fmt.Errorf("downloading %s of %s: %w", file, r.name, err)
	}
	return r.path("snapshots", r.commit, file), r.noteCommit()
}

// Has says whether the server has a file, without downloading it.
func (r *Repository) Has(file string) bool {
	a, err := r.request(file, 0)
	if err == nil {
		a.body.Close()
	}
	return err == nil
}

// A download is the fetching of one file.
type download struct {
	*Repository
	file      string
	check     func(path string) error
	partial   string // the path of what has come so far
	announced bool
}

func (d *download) have() int64 {
	info, err := os.Stat(d.partial)
	if err != nil {
		return 0
	}
	return info.Size()
}

// retry makes attempts for as long as they get further, and a few more with pauses that double.
func (d *download) retry() error {
	const (
		mostFailures = 5
		// A server that has never answered is more likely absent than busy.
		mostUnanswered = 2
		longestWait    = time.Minute
	)
	furthest := d.have()
	for failures := 1; ; failures++ {
		err := d.attempt()
		var passing passingError
		switch {
		case errors.Is(err, errStartOver):
			_ = os.Remove(d.partial)
		case !errors.As(err, &passing):
			return err
		}
		if have := d.have(); have > furthest {
			furthest, failures = have, 1
		}
		if !d.reached && failures == mostUnanswered {
			return fmt.Errorf("%w: %w; check the connection, or set HF_ENDPOINT to a mirror", ErrUnreachable, err)
		}
		if failures == mostFailures {
			return fmt.Errorf("%w; run the command again to go on from there", err)
		}
		if !errors.Is(err, errUnconfirmed) {
			d.log(fmt.Sprintf("downloading %s: %v; trying again", d.file, err))
			time.Sleep(min(max(passing.wait, d.Pause<<(failures-1)), longestWait))
		}
	}
}

// errUnconfirmed follows a body that had no length and ended by the connection's closing, which looks just like a cut.
var errUnconfirmed = errors.New("the server does not say where the file ends")

func (d *download) attempt() error {
	// The last bytes are asked for again. If they come the same, the file has not changed: that takes no ETag to tell.
	const overlap = 256
	had := d.have()
	a, err := d.request(d.file, had-min(overlap, (had+1)/2))
	if err != nil {
		return err
	}
	defer a.body.Close()
	if d.commit != "" && a.commit != "" && a.commit != d.commit {
		return errors.New("the repository changed during the download; run the command again")
	}
	d.commit = cmp.Or(d.commit, a.commit, d.unnamedCommit())
	if _, found := d.cached(d.file); found {
		return nil
	}
	if d.hasBlob(a.blob) {
		return d.link(d.file, a.blob) // the same content, from another commit
	}
	if err := d.receive(a, had); err != nil {
		return err
	}
	have := d.have()
	switch {
	case a.size == unknownSize && !a.chunked && have != had:
		return passingError{error: errUnconfirmed}
	case have < a.size:
		return passingError{error: fmt.Errorf("the connection ended after %d of %d bytes", have, a.size)}
	}
	return d.admit(a, had)
}

// hasBlob says whether the cache has that content undamaged. A user who is told of a damaged file deletes only its link.
func (d *download) hasBlob(blob string) bool {
	sum, err := hashFile(d.path("blobs", blob))
	return err == nil && sum == blob
}

// receive adds the body to the partial file, which has so many bytes.
func (d *download) receive(a *answer, had int64) (err error) {
	if err := os.MkdirAll(filepath.Dir(d.partial), 0o777); err != nil {
		return err
	}
	out, err := os.OpenFile(d.partial, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, out.Sync(), out.Close()) }()
	if a.from < 0 || a.from > had || a.size != unknownSize && a.size < had {
		return errStartOver
	}
	d.announce(a.size, had)
	// A server that ignores ranges sends everything again, and all that is here is compared with it.
	if _, err := out.Seek(a.from, io.SeekStart); err != nil {
		return err
	}
	if _, err := io.CopyN(comparer{out}, a.body, had-a.from); errors.Is(err, io.EOF) {
		return errStartOver
	} else if err != nil {
		return err
	}
	_, err = io.Copy(&counter{Writer: out, download: d, done: had, size: a.size}, a.body)
	return err
}

func (d *download) announce(size, had int64) {
	if d.announced {
		return
	}
	d.announced = true
	message := fmt.Sprintf("downloading %s of %s (%s) to %s", d.file, d.name, sizeText(size), d.Cache)
	if had > 0 {
		message += ", going on from " + sizeText(had)
	}
	d.log(message)
}

func sizeText(size int64) string {
	switch {
	case size == unknownSize:
		return "size unknown"
	case size >= 1e9:
		return fmt.Sprintf("%.1f GB", float64(size)/1e9)
	case size >= 1e6:
		return fmt.Sprintf("%.1f MB", float64(size)/1e6)
	}
	return fmt.Sprintf("%.1f kB", float64(size)/1e3)
}

// admit moves a finished download into the cache, if it is sound. Had is the size that it had before the last attempt.
func (d *download) admit(a *answer, had int64) error {
	blob, err := hashFile(d.partial)
	if err != nil {
		return err
	}
	if len(a.blob) == len(blob) && a.blob != blob {
		_ = os.Remove(d.partial)
		err := errors.New("the content does not have the SHA-256 that the server announced")
		if had > 0 {
			return passingError{error: err} // the fault may lie in the older part
		}
		return err
	}
	if err := d.check(d.partial); err != nil {
		if a.size == unknownSize && d.have() > had {
			return passingError{error: err} // a proxy may have ended a cut body as if it were whole
		}
		_ = os.Remove(d.partial)
		return err
	}
	blob = cmp.Or(a.blob, blob)
	if err := os.Rename(d.partial, d.path("blobs", blob)); err != nil {
		return err
	}
	return d.link(d.file, blob)
}

func hashFile(path string) (string, error) {
	in, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer in.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, in)
	return hex.EncodeToString(hash.Sum(nil)), err
}

// A comparer is a writer that only checks that it is given what its reader has.
type comparer struct{ expected io.Reader }

func (c comparer) Write(p []byte) (int, error) {
	expected := make([]byte, len(p))
	if _, err := io.ReadFull(c.expected, expected); err != nil || !bytes.Equal(p, expected) {
		return 0, errStartOver
	}
	return len(p), nil
}

// A counter is a writer that reports progress.
type counter struct {
	io.Writer
	download   *download
	done, size int64
}

func (c *counter) Write(p []byte) (int, error) {
	if c.size != unknownSize && c.done+int64(len(p)) > c.size {
		return 0, errStartOver
	}
	n, err := c.Writer.Write(p)
	c.done += int64(n)
	if report := c.download.Progress; report != nil {
		report(c.download.file, c.done, c.size)
	}
	return n, err
}
