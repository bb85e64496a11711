package hub

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

const (
	name   = "owner/model"
	file   = "weights"
	commit = "0123456789012345678901234567890123456789"
	size   = 10_000
)

var content, otherContent = randomBytes(1), randomBytes(2)

func randomBytes(seed byte) []byte {
	data := make([]byte, size)
	rand.NewChaCha8([32]byte{seed}).Read(data)
	return data
}

// A mock is a Hub that gives its answers in turn, and then the last one again and again.
type mock struct {
	Settings
	requests atomic.Int64
}

func newMock(t *testing.T, answers ...http.HandlerFunc) *mock {
	m := new(mock)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !strings.HasPrefix(r.URL.Path, "/"+name+"/resolve/main/") {
			t.Errorf("a request for %s", r.URL)
		}
		answers[min(int(m.requests.Add(1)), len(answers))-1](w, r)
	}))
	t.Cleanup(server.Close)
	m.Settings = Settings{Endpoint: server.URL, Cache: t.TempDir(), Patience: time.Minute}
	return m
}

func anything(string) error { return nil }

// wantContent fetches the file as a new run would.
func (m *mock) wantContent(t *testing.T, want []byte) string {
	t.Helper()
	path, err := m.Repository(name).Fetch(file, anything)
	if got, _ := os.ReadFile(path); err != nil || !bytes.Equal(got, want) {
		t.Errorf("fetched %d bytes that are not the file; the error is %v", len(got), err)
	}
	return path
}

func (m *mock) wantError(t *testing.T, check func(string) error, want string) {
	t.Helper()
	r := m.Repository(name)
	if _, err := r.Fetch(file, check); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("the error is %v, without %q", err, want)
	}
	if snapshots := r.Snapshots(); len(snapshots) > 0 {
		t.Errorf("the cache has gained %v", snapshots)
	}
}

// serve answers as a plain mirror does: with ranges, and with no ETag or commit.
func serve(data []byte) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(data))
	}
}

func status(code int) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(code) }
}

func withHeader(key, value string, next http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set(key, value)
		next(w, r)
	}
}

func ignoringRanges(next http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		r.Header.Del("Range")
		next(w, r)
	}
}

// cutAfter sends only so many bytes of the body that it announces.
func cutAfter(n int, next http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		whole := httptest.NewRecorder()
		next(whole, r)
		for key, values := range whole.Header() {
			w.Header()[key] = values
		}
		w.WriteHeader(whole.Code)
		w.Write(whole.Body.Bytes()[:min(n, whole.Body.Len())])
		w.(http.Flusher).Flush()
	}
}

// unmeasured sends data with no length, and ends it by closing the connection.
func unmeasured(data []byte) http.HandlerFunc {
	return withHeader("Transfer-Encoding", "identity", func(w http.ResponseWriter, _ *http.Request) { w.Write(data) })
}

func TestTheCacheIsLaidOutAsPythonsIs(t *testing.T) {
	blob := hashOf(string(content))
	var storageSaw, hubSaw string
	storage := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		storageSaw = r.Header.Get("Authorization")
		withHeader("ETag", `"`+hashOf("something else")+`"`, serve(content))(w, r)
	}))
	defer storage.Close()
	m := newMock(t, func(w http.ResponseWriter, r *http.Request) {
		hubSaw = r.Header.Get("Authorization")
		w.Header().Set("X-Repo-Commit", commit)
		w.Header().Set("X-Linked-Etag", `"`+blob+`"`)
		w.Header().Set("X-Linked-Size", strconv.Itoa(size))
		http.Redirect(w, r, storage.URL, http.StatusFound)
	})
	var said []string
	m.Token = "secret"
	m.Log = func(message string) { said = append(said[:0], message) }
	m.Progress = func(file string, done, total int64) { said = append(said[:1], fmt.Sprint(file, " ", done, total)) }
	path := m.wantContent(t, content)

	root := filepath.Join(m.Cache, "models--owner--model")
	target, _ := os.Readlink(path)
	ref, _ := os.ReadFile(filepath.Join(root, "refs", "main"))
	if path != filepath.Join(root, "snapshots", commit, file) || target != "../../blobs/"+blob || string(ref) != commit {
		t.Errorf("%s leads to %s, and main is %q", path, target, ref)
	}
	if hubSaw != "Bearer secret" || storageSaw != "" {
		t.Errorf("the Hub was given %q, and the storage %q", hubSaw, storageSaw)
	}
	if len(said) != 2 || !strings.Contains(said[0], "(10.0 kB)") || said[1] != "weights 10000 10000" {
		t.Errorf("the user was told %q", said)
	}
}

