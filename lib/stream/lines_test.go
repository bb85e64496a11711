package stream

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

func TestOffsetsCountCharactersAsWritten(t *testing.T) {
	long := strings.Repeat("я", MaxLine) // refused, and cut in the middle of a character on the way
	for text, want := range map[string][]int{
		"aé\nb\n\nc":                 {0, 3, 5, 6},
		"aé\r\nb\r\n\r\nc":           {0, 4, 7, 9},
		"a\rb\r":                     {0, 2},
		"\ufeffa\n\ufeffb\nc\n":      {0, 3, 5},
		"\xff\xfea\x00\n\x00b\x00":   {0, 2},
		"a\n" + long + "\nb\n語\nc\n": {0, 2, MaxLine + 3, MaxLine + 5, MaxLine + 7},
	} {
		sources := []io.Reader{strings.NewReader(text)}
		if len(text) < 100 {
			sources = append(sources, iotest.OneByteReader(strings.NewReader(text)))
		}
		for _, src := range sources {
			r := NewReader("in", src, Encoding{})
			r.CountCharacters()
			var got []int
			for line, err := r.Line(); err != io.EOF; line, err = r.Line() {
				r.Unread(line)
				r.Peek(1)
				r.Line()
				got = append(got, r.Offset())
			}
			if !slices.Equal(got, want) {
				t.Errorf("%.30q: got %v, want %v", text, got, want)
			}
		}
	}
}

func TestALongLineOfXMLComesInPieces(t *testing.T) {
	long := "<tmx>" + strings.Repeat("é", 2*MaxLine) + "\xff"
	r := NewReader("in", strings.NewReader("\ufeff\n"+long+"\r\nend"), Encoding{})
	r.PassXML()
	var got strings.Builder
	for line, err := r.Line(); err != io.EOF; line, err = r.Line() {
		if err != nil || len(line) > MaxLine+len("\r") {
			t.Fatalf("%d bytes, %v", len(line), err)
		}
		got.Write(line)
		if !r.Unfinished() {
			got.WriteByte('\n')
		}
	}
	if got.String() != "\n"+long+"\nend\n" || r.Position().Line != 3 {
		t.Errorf("got %d bytes, up to %v", got.Len(), r.Position())
	}

	r = NewReader("in", strings.NewReader("text\n"+long), Encoding{})
	r.PassXML()
	if _, err := r.Peek(1); !errors.Is(err, ErrLongLine) {
		t.Errorf("in a file that is not XML: got %v", err)
	}
}

func TestALongLineOfXMLIsCutEvenIfItHasAllArrived(t *testing.T) {
	long := "<tmx>" + strings.Repeat("a", MaxLine)
	for _, end := range []string{"\n", "\r\n", "\r"} {
		s := lineSplitter{buf: []byte(long + end + "next" + end), end: io.EOF, passXML: true}
		var got []int
		for line, err := s.next(); err == nil; line, err = s.next() {
			got = append(got, len(line))
		}
		if want := []int{MaxLine, len("<tmx>"), len("next")}; !slices.Equal(got, want) {
			t.Errorf("with %q: got pieces of %v bytes, want %v", end, got, want)
		}
	}
}
