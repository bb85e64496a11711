package conll

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"treegraft/internal/formats/shape"
	"treegraft/lib/stream"
)

// a3Header opens each pair of GIZA's links. It looks like a comment.
const a3Header = "# Sentence pair ("

// DetectFormat tells whether the file that in is about to read is CoNLL or Text, and uses up none of it.
// A Reader or TextReader may still find that it is neither.
func DetectFormat(in *stream.Reader) (Format, error) { return detect(in, Detect) }

// detect settles the format of a file from its first line that is neither blank nor a comment.
// Where it can tell at once that the file is of another kind, it says which.
func detect(in *stream.Reader, want Format) (Format, error) {
	if want == Text {
		return Text, nil
	}
	mayBeWrapped := false
	for i, size := 0, 0; i < shape.MaxPeek && size <= shape.MaxPeekBytes; i++ {
		line, err := in.Peek(i)
		size += len(line)
		if err != nil && (!stream.Skippable(err) || errors.Is(err, stream.ErrLongLine)) {
			break // the read that follows meets the same error
		}
		if _, isPlus := declaredColumns(line); isPlus || bytes.HasPrefix(line, []byte(a3Header)) {
			return CoNLL, nil // whose parser says what A3 is
		}
		switch {
		case err != nil || stream.Blank(line):
		case line[0] == '#':
			mayBeWrapped = takesValue(line)
		case mayBeWrapped && isProse(line) && firstWordAhead(in, i):
			return CoNLL, nil
		default:
			return detectAt(in, i, string(line), want)
		}
	}
	if want == CoNLL {
		return CoNLL, nil
	}
	return Text, nil
}

// detectAt is detect, given the telling line and how far ahead it is.
func detectAt(in *stream.Reader, i int, line string, want Format) (Format, error) {
	if want == Detect {
		// Scores such as "2-1 3-1" are text. Links nearly always include the source's first word.
		if shape.SeemsLinks(line) && len(stream.Fields(nil, line)) > 1 && strings.Contains(" "+line, " 0-") {
			return 0, columnError(stream.Position{File: in.Position().File, Line: i + 1}, line, 0, true)
		}
		if !opensCoNLL(in, i, line) {
			return Text, nil // whose reader looks out for other formats
		}
	}
	// Parse has a message for each of these, and sees one sentence at a time.
	if shape.IsWordLine(line) || shape.SeemsLinks(line) || shape.SeemsHeader(line) {
		return CoNLL, nil
	}
	var s shape.Survey
	s.LookAhead(in, true)
	if shape.AreLinks(s.Lines) {
		return CoNLL, nil
	}
	return CoNLL, s.NotCoNLL()
}

// opensCoNLL reports whether the line that is i ahead is meant as CoNLL, well-formed or not.
func opensCoNLL(in *stream.Reader, i int, line string) bool {
	fields := stream.Fields(nil, line)
	numbered := shape.IsNumber(fields[0]) || shape.SpanID(line)
	tabs := strings.Count(line, "\t")
	switch {
	case tabs >= fewestColumns-1 && (numbered || shape.SeemsHeader(line) || fields[0] == `"1"`):
		return true
	case tabs > 0 && fields[0] == "1" && nextStarts(in, i, "2\t"):
		return true
	case !firstID([]byte(line)) || !shape.ValidWidth(len(fields)):
		return false
	}
	// Spaces part the columns. "1 man was hurt on Monday" has six too, so more evidence is needed.
	hasEmptyColumn := slices.Contains(fields[2:], None)
	hasHead := len(fields) > headColumn && shape.IsNumber(fields[headColumn])
	return hasEmptyColumn || hasHead && nextStarts(in, i, "2 ")
}

func nextStarts(in *stream.Reader, i int, prefix string) bool {
	next, _ := in.Peek(i + 1)
	return bytes.HasPrefix(next, []byte(prefix))
}

// columnError says what is wrong with a line of n columns. For the first word of a sentence it guesses at the format.
func columnError(pos stream.Position, line string, n int, first bool) error {
	const (
		pairLineColumns  = 4  // two sets of links, and the words of both sides
		conll2009Columns = 14 // and one more for each predicate
		twoLinesJoined   = 19 // a lost line end, which is not CoNLL-2009
	)
	tabbed := strings.Contains(line, "\t")
	firstColumn, _, _ := strings.Cut(line, "\t")
	separators := max(strings.Count(line, ","), strings.Count(line, ";"))
	switch {
	case !first:
	case shape.SeemsLinks(line), n == pairLineColumns && shape.SeemsLinks(firstColumn):
		return pos.Fatalf("this seems to be word links, where sentences are expected; check the order of the files")
	case shape.SeemsHeader(line):
		return pos.Fatalf("this seems to be a spreadsheet's header row; " +
			"delete it, and save the rest with tabs between columns")
	case strings.HasPrefix(line, "TREEGRAFT"):
		return pos.Fatalf("this seems to be a model, where sentences are expected; give it to -m")
	case tabbed && n >= conll2009Columns && n != twoLinesJoined && shape.IsNumber(firstColumn):
		return pos.Fatalf("%d columns: this seems to be CoNLL-2009; convert it to CoNLL-X with cut -f1,2,3,5,6,7,9,11", n)
	case !tabbed && separators >= fewestColumns-1 && strings.HasPrefix(strings.TrimPrefix(line, `"`), "1"):
		return pos.Fatalf("this seems to be CSV; save it with tabs between columns")
	case !tabbed && !firstID([]byte(line)):
		return pos.Errorf("this seems to be plain text or word links, where CoNLL is expected; " +
			"ftag tag turns text into CoNLL")
	}
	return pos.Errorf("%d columns where CoNLL has 6, 8 or 10; "+
		"separate them with tabs, and check whether the file was cut short", n)
}

// idError says what is wrong with a line that has CoNLL's number of columns, but no ID.
func idError(pos stream.Position, line, id string) error {
	if shape.SeemsLinks(line) || shape.SeemsHeader(line) || !strings.Contains(line, "\t") {
		return columnError(pos, line, 0, true)
	}
	if strings.HasPrefix(id, `"`) {
		return pos.Fatalf("the columns seem to be in quotes, as a spreadsheet writes them; save the file without quoting")
	}
	return pos.Errorf("ID %.20q is not a number; CoNLL lines start with the word's number", id)
}
