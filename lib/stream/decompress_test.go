package stream

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"encoding/hex"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
)

func unhex(text string) string {
	b, _ := hex.DecodeString(text)
	return string(b)
}

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	w.Write([]byte(text))
	w.Close()
	return b.String()
}

func zstded(text string) string {
	w, _ := zstd.NewWriter(nil)
	return string(w.EncodeAll([]byte(text), nil))
}

// packed is the lines "one" and "two" in each format. The xz and bzip2 are those commands' own output.
var packed = map[string]string{
	"gzip": gzipped("one\ntwo\n"),
	"zstd": zstded("one\ntwo\n"),
	"bzip2": unhex("425a6839314159265359a7142b77000002c180001002018480200021800c" +
		"0238f51b8bb9229c2848538a15bb80"),
	"xz": unhex("fd377a585a000004e6d6b446020021010c0000008f98419c0100076f6e650a74776f0a0051ab9eaf" +
		"5775704900012008bb19d9bb1fb6f37d010000000004595a"),
}

func TestCompressedFilesJoinedAndPadded(t *testing.T) {
	zeros := strings.Repeat("\x00", 512)
	files := []string{
		packed["gzip"] + zeros + packed["gzip"] + zeros,
		strings.Repeat(gzipped(""), 200) + packed["gzip"] + packed["gzip"],
		packed["xz"] + zeros + packed["xz"],
	}
	for _, file := range packed {
		files = append(files, file+file)
	}
	for kind := range 16 {
		skippable := string(rune(0x50+kind)) + "\x2a\x4d\x18\x03\x00\x00\x00abc"
		files = append(files, skippable+packed["zstd"]+skippable+packed["zstd"])
	}
	for _, file := range files {
		got, err := lines(strings.NewReader(file))
		if err != nil || !slices.Equal(got, []string{"one", "two", "one", "two"}) {
			t.Errorf("%.20q: got %q, %v", file, got, err)
		}
	}
}

func TestACompressedFileCutAnywhereIsRefused(t *testing.T) {
	const longestMagic = 10
	for format, file := range packed {
		for _, before := range []string{"", file} {
			for n := longestMagic; n < len(file); n++ {
				got, err := lines(strings.NewReader(before + file[:n]))
				if err == nil || !strings.Contains(err.Error(), format+" data is truncated") {
					t.Errorf("%s cut at %d of %d: got %q, %v", format, n, len(file), got, err)
				}
			}
		}
		if _, err := lines(strings.NewReader(file + "and some text")); err == nil {
			t.Errorf("text after %s is lost in silence", format)
		}
	}
}

func TestForeignFilesAreNamed(t *testing.T) {
	var archive bytes.Buffer
	w := tar.NewWriter(&archive)
	if err := w.WriteHeader(&tar.Header{Name: "corpus.txt"}); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	for file, want := range map[string]string{
		archive.String():          "a tar archive",
		gzipped(archive.String()): "a tar archive",
		gzipped(packed["xz"]):     "compressed twice",
		"%PDF-1.7\n":              "PDF",
		"TREEGRAFT\x00\x02":       "a model",
	} {
		if _, err := lines(strings.NewReader(file)); err == nil || !strings.Contains(err.Error(), "seems to be "+want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	for _, text := range []string{"BZh is text", "P*M", strings.Repeat("x", 256) + "mustard"} {
		if got, err := lines(strings.NewReader(text)); err != nil || !slices.Equal(got, []string{text}) {
			t.Errorf("%q: got %q, %v", text, got, err)
		}
	}
}

// The files are what xz writes with --delta and with --x86.
func TestAnXZFilterIsNotCalledCorruption(t *testing.T) {
	const start, end = "fd377a585a000004e6d6b4460201", "0051ab9eaf5775704900012008bb19d9bb1fb6f37d010000000004595a"
	for _, block := range []string{"0301002101167920c4ee0100076ffff7a56a03f89b", "0400210116000d86351f0100076f6e650a74776f0a"} {
		file := unhex(start + block + end)
		for _, file := range []string{file, packed["xz"] + file} {
			if _, err := lines(strings.NewReader(file)); err == nil || !strings.Contains(err.Error(), "filter that is not supported") {
				t.Errorf("got %v", err)
			}
		}
	}
	flipped := []byte(packed["xz"])
	flipped[13]++ // the number of filters
	if _, err := lines(bytes.NewReader(flipped)); err == nil || !strings.Contains(err.Error(), "corrupt") {
		t.Errorf("got %v", err)
	}
}
