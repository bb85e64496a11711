package tokenizer

import (
	"bytes"
	"io"
	"unicode/utf8"

	"treegraft/lib/stream"
)

// Lines is a source of lines, such as a *stream.Reader.
type Lines interface {
	// Line returns the next line, which is valid until the next call, or io.EOF.
	Line() ([]byte, error)
	// Position is that of the line last returned.
	Position() stream.Position
}

// A Passage is a paragraph of running text on one line, or a part of a long paragraph that ends where a sentence does.
type Passage struct {
	Text string
	// Context is the number of bytes at the end of Text that belong to the next passage.
	Context int
	// Continues is set if the passage before is of the same paragraph.
	Continues bool
}

// SplitPassage is SplitSentences for a passage.
func (s *Splitter) SplitPassage(p Passage) []Token {
	tokens := s.SplitSentences(p.Text)
	for len(tokens) > 0 && tokens[len(tokens)-1].Start >= len(p.Text)-p.Context {
		tokens = tokens[:len(tokens)-1]
	}
	if len(tokens) == 0 {
		return nil
	}
	last := &tokens[len(tokens)-1]
	last.EndsSentence = true
	if last.End > len(p.Text)-p.Context {
		// With more of the paragraph in view, the token reaches into the next passage, which keeps its part.
		last.Form = trimSpace(p.Text[last.Start : len(p.Text)-p.Context])
		last.End, last.Words, last.gapEnd = last.Start+len(last.Form), nil, 0
	}
	return tokens
}

const (
	// passageSize is where a paragraph is cut, so that text without blank lines takes no more memory than any other.
	passageSize = 32 << 10
	// tailSize is how much of a passage's end is searched for the end of a sentence.
	tailSize = 2 << 10
)

// A PassageReader joins the lines of running text into passages. A blank line ends a paragraph, and so does a file.
type PassageReader struct {
	// EachLine makes every line a paragraph.
	EachLine bool

	lines     Lines
	splitter  *Splitter
	text      []byte // of the passage so far
	rest      []byte // of the last line, still to be added
	continues bool
	position  stream.Position // of the last line
}

// NewPassageReader returns a reader that uses splitter, and shares it with no one, to cut long paragraphs.
func NewPassageReader(lines Lines, splitter *Splitter) *PassageReader {
	return &PassageReader{lines: lines, splitter: splitter}
}

// Read returns the next passage, or io.EOF. After an error that spoils one line, it can go on.
func (r *PassageReader) Read() (Passage, error) {
	for {
		isBlank := false
		if len(r.rest) == 0 {
			line, err := r.lines.Line()
			if err != nil && (err != io.EOF || len(r.text) == 0) {
				return Passage{}, err
			}
			r.rest = bytes.TrimFunc(line, IsSpace)
			if r.opensFile() && len(r.text) > 0 {
				return r.take(0, false), nil
			}
			isBlank = r.isBlank()
			r.breakLine()
		}
		r.addPart()
		switch {
		case len(r.text) == 0:
			r.continues = false
		case isBlank, r.EachLine && len(r.rest) == 0:
			return r.take(0, false), nil
		case len(r.text) >= passageSize:
			return r.take(r.unfinished(), true), nil
		}
	}
}

// opensFile reports whether the line just read is of another file than the one before.
func (r *PassageReader) opensFile() bool {
	before := r.position
	r.position = r.lines.Position()
	opens := r.position.File != before.File || r.position.Line < before.Line
	if opens && len(r.text) == 0 {
		r.continues = false
	}
	return opens
}

// isBlank reports whether the line just read shows nothing.
func (r *PassageReader) isBlank() bool {
	first, _ := utf8.DecodeRune(r.rest)
	return len(r.rest) == 0 || !r.splitter.isOld() && isInvisible(first) && showsNothing(string(r.rest))
}

// breakLine adds the space that a line break stands for, unless it may be inside a word.
func (r *PassageReader) breakLine() {
	if len(r.text) == 0 || len(r.rest) == 0 {
		return
	}
	s := r.splitter
	last, _ := utf8.DecodeLastRune(r.text)
	first, _ := utf8.DecodeRune(r.rest)
	isHyphenated := last == softHyphen && s.classes.of(first).isLetters()
	// A script without spaces is wrapped anywhere. But if its sentences end in a mere space, this may be that space.
	isUnspaced := (s.classes.of(last) == character || isTsheg(last)) && s.classes.of(first) == character
	if !isHyphenated && (!isUnspaced || s.writing.lineEnds != nil) {
		r.text = append(r.text, ' ')
	}
}

// addPart adds the rest of the line, or of a long one as much as fills a passage. It cuts at a space if one is near.
func (r *PassageReader) addPart() {
	if len(r.text) == 0 {
		r.rest = bytes.TrimLeftFunc(r.rest, IsSpace)
	}
	end := min(len(r.rest), passageSize)
	if toSpace := bytes.IndexByte(r.rest[end:min(len(r.rest), end+tailSize)], ' '); toSpace >= 0 {
		end += toSpace
	}
	for end < len(r.rest) && !utf8.RuneStart(r.rest[end]) {
		end++
	}
	r.text = append(r.text, r.rest[:end]...)
	r.rest = r.rest[end:]
}

// take returns the text so far as a passage, and keeps its last bytes for the next one.
func (r *PassageReader) take(keep int, goesOn bool) Passage {
	p := Passage{Text: string(r.text), Context: keep, Continues: r.continues}
	r.text = append(r.text[:0], p.Text[len(p.Text)-keep:]...)
	r.continues = goesOn
	return p
}

// unfinished returns the length of the last sentence in the text so far, or 0 if that is too long to find.
func (r *PassageReader) unfinished() int {
	start := len(r.text) - tailSize
	for start < len(r.text) && !utf8.RuneStart(r.text[start]) {
		start++
	}
	tail := string(r.text[start:])
	tokens := r.splitter.SplitSentences(tail)
	for t := len(tokens) - 2; t > 0; t-- {
		if tokens[t].EndsSentence {
			return len(tail) - tokens[t+1].Start
		}
	}
	return 0
}
