package conll

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"treegraft/lib/stream"
)

// tsvRows is how many rows are looked at to find the columns and the header.
const tsvRows = 50

// A tsv reads sentence pairs from a tab-separated table.
type tsv struct {
	in      *stream.Reader
	columns [2]int // of the source and the target, from 1
	width   int
	// allQuoted is set for a file with every text in quotes. Elsewhere the quotes around "Yes." belong to the sentence.
	allQuoted bool
}

// startTSV works out the layout of the table that starts with the line first, and reads its header if it has one.
func startTSV(r *BitextReader, first string) (pairFunc, error) {
	lines := []string{first}
	if !plainPair(cells(first)) {
		if err := r.diagnose(); err != nil {
			return nil, err
		}
		lines = skipTitles(r, peekRows(r.in))
	}
	t := newTable(lines)
	t.width = max(t.width, 2) // the target may be empty
	if t.width > maxColumns {
		return nil, r.pos.Fatalf("the table is over the limit of 1,000 columns; check that this is the right file")
	}
	columns, err := chooseColumns(r, t)
	if err != nil {
		return nil, err
	}
	reader := &tsv{in: r.in, columns: columns, width: max(t.width, columns[0], columns[1])}
	reader.allQuoted = len(t.rows) > 1 && !slices.ContainsFunc(t.rows, func(row []string) bool {
		sides, err := pick(row, columns, r.pos)
		return err == nil && !(isQuoted(sides[0]) && isQuoted(sides[1]))
	})
	choice := "the source is column %d and the target column %d"
	if hasHeader(r, t, columns) {
		_, _ = r.in.Line() // it has been peeked at, without an error
		choice += ", under a header"
		names, _ := pick(t.rows[0], columns, r.pos) // or none
		guessed := r.Columns == [2]int{} && r.Languages == [2]string{}
		if guessed && targetName().MatchString(names[0]) && sourceName().MatchString(names[1]) {
			reader.columns = [2]int{columns[1], columns[0]}
		}
	}
	r.chose(fmt.Sprintf(choice, reader.columns[0], reader.columns[1]))
	return reader.read, nil
}

// plainPair reports whether a first row is two sentences and nothing else. Then no
// more rows are needed to understand the table, and a coprocess gets its answer at once.
func plainPair(row []string) bool {
	return len(row) == 2 && !slices.ContainsFunc(row, func(cell string) bool {
		return isID(cell) || isName(cell) || isQuoted(cell) || seemsLinks(cell)
	})
}

// peekRows returns the next rows that are not blank, without using them up.
func peekRows(in *stream.Reader) (lines []string) {
	for i, size := 0, 0; i < maxPeek && size <= maxPeekBytes && len(lines) < tsvRows; i++ {
		line, err := in.Peek(i)
		size += len(line)
		if err != nil && (!stream.Skippable(err) || errors.Is(err, stream.ErrLongLine)) {
			break
		}
		if !emptyLine(line) {
			lines = append(lines, string(line))
		}
	}
	return lines
}

// chooseColumns returns the source and target column, from 1.
func chooseColumns(r *BitextReader, t *table) (columns [2]int, err error) {
	if r.Columns != columns {
		r.unused(r.Languages != [2]string{}, "--languages", "a table whose columns --columns gives")
		if last := max(r.Columns[0], r.Columns[1]); last > t.width {
			return columns, r.pos.Fatalf("the table has no column %d, only %d; correct --columns", last, t.width)
		}
		return r.Columns, nil
	}
	if r.Languages != [2]string{} {
		for i, wanted := range r.Languages {
			columns[i] = 1 + slices.IndexFunc(t.rows[0], func(name string) bool { return sameLanguage(unquoted(name), wanted) })
			if columns[i] == 0 {
				return columns, r.pos.Fatalf("no header names the language %q; choose the columns by number with --columns", wanted)
			}
		}
		return columns, nil
	}
	found := t.sentenceColumns()
	switch {
	case len(found) == 2:
		return [2]int{found[0] + 1, found[1] + 1}, nil
	case len(found) > 2:
		return columns, r.pos.Fatalf("%d columns may hold sentences; choose the source and the target, as in --columns %d,%d",
			len(found), found[0]+1, found[1]+1)
	case t.width == 2 && !t.most(0, isID) && !t.most(1, isID): // one side is empty so far
		return [2]int{1, 2}, nil
	}
	return columns, r.pos.Fatalf("this seems to be one language, with IDs or numbers beside it; " +
		"take its column with cut -f and give the two sides as two files, or choose two columns with --columns")
}

// read is the table's pairFunc.
func (t *tsv) read() (sides [2]string, pos stream.Position, err error) {
	line, err := t.in.Line()
	pos = t.in.Position()
	if err != nil || emptyLine(line) {
		return sides, pos, err
	}
	row := strings.Split(string(line), "\t")
	for len(row) > t.width && strings.Trim(row[len(row)-1], " ") == "" {
		row = row[:len(row)-1]
	}
	if len(row) > t.width {
		return sides, pos, pos.Errorf("%d columns where the first rows have %d; remove the tab from the sentence, "+
			"or use --on-error skip", len(row), t.width)
	}
	sides, err = pick(row, t.columns, pos)
	for i, side := range sides {
		side = strings.Trim(side, " ")
		hasDoubledQuote := len(side) > 2 && strings.Contains(side[1:len(side)-1], `""`)
		if t.allQuoted || hasDoubledQuote {
			sides[i] = unquoted(side)
		}
	}
	return sides, pos, err
}
