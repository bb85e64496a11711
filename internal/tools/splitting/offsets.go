package splitting

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"treegraft/lib/tokenizer"
)

// A token's offsets count the characters of the file, but the tokenizer sees a text that has been changed twice.
// First lines are joined into a passage, which adds and drops white space and nothing else. A ruler undoes that, by
// walking the passage beside its lines. Then the passage may be composed to NFC. A locator undoes that, by walking
// both forms from one normalization boundary to the next.

// An anchor ties a byte of a record's text to a character of its file. The two go in step until the next anchor.
type anchor struct{ at, offset int }

// A ruler passes lines on, and keeps them until they have been placed in a record.
type ruler struct {
	Lines
	pending []pendingLine
	started bool // some text has been read
	newFile bool // another file has been opened since the last text
}

// A pendingLine is the rest of a line, and where that starts in its file.
type pendingLine struct {
	text      string
	offset    int
	opensFile bool
}

func (r *ruler) Line() ([]byte, error) {
	line, err := r.Lines.Line()
	if err != nil {
		return nil, err
	}
	r.newFile = r.newFile || r.started && r.Position().Line == 1
	if text := strings.TrimRightFunc(string(line), tokenizer.IsSpace); text != "" {
		r.pending = append(r.pending, pendingLine{text, r.Offset(), r.newFile})
		r.started, r.newFile = true, false
	}
	return line, nil
}

// place uses up the characters of a record's text, and returns their anchors.
func (r *ruler) place(text string) (anchors []anchor, opensFile bool) {
	inStep := -1 // the offset of the next character, if nothing has been added or dropped
	for at := 0; at < len(text); inStep++ {
		character, size := utf8.DecodeRuneInString(text[at:])
		if !tokenizer.IsSpace(character) && len(r.pending) > 0 {
			offset, isFirst := r.next()
			opensFile = opensFile || isFirst
			if offset != inStep || anchors == nil {
				anchors, inStep = append(anchors, anchor{at, offset}), offset
			}
		}
		at += size
	}
	return anchors, opensFile
}

// next uses up the next character that is not white space, and returns its offset.
func (r *ruler) next() (offset int, opensFile bool) {
	line := &r.pending[0]
	opensFile, line.opensFile = line.opensFile, false
	for {
		character, size := utf8.DecodeRuneInString(line.text)
		offset = line.offset
		line.text, line.offset = line.text[size:], offset+1
		if line.text == "" {
			r.pending = r.pending[1:]
		}
		if !tokenizer.IsSpace(character) {
			return offset, opensFile
		}
	}
}

// A locator finds the offsets of a record's tokens, which it must be asked for in order.
type locator struct {
	given, composed string
	isChanged       bool
	// The two texts agree up to these bytes, but for composition.
	givenAt, composedAt int

	anchors []anchor // those still ahead
	last    anchor   // the place that was found last
}

func newLocator(given, composed string, anchors []anchor) *locator {
	return &locator{given: given, composed: composed, isChanged: given != composed, anchors: anchors}
}

// rangeOf returns the offsets of a token's first character and of the one after its last.
func (l *locator) rangeOf(token *tokenizer.Token) (start, end int) {
	first := l.uncompose(token.Start)
	start = l.offsetOf(first)
	// The end is found from the last character, since an anchor at the end itself would belong to the next token.
	stop := max(l.uncompose(token.End), first)
	_, size := utf8.DecodeLastRuneInString(l.given[first:stop])
	if size == 0 {
		return start, start
	}
	return start, l.offsetOf(stop-size) + 1
}

// offsetOf turns a byte of the given text into a character of the file.
func (l *locator) offsetOf(at int) int {
	for len(l.anchors) > 0 && l.anchors[0].at <= at {
		l.last, l.anchors = l.anchors[0], l.anchors[1:]
	}
	if at > l.last.at {
		l.last = anchor{at, l.last.offset + utf8.RuneCountInString(l.given[l.last.at:at])}
	}
	return l.last.offset
}

// uncompose turns a byte of the composed text into one of the given text.
func (l *locator) uncompose(at int) int {
	if !l.isChanged {
		return at
	}
	for l.composedAt < at && l.givenAt < len(l.given) {
		rest := l.given[l.givenAt:]
		segment := rest[:max(norm.NFC.NextBoundaryInString(rest, true), 1)]
		size := len(norm.NFC.String(segment))
		if l.composedAt+size > at {
			// A token's edge is inside the segment, as between a space and a stray accent. Count characters.
			return l.givenAt + prefixSize(segment, utf8.RuneCountInString(l.composed[l.composedAt:at]))
		}
		l.givenAt += len(segment)
		l.composedAt += size
	}
	return l.givenAt
}

// prefixSize is the size in bytes of the first n characters of text.
func prefixSize(text string, n int) int {
	for at := range text {
		if n == 0 {
			return at
		}
		n--
	}
	return len(text)
}
