package stream

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"pgregory.net/rapid"
)

// lines writes "!" for a line that is refused.
func lines(src io.Reader) (all []string, err error) {
	r := NewReader("in", src, Encoding{})
	defer r.Close()
	for {
		line, err := r.Line()
		switch {
		case err == io.EOF:
			return all, nil
		case Skippable(err):
			line = []byte("!")
		case err != nil:
			return all, err
		}
		all = append(all, string(line))
	}
}

func TestLines(t *testing.T) {
	long := strings.Repeat("x", MaxLine)
	for text, want := range map[string][]string{
		"":                                   nil,
		"a\n\nb":                             {"a", "", "b"},
		"a\r\n\r\nb\r\n":                     {"a", "", "b"},
		"a\r\rb\r":                           {"a", "", "b"},
		"a\nstray\rreturn\r\n":               {"a", "stray\rreturn"},
		"\ufeffa\n\ufeffb\n":                 {"a", "b"},
		"\xff\xfea\x00\r\x00\n\x00\xe4\x00":  {"a", "ä"},
		"\xfe\xff\x00a\x00\n":                {"a"},
		"a\nb\xe4r\nc\x00\nd\u2028\u00a0e\n": {"a", "!", "!", "d\u2028\u00a0e"},
		long + "\r\nb\n":                     {long, "b"},
		"a\n" + long + "x\nb\n":              {"a", "!", "b"},
		strings.Repeat(long, 6) + "\nb\n":    {"!", "b"},
	} {
		sources := []io.Reader{strings.NewReader(text)}
		if len(text) < 100 {
			sources = append(sources, iotest.OneByteReader(strings.NewReader(text)))
		}
		for _, src := range sources {
			if got, err := lines(src); err != nil || !slices.Equal(got, want) {
				t.Errorf("%.40q: got %.40q, %v", text, got, err)
			}
		}
	}
}

func TestWrittenLinesReadBack(t *testing.T) {
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.SliceOf(rapid.StringMatching(`[a-zä \t]*`)).Draw(t, "lines")
		name := filepath.Join(dir, rapid.SampledFrom([]string{"f", "f.gz", "f.zst"}).Draw(t, "name"))
		w, err := Create(name, ByName)
		if err != nil {
			t.Fatal(err)
		}
		for _, line := range want {
			fmt.Fprintln(w, line)
		}
		if err := w.Commit(); err != nil {
			t.Fatal(err)
		}
		frame, _ := os.ReadFile(name)
		if got, err := lines(bytes.NewReader(slices.Concat(frame, frame))); err != nil || !slices.Equal(got, slices.Concat(want, want)) {
			t.Fatalf("got %q, %v", got, err)
		}
	})
}

func TestCommitKeepsLinksAndModesAndAbortKeepsTheOldFile(t *testing.T) {
	dir := t.TempDir()
	file, link := filepath.Join(dir, "file"), filepath.Join(dir, "link")
	if err := errors.Join(os.WriteFile(file, []byte("old"), 0o600), os.Symlink("file", link)); err != nil {
		t.Skip(err)
	}
	for _, want := range []string{"old", "new"} {
		w, err := Create(link, ByName)
		if err != nil {
			t.Fatal(err)
		}
		if fmt.Fprint(w, "new"); want == "old" {
			w.Abort()
		} else if err := w.Commit(); err != nil {
			t.Fatal(err)
		}
		got, _ := os.ReadFile(file)
		info, _ := os.Stat(file)
		if entries, _ := os.ReadDir(dir); string(got) != want || info.Mode().Perm() != 0o600 || len(entries) != 2 {
			t.Errorf("got %q with mode %v among %v, want %q", got, info.Mode(), entries, want)
		}
	}
}

func TestMapKeepsOrderAndReportsTheErrorLast(t *testing.T) {
	broken := errors.New("broken")
	for _, jobs := range []int{1, 2, 7} {
		read, emitted := 0, 0
		err := Map[int]{
			Jobs: jobs,
			Read: func(n *int) (int, error) {
				if *n, read = read, read+1; *n == 20000 {
					return 0, broken
				}
				return *n % 50, nil
			},
			Worker: func() func(*int) {
				return func(n *int) {
					if *n%3000 == 0 {
						time.Sleep(time.Millisecond)
					}
					*n *= 2
				}
			},
			Emit: func(n *int) error {
				if emitted++; *n != 2*(emitted-1) {
					return fmt.Errorf("record %d is %d", emitted, *n)
				}
				return nil
			},
		}.Run()
		if err != broken || emitted != 20000 {
			t.Errorf("%d jobs: %v after %d", jobs, err, emitted)
		}
	}
}

// Any bytes give lines or an error, and the same ones however they arrive.
func FuzzLines(f *testing.F) {
	for _, seed := range []string{"a\r\nb\rc\n", "\ufeff\xff\n", "\xff\xfea\x00\n\x00", "\x28\xb5\x2f\xfd\x04\x58\x11\x00\x00a\n", "\x1f\x8b\x08\x00", "BZh91AY&SY"} {
		f.Add([]byte(seed))
	}
	for _, file := range packed {
		f.Add([]byte(file))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		whole, err := lines(bytes.NewReader(data))
		pieces, again := lines(iotest.OneByteReader(bytes.NewReader(data)))
		if (err == nil) != (again == nil) || err == nil && !slices.Equal(whole, pieces) {
			t.Fatalf("%q, %v; but in pieces %q, %v", whole, err, pieces, again)
		}
	})
}

func TestFieldsAgainstTheStandardLibrary(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		line := strings.Join(rapid.SliceOfN(rapid.StringMatching(`[a!(\x{a0}\x{109} \t]{0,9}`), 0, 60).Draw(t, "parts"), "")
		if got, want := Fields(nil, line), strings.FieldsFunc(line, func(r rune) bool { return r == ' ' || r == '\t' }); !slices.Equal(got, want) {
			t.Fatalf("got %q", got)
		}
	})
}

func TestACodePageLeavesUTF8Alone(t *testing.T) {
	for _, c := range []struct{ encoding, text, want string }{
		{"latin1", "a B\xe4r", "a Bär"},
		{"latin1", "a Bär", "a Bär"},
		{"latin1", "caf\xe9", "café"},
		{"windows-1252", "Spa\xdf\x93 \xe4", "Spaß“ ä"}, // its first two bytes could be UTF-8
		{"shift_jis", "\x93\xfa", "日"},
		{"shift_jis", "日本", "日本"},
		{"iso-2022-jp", "\x1b$BF|\x1b(B", "日"},
		{"utf-16le", "a\x00b\x00", "ab"},
	} {
		var enc Encoding
		if err := enc.UnmarshalText([]byte(c.encoding)); err != nil {
			t.Fatal(err)
		}
		for _, src := range []io.Reader{strings.NewReader(c.text), iotest.OneByteReader(strings.NewReader(c.text))} {
			if got, err := NewReader("in", src, enc).Line(); string(got) != c.want || err != nil {
				t.Errorf("%q in %s: got %q, %v", c.text, c.encoding, got, err)
			}
		}
	}
}
