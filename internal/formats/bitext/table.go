package bitext

import (
	"fmt"
	"slices"
	"strings"

	"treegraft/internal/formats/shape"
	"treegraft/lib/stream"
)

// A table reads sentence pairs from TSV or CSV.
type table struct {
	splitter
	columns [2]int // of the source and the target, from 1
	quoting quoting
	// sampled is set once quoting has seen the rows ahead, and counted is the last line that it has seen so.
	sampled bool
	counted int
	// quotesText is set where a cell other than a sentence has shown that the file's writer quotes text.
	quotesText bool
	isScored   bool // it is sentalign's
}

// startTable works out the layout of the table that starts with the line first, and reads up to its first pair.
func (r *Reader) startTable(first string) (pairFunc, error) {
	reader := &table{splitter: splitter{in: r.in, separator: tab}}
	next := sample{rows: [][]string{shape.Cells(first)}, starts: []int{0}}
	if !isPlainPair(next.rows[0]) {
		var err error
		if next, err = r.findSeparator(&reader.splitter, first); err != nil {
			return nil, err
		}
	}
	titles := r.countTitles(next.rows)
	t := shape.NewTable(next.rows[titles:])
	t.Width = max(t.Width, 2) // the target may be empty
	if t.Width > shape.MaxColumns {
		return nil, r.pos.Fatalf("the table is over the limit of 1,000 columns; check that this is the right file")
	}
	if titles > 0 {
		r.warn(r.pos.Errorf("the rows above the header are left out; if they are pairs, give --header no"))
		r.skipLines(next.starts[titles])
		r.pos.Line += next.starts[titles]
	}
	columns, err := r.chooseColumns(t)
	if err != nil {
		return nil, err
	}
	reader.columns, reader.width = columns, max(t.Width, columns[0], columns[1])
	header := ""
	if r.hasHeader(t, columns, titles > 0) {
		header = r.readHeader(reader, t.Rows[0])
	}
	r.chose(chosenColumns(reader.columns) + header)
	if len(next.rows) > 1 {
		reader.sampleQuotes()
	}
	return reader.read, nil
}

func chosenColumns(columns [2]int) string {
	return fmt.Sprintf("the source is column %d and the target column %d", columns[0], columns[1])
}

// isPlainPair reports whether a first row is two sentences and nothing else. Then no
// more rows are needed to understand the table, and a coprocess gets its answer at once.
func isPlainPair(row []string) bool {
	return len(row) == 2 && !slices.ContainsFunc(row, func(cell string) bool {
		isQuoted := strings.HasPrefix(cell, `"`) && (shape.IsQuoted(cell) || closingQuote(cell) < 0 && cell == row[0])
		return isQuoted || shape.IsID(cell) || shape.SeemsLinks(cell) || nameOf(cell).mayBeName()
	})
}

// skipLines uses up lines that have been peeked at, bad ones too.
func (r *Reader) skipLines(n int) {
	for range n {
		_, _ = r.in.Line()
	}
}

// readHeader reads past the header, and orders the columns as it names them. It returns some words on what they are called.
func (r *Reader) readHeader(t *table, header []string) string {
	t.width = max(t.width, len(header)) // a column that is mostly empty, such as one for notes
	if next := t.peek(1); len(next.rows) > 0 {
		r.skipLines(next.starts[0])
		_, _, _ = t.nextRow() // it has been peeked at, without an error
	}
	if r.Columns == [2]int{} && r.Languages == [2]string{} {
		t.columns = inNamedOrder(header, t.columns)
	}
	names, err := pick(header, t.columns, r.pos)
	if err != nil {
		return ", under a header"
	}
	t.quotesText = shape.IsQuoted(names[0]) && !strings.ContainsAny(names[0], listSeparators+"\n")
	return fmt.Sprintf(", under a header: %.30q and %.30q", shape.Unquoted(names[0]), shape.Unquoted(names[1]))
}

// sampleQuotes shows the rows ahead to the quoting.
func (t *table) sampleQuotes() {
	next := t.peek(shape.MaxPeek)
	t.sampled = true
	var columns [2]quoting
	for i, row := range next.rows {
		t.counted = t.in.Position().Line + 1 + next.starts[i]
		for side, c := range t.columns {
			if c <= len(row) {
				t.quoting.add(row[c-1])
				columns[side].add(row[c-1])
			}
		}
	}
	for _, column := range columns {
		allQuoted := column.quoted >= shape.FewestLinesOfProse && column.bare == 0
		t.quotesText = t.quotesText || allQuoted && !t.quoting.stray && !t.isScored
	}
}

// nextRow reads a row, which is nil for an empty line.
func (t *table) nextRow() (row []string, pos stream.Position, err error) {
	line, err := t.in.Line()
	pos = t.in.Position()
	if err != nil || shape.EmptyLine(line) {
		return nil, pos, err
	}
	text := string(line)
	// A coprocess is not kept waiting for the end of a quote that is likely to be the sentence's own.
	isShort := strings.Count(text, "\t") < t.width-1
	mayPeek := t.separator != tab || !t.quoting.stray && (isShort || !t.in.MayStall() || t.quoting.quoted > 0)
	row, more := t.row(text, 0, mayPeek)
	for range more {
		_, _ = t.in.Line() // it has been peeked at, without an error
	}
	return row, pos, nil
}

// read is the table's pairFunc.
func (t *table) read() (sides [2]string, pos stream.Position, err error) {
	row, pos, err := t.nextRow()
	if row == nil {
		return sides, pos, err
	}
	if cells := len(trimmed(row)); cells > t.width {
		return sides, pos, tooWide(pos, cells, t.width, t.separator)
	}
	sides, err = pick(row, t.columns, pos)
	for i := range sides {
		sides[i] = strings.Trim(sides[i], " ")
		if pos.Line > t.counted {
			t.quoting.add(sides[i])
		}
	}
	for i, side := range sides {
		if shape.IsQuoted(side) && t.isQuoting(side) {
			side = shape.Unquoted(side)
		}
		sides[i] = lineBreaks.Replace(side)
	}
	return sides, pos, err
}

func (t *table) isQuoting(cell string) bool {
	if t.separator != tab || t.quotesText {
		return true
	}
	if t.isScored {
		return t.isScoredQuoting(cell)
	}
	if !t.sampled && !t.in.MayStall() {
		t.sampleQuotes()
	}
	return t.quotesText || t.quoting.isQuoting(cell)
}

func tooWide(pos stream.Position, cells, width int, separator byte) error {
	remedy := "remove the tab from the sentence"
	if separator != tab {
		remedy = fmt.Sprintf("put a sentence that holds %q in quotes", separator)
	}
	return pos.Errorf("%d columns where the first rows have %d; %s, or use --on-error skip", cells, width, remedy)
}