func TestTroubleIsOvercome(t *testing.T) {
	silent := func(w http.ResponseWriter, r *http.Request) {
		cutAfter(3000, serve(content))(w, r)
		<-r.Context().Done()
	}
	announcing := func(next http.HandlerFunc) http.HandlerFunc {
		return withHeader("X-Linked-Etag", hashOf(string(content)), next)
	}
	damaged := append([]byte{^content[0]}, content[1:]...)
	for trouble, answers := range map[string][]http.HandlerFunc{
		"a busy server":              {status(503), status(429), serve(content)},
		"a cut in every answer":      {cutAfter(1000, serve(content))},
		"a cut, and no ranges":       {cutAfter(3000, serve(content)), ignoringRanges(serve(content))},
		"a cut, and no length":       {unmeasured(content[:3000]), unmeasured(content)},
		"a length for less than all": {withHeader("X-Linked-Size", "10000", serve(content[:3000])), serve(content)},
		"a file that changes":        {cutAfter(3000, serve(otherContent)), serve(content)},
		"a file that shrinks":        {cutAfter(2*size, serve(bytes.Repeat(content, 3))), serve(content)},
		"damage in the older part":   {cutAfter(3000, announcing(serve(damaged))), announcing(serve(content))},
		"silence":                    {silent, serve(content)},
		"a commit that is a path":    {withHeader("X-Repo-Commit", "../../elsewhere", serve(content))},
	} {
		t.Run(trouble, func(t *testing.T) {
			m := newMock(t, answers...)
			if trouble == "silence" {
				m.Patience = 300 * time.Millisecond
			}
			path := m.wantContent(t, content)
			if snapshots := m.Repository(name).Snapshots(); len(snapshots) != 1 || snapshots[0] != filepath.Dir(path) {
				t.Errorf("%s is not in the snapshots %v", path, snapshots)
			}
		})
	}
}

func TestALaterRunGoesOnFromWhereOneStopped(t *testing.T) {
	first := newMock(t, cutAfter(6000, serve(content)), status(500))
	first.wantError(t, anything, "run the command again")
	second := newMock(t, func(w http.ResponseWriter, r *http.Request) {
		if got := r.Header.Get("Range"); got != "bytes=5744-" {
			t.Errorf("asked for %q", got)
		}
		serve(content)(w, r)
	})
	second.Cache = first.Cache
	second.wantContent(t, content)
}

func TestWhatIsNotWholeNeverEntersTheCache(t *testing.T) {
	whole := func(path string) error {
		if data, _ := os.ReadFile(path); len(data) != size {
			return errors.New("cut short")
		}
		return nil
	}
	newMock(t, ignoringRanges(cutAfter(3000, serve(content)))).wantError(t, anything, "unexpected EOF")
	newMock(t, withHeader("X-Linked-Etag", hashOf(string(content)), serve(otherContent))).wantError(t, anything, "SHA-256")
	newMock(t, unmeasured(content[:3000])).wantError(t, whole, "cut short")
	newMock(t, serve(content[:3000])).wantError(t, whole, "cut short")
}

func TestRefusalsAreNotRetried(t *testing.T) {
	for code, want := range map[int]error{404: ErrNotFound, 401: ErrRefused, 403: ErrRefused} {
		m := newMock(t, status(code))
		if _, err := m.Repository(name).Fetch(file, anything); !errors.Is(err, want) || m.requests.Load() != 1 {
			t.Errorf("after %d, %d requests gave %v", code, m.requests.Load(), err)
		}
	}
}

