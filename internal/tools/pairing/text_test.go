package pairing

import (
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"treegraft/internal/bible"
	"treegraft/internal/formats/bundle"
	"treegraft/lib/tokenizer"
)

func lettersOf(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) {
			return r
		}
		return -1
	}, text)
}

func addSeeds(f *testing.F) {
	f.Add("A heading\n\nDr. Roth came. He sat\ndown; then he slept, too. “Why?” Hm\u00ad\nm.")
	f.Add("你好。我来了；\n他走了。\n\n- - -\n...")
}

// Splitting loses no letter, and gives each sentence a place of its own, on a line that has its first letter.
func FuzzRunningText(f *testing.F) {
	addSeeds(f)
	f.Fuzz(func(t *testing.T, given string) {
		if !utf8.ValidString(given) {
			return
		}
		read := &text{file: new(bundle.File)}
		for line := range strings.SplitSeq(given, "\n") {
			read.lines = append(read.lines, strings.TrimSpace(plainSpaces(line)))
		}
		read.split(new(tokenizer.Splitter), "auto")
		if got := joinPieces(read.pieces); lettersOf(got) != lettersOf(given) || strings.ContainsAny(got, "\t\n") {
			t.Fatalf("%q", got)
		}
		seen := map[place]bool{}
		for i, at := range read.places {
			first, _ := utf8.DecodeRuneInString(read.pieces[i].text)
			if seen[at] || unicode.IsLetter(first) && !strings.ContainsRune(read.lines[at.line-1], first) {
				t.Fatalf("%q is at %v", read.pieces[i].text, at)
			}
			seen[at] = true
		}
	})
}

// The pieces of a verse put it together again exactly.
func FuzzCutVerses(f *testing.F) {
	addSeeds(f)
	f.Fuzz(func(t *testing.T, given string) {
		var verses []bible.Verse
		for line := range strings.SplitSeq(strings.ToValidUTF8(given, ""), "\n") {
			if hasLetters(line) {
				verses = append(verses, bible.Verse{Text: strings.Join(strings.Fields(plainSpaces(line)), " ")})
			}
		}
		cut := cutVerses(verses, new(tokenizer.Splitter), true)
		for i, v := range verses {
			if got := joinPieces(cut.pieces[cut.starts[i]:cut.starts[i+1]]); got != v.Text {
				t.Fatalf("%q became %q", v.Text, got)
			}
		}
	})
}

func TestWrappedLinesAreToldFromParagraphs(t *testing.T) {
	for given, want := range map[string]bool{
		"One day a man came to the\nvillage and asked for some\nwater. Nobody gave him any.\nHe left.": true,
		"A heading\nOne day a man came to the village.\nHe asked for water.\nHe left.":                 false,
	} {
		if isWrapped(strings.Split(given, "\n")) != want {
			t.Errorf("%q is not %v", given, want)
		}
	}
}
