package conll

import (
	"bytes"

	"treegraft/internal/formats/shape"
	"treegraft/lib/stream"
)

// Some annotation editors copy a sentence's text into its comment with the line breaks that it had:
//
//	# text = The dog
//	sleeps here.
//	1	The	...
//
// The format forbids that, but the meaning is plain, so the reader joins the lines again.

// mostWrappedLines is how far the first word may be from such a line.
const mostWrappedLines = 50

// takesValue reports whether line is a comment "# key = value" that may be wrapped, as one with an ID is not.
func takesValue(line []byte) bool {
	key, _, found := bytes.Cut(line, []byte("="))
	return found && line[0] == '#' && !bytes.HasSuffix(bytes.TrimSpace(key), []byte("id"))
}

// isProse reports whether a line that is not blank is none of a word, a range, an empty node and a comment.
func isProse(line []byte) bool {
	if line[0] == '#' {
		return false
	}
	if id, _, hasTab := bytes.Cut(line, []byte("\t")); hasTab {
		return !shape.IsNumber(string(id)) && !shape.SpanID(id) && bytes.Count(line, []byte("\t")) < fewestColumns-1
	}
	// Spaces may part the columns, but "1990 was a very good year" has six too.
	return !shape.IsWordLine(string(line)) || !bytes.Contains(line, []byte(" _"))
}

// firstWordAhead looks past prose and comments, from the line that is i ahead, for the first line of a sentence's words.
// A comment after a blank line is another sentence's.
func firstWordAhead(in *stream.Reader, i int) bool {
	afterBlank := false
	for end := i + mostWrappedLines; i < end; i++ {
		line, err := in.Peek(i)
		blank := stream.Blank(line)
		switch {
		case err != nil, afterBlank && !blank && line[0] == '#':
			return false
		case !blank && line[0] != '#' && !isProse(line):
			return firstID(line)
		}
		afterBlank = blank
	}
	return false
}

// joinWrapped adds a line of prose to the comment before it, and reports whether it is the rest of one.
// Either way it returns the line, which looking ahead may have moved.
func (r *Reader) joinWrapped(s *Sentence, line []byte) (_ []byte, joined bool) {
	raw := s.raw
	last := len(raw.ends) - 1
	for last > 0 && raw.ends[last] == raw.ends[last-1] {
		last-- // a blank line
	}
	start := 0
	if last > 0 {
		start = raw.ends[last-1]
	}
	if last < 0 || !takesValue(raw.text[start:]) {
		return line, false
	}
	line = bytes.Clone(line)
	if !firstWordAhead(r.in, 0) {
		return line, false
	}
	s.joinedLines += len(raw.ends) - last
	raw.text = append(bytes.TrimRight(raw.text, " "), ' ')
	raw.text = append(raw.text, line...)
	raw.ends = append(raw.ends[:last], len(raw.text))
	return line, true
}

// followsValue reports whether a line that could not be read is prose after a comment "# key = value".
func followsValue(before Extra, line string) bool {
	_, _, hasValue := before.Comment()
	return hasValue && isProse([]byte(line))
}
