package encoder

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"treegraft/internal/nn/encoder/encodertest"
)

const hubName = "someone/tiny"

// mockHub serves a folder as hubName, to an empty cache. Asked lists the files asked for since it was last called.
func mockHub(t *testing.T, dir string) (asked func() []string) {
	var files []string
	var mu sync.Mutex
	folder := http.StripPrefix("/"+hubName+"/resolve/main/", http.FileServer(http.Dir(dir)))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		mu.Lock()
		files = append(files, filepath.Base(r.URL.Path))
		mu.Unlock()
		folder.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	t.Setenv("HF_ENDPOINT", server.URL)
	t.Setenv("HF_HUB_CACHE", t.TempDir())
	t.Setenv("HF_HUB_OFFLINE", "0")
	return func() (since []string) {
		mu.Lock()
		defer mu.Unlock()
		since, files = files, nil
		return since
	}
}

func TestANameIsDownloadedOnce(t *testing.T) {
	dir := encodertest.Dir(t, encodertest.XLMRoberta, 1)
	asked := mockHub(t, dir)
	local := open(t, dir, Options{})
	for _, want := range [][]string{{configFile, tokenizerFile, weightsFile}, nil} {
		e := open(t, hubName, Options{Hash: local.Hash()})
		if got := asked(); !slices.Equal(got, want) || e.Name() != hubName {
			t.Errorf("%s asked for %v, not %v", e.Name(), got, want)
		}
	}
}

func TestAHubThatRefusesOrIsAbsentMeansAMissingEncoder(t *testing.T) {
	for want, answer := range map[string]http.HandlerFunc{
		"HF_TOKEN":    func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusUnauthorized) },
		"HF_ENDPOINT": func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) },
	} {
		server := httptest.NewServer(answer)
		defer server.Close()
		t.Setenv("HF_ENDPOINT", server.URL)
		t.Setenv("HF_HUB_CACHE", t.TempDir())
		t.Setenv("HF_HUB_OFFLINE", "0")
		if err := wantError(t, hubName, Options{}, want); !errors.Is(err, ErrMissing) {
			t.Errorf("%v is not ErrMissing", err)
		}
	}
}

func TestTheOlderTokenizerFilesAreFound(t *testing.T) {
	for _, c := range []struct {
		file, options string
		pieces        int
	}{
		{sentencePieceFile, "", 3},
		{vocabularyFile, "", 1},
		{vocabularyFile, `{"do_lower_case": false}`, 3},
	} {
		dir := encodertest.Dir(t, encodertest.BERT, 1)
		change(dir, tokenizerFile, deleting)
		change(dir, c.file, with(string(must(os.ReadFile("../pieces/testdata/"+c.file)))))
		if c.options != "" {
			change(dir, vocabularyOptions, with(c.options))
		}
		mockHub(t, dir)
		if got := open(t, hubName, Options{}).Pieces("Tree"); got != c.pieces {
			t.Errorf("with %s %s, the word has %d pieces", c.file, c.options, got)
		}
	}
}

func TestPythonsSnapshotsAreSearchedForTheModelsEncoder(t *testing.T) {
	asked := mockHub(t, t.TempDir())
	root := filepath.Join(os.Getenv("HF_HUB_CACHE"), "models--someone--tiny")
	older, newer := strings.Repeat("1", 40), strings.Repeat("2", 40)
	hashes := map[string]string{}
	for seed, commit := range []string{older, newer} {
		snapshot := filepath.Join(root, "snapshots", commit)
		check(encodertest.Write(snapshot, encodertest.BERT, uint64(seed)))
		hashes[commit] = open(t, snapshot, Options{}).Hash()
	}
	check(os.Mkdir(filepath.Join(root, "refs"), 0o777))
	change(root, "refs/main", with(newer))
	if open(t, hubName, Options{}).Hash() != hashes[newer] {
		t.Error("the main branch is not preferred")
	}
	open(t, hubName, Options{Hash: hashes[older]})
	wantError(t, hubName, Options{Hash: "another"}, ErrDifferent.Error())
	if got := asked(); got != nil {
		t.Errorf("asked for %v", got)
	}
}

func TestUselessWeightsAreNotDownloaded(t *testing.T) {
	dir := encodertest.Dir(t, encodertest.BERT, 1)
	change(dir, configFile, replacing(`"bert"`, `"t5"`))
	asked := mockHub(t, dir)
	wantError(t, hubName, Options{}, `"t5"`)
	if got := asked(); !slices.Equal(got, []string{configFile}) {
		t.Errorf("asked for %v", got)
	}
	change(dir, configFile, replacing(`"t5"`, `"bert"`))
	check(os.Rename(filepath.Join(dir, weightsFile), filepath.Join(dir, "pytorch_model.bin")))
	wantError(t, hubName, Options{}, "pickle")
}

func TestAMirrorsCutWeightsAreNotKept(t *testing.T) {
	dir := encodertest.Dir(t, encodertest.BERT, 1)
	mockHub(t, dir)
	change(dir, weightsFile, func(data []byte) []byte { return data[:len(data)/2] })
	wantError(t, hubName, Options{}, "cut short")
	check(encodertest.Write(dir, encodertest.BERT, 1))
	open(t, hubName, Options{})
}

func TestAMissingNameIsExplained(t *testing.T) {
	asked := mockHub(t, encodertest.Dir(t, encodertest.BERT, 1))
	unknown := wantError(t, "someone/else", Options{}, "no such folder, and no such model")
	asked()
	path := wantError(t, "./"+hubName, Options{}, "./"+hubName)
	t.Setenv("HF_HUB_OFFLINE", "1")
	offline := wantError(t, hubName, Options{}, "HF_HUB_OFFLINE")
	for _, err := range []error{unknown, path, offline} {
		if !errors.Is(err, ErrMissing) {
			t.Errorf("%v is not ErrMissing", err)
		}
	}
	if got := asked(); got != nil {
		t.Errorf("asked for %v", got)
	}
}