func TestAServerThatNeverAnswersIsSoonGivenUp(t *testing.T) {
	m := newMock(t, func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) })
	m.wantError(t, anything, "cannot reach the server")
	if n := m.requests.Load(); n != 2 {
		t.Errorf("there were %d requests", n)
	}
}

func TestAServerThatKeepsFailingIsGivenUp(t *testing.T) {
	m := newMock(t, status(503))
	m.wantError(t, anything, "run the command again")
	if n := m.requests.Load(); n != 5 {
		t.Errorf("there were %d requests", n)
	}
}

func TestALongChainOfRedirectsIsNotFollowed(t *testing.T) {
	const hops = 11
	m := newMock(t, func(w http.ResponseWriter, r *http.Request) {
		hop, _ := strconv.Atoi(r.URL.RawQuery)
		if hop == hops {
			serve(content)(w, r)
			return
		}
		http.Redirect(w, r, r.URL.Path+"?"+strconv.Itoa(hop+1), http.StatusFound)
	})
	m.wantError(t, anything, "too many redirects")
}

func TestAnUnexpectedStatusIsNamed(t *testing.T) {
	newMock(t, status(http.StatusTeapot)).wantError(t, anything, "the server answered 418")
}

func TestAFilesNameIsNeverAPath(t *testing.T) {
	m := newMock(t, serve(content))
	if _, err := m.Repository(name).Fetch("../weights", anything); err == nil || m.requests.Load() != 0 {
		t.Errorf("%d requests gave %v", m.requests.Load(), err)
	}
}

func TestOfflineAsksNothing(t *testing.T) {
	m := newMock(t, serve(content))
	m.Offline = true
	m.wantError(t, anything, "HF_HUB_OFFLINE")
	if m.Repository(name).Has(file) || m.requests.Load() != 0 {
		t.Error("the server was asked")
	}
}

func TestFilesAreAllOfOneCommit(t *testing.T) {
	later := strings.Repeat("a", commitLength)
	at := func(commit string, next http.HandlerFunc) http.HandlerFunc {
		return withHeader("X-Repo-Commit", commit, withHeader("X-Linked-Etag", hashOf(string(content)), next))
	}
	m := newMock(t, at(commit, serve(content)), at(later, cutAfter(0, serve(content))))
	r := m.Repository(name)
	if _, err := r.Fetch(file, anything); err != nil {
		t.Fatal(err)
	}
	if _, err := r.Fetch("another", anything); err == nil || !strings.Contains(err.Error(), "repository changed") {
		t.Errorf("the error is %v", err)
	}
	// The next run moves on to the later commit, and needs no byte of what the cache has already.
	m.wantContent(t, content)
	if snapshots := r.Snapshots(); len(snapshots) != 2 || filepath.Base(snapshots[0]) != later {
		t.Errorf("the snapshots are %v", snapshots)
	}
}

func TestADamagedFileThatIsDeletedComesAnew(t *testing.T) {
	m := newMock(t, withHeader("X-Linked-Etag", hashOf(string(content)), serve(content)))
	link := m.wantContent(t, content)
	if err := errors.Join(os.Truncate(link, 10), os.Remove(link)); err != nil {
		t.Fatal(err)
	}
	m.wantContent(t, content)
}

func TestTwoRunsDownloadOnce(t *testing.T) {
	waiting := make(chan struct{})
	m := newMock(t, func(w http.ResponseWriter, r *http.Request) {
		select {
		case <-waiting:
		case <-time.After(10 * time.Second):
			t.Error("neither run waited for the other")
		}
		serve(content)(w, r)
	}, serve(otherContent))
	m.Log = func(message string) {
		if strings.HasPrefix(message, "waiting") {
			close(waiting)
		}
	}
	var runs sync.WaitGroup
	for range 2 {
		runs.Go(func() { m.wantContent(t, content) })
	}
	runs.Wait()
}
