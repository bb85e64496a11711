package pairing

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"treegraft/internal/formats/bundle"
	"treegraft/internal/sentences"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
	"treegraft/lib/tokenizer"
)

// A text is one file of running text.
type text struct {
	file  *bundle.File
	lines []string

	// These have an element for each sentence.
	pieces    []piece
	places    []place
	sentences []sentences.Sentence
}

// A place is where a sentence starts.
type place struct {
	line int // from 1
	nth  int // among the sentences that start on that line, from 1; or 0 where each line is a sentence
}

func (p place) String() string {
	if p.nth == 0 {
		return fmt.Sprint(p.line)
	}
	return fmt.Sprintf("%d.%d", p.line, p.nth)
}

// readText reads a file's lines. One that is skipped as bad stays as a blank line, so that the numbers hold.
func (j *Job) readText(f *bundle.File) (*text, error) {
	t := &text{file: f}
	return t, f.Lines(func(in *stream.Reader) error {
		reader := conll.NewTextReader(in)
		reader.AnyShape = j.Force
		for {
			line, err := reader.Line()
			switch {
			case err == io.EOF:
				return nil
			case j.env.Skips(err):
				j.env.Warn(err)
				line = nil
			case err != nil:
				return err
			}
			const perLine = 16 // bytes, so that a file of blank lines is bounded too
			if err := f.Keep(len(line) + perLine); err != nil {
				return err
			}
			t.lines = append(t.lines, strings.TrimSpace(plainSpaces(string(line))))
		}
	})
}

func (t *text) add(at place) {
	t.places = append(t.places, at)
	t.sentences = append(t.sentences, sentences.Sentence{Text: t.pieces[len(t.pieces)-1].text})
}

func (t *text) endParagraph() {
	if n := len(t.sentences); n > 0 {
		t.sentences[n-1].EndsParagraph = true
	}
}

// splitAtLines makes a sentence of each line that is not blank.
func (t *text) splitAtLines() {
	for i, line := range t.lines {
		if line == "" {
			t.endParagraph()
			continue
		}
		t.pieces = append(t.pieces, afterBreak(t.pieces, line))
		t.add(place{line: i + 1})
	}
}

// split finds the sentences as ftok does.
func (t *text) split(splitter *tokenizer.Splitter, paragraphs string) {
	passages := tokenizer.NewPassageReader(&replay{text: t}, splitter)
	passages.EachLine = paragraphs == "line" || paragraphs == "auto" && !isWrapped(t.lines)
	finder := lineFinder{lines: t.lines}
	for {
		passage, err := passages.Read()
		if err != nil { // the lines are in memory, so this is their end
			t.endParagraph()
			return
		}
		if !passage.Continues {
			t.endParagraph()
		}
		start := 0
		for _, token := range splitter.SplitPassage(passage) {
			if token.EndsSentence {
				t.pieces = appendPiece(t.pieces, passage.Text, start, token.End)
				t.add(finder.next(passage.Text[start:token.End]))
				start = token.End
			}
		}
	}
}

// isWrapped reports whether the lines were broken to fit a width, so that a paragraph takes several.
// Then most lines that another follows are nearly full, and stop in the middle of a sentence.
func isWrapped(lines []string) bool {
	var widths, unfinished []int
	for i := 0; i+1 < len(lines); i++ {
		if lines[i] == "" || lines[i+1] == "" {
			continue
		}
		width := utf8.RuneCountInString(lines[i])
		widths = append(widths, width)
		if mark := sentences.LastMark(lines[i]); !unicode.Is(unicode.Sentence_Terminal, mark) {
			unfinished = append(unfinished, width)
		}
	}
	if len(widths) == 0 {
		return true // it makes no difference
	}
	slices.Sort(widths)
	const nearlyFull, widestPage = 0.6, 200
	page := widths[len(widths)*9/10]
	full := slices.DeleteFunc(unfinished, func(width int) bool { return float64(width) < nearlyFull*float64(page) })
	return page <= widestPage && 5*len(full) >= 2*len(widths)
}

// A replay gives a text's lines to the tokenizer.
type replay struct {
	*text
	read int
}

func (r *replay) Position() stream.Position { return stream.Position{File: r.file.Path, Line: r.read} }

func (r *replay) Line() ([]byte, error) {
	if r.read == len(r.lines) {
		return nil, io.EOF
	}
	r.read++
	return []byte(r.lines[r.read-1]), nil
}

// A lineFinder finds the line on which each sentence in turn starts. Joining lines into paragraphs
// changes their spaces and hyphens, but no other visible character, so it counts those.
type lineFinder struct {
	lines []string
	at    place
	left  int // the characters up to the end of line at.line that no sentence has taken
}

func (f *lineFinder) next(sentence string) place {
	for f.left <= 0 && f.at.line < len(f.lines) {
		f.left += countLasting(f.lines[f.at.line])
		f.at = place{line: f.at.line + 1}
	}
	f.left -= countLasting(sentence)
	f.at.nth++
	return f.at
}

func countLasting(text string) (n int) {
	for _, r := range text {
		if r >= 'A' && r <= 'z' || !unicode.In(r, unicode.Z, unicode.C, unicode.Pd) { // the first test is for speed
			n++
		}
	}
	return n
}
