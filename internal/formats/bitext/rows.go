package bitext

import (
	"errors"
	"slices"
	"strings"

	"treegraft/internal/formats/shape"
	"treegraft/lib/stream"
)

// A spreadsheet puts a cell in quotes if it holds a separator, a quote or a line break, and doubles the quotes inside
// (RFC 4180). But most tab-separated corpora are not quoted at all, and their sentences have quotes of their own.
// Package encoding/csv must be told which of the two a file is, and runs lines together for as long as a quote stays
// open. So rows are split here, with each cell's quotes left on for a quoting (see quotes.go) to judge.

const (
	tab = '\t'
	// mostRowLines is how many lines a row may take, where its cells have line breaks.
	mostRowLines = 30
	// peekedRows is how many rows are looked at to find the columns and the header.
	peekedRows = 50
)

// splitQuoted splits a row at the separators that are outside quotes. It reports whether the last cell's quote is still
// open. A cell in which more text follows the closing quote was never quoted, and ends at the next separator.
func splitQuoted(row string, separator byte) (cells []string, open bool) {
	for {
		end := strings.IndexByte(row, separator)
		if quoted := strings.TrimLeft(row, " "); strings.HasPrefix(quoted, `"`) {
			closing := closingQuote(quoted)
			if closing < 0 {
				return append(cells, row), true
			}
			switch after := strings.TrimLeft(quoted[closing+1:], " "); {
			case after == "":
				end = -1
			case after[0] == separator:
				end = len(row) - len(after)
			}
		}
		if end < 0 {
			return append(cells, row), false
		}
		cells, row = append(cells, row[:end]), row[end+1:]
	}
}

// closingQuote returns the index of the first quote, after the opening one, that is not doubled; or -1.
func closingQuote(cell string) int {
	for i := 1; i < len(cell); i++ {
		if cell[i] != '"' {
			continue
		}
		if !strings.HasPrefix(cell[i+1:], `"`) {
			return i
		}
		i++
	}
	return -1
}

// A splitter finds the rows of a table.
type splitter struct {
	in        *stream.Reader
	separator byte
	width     int // of a row, or 0 while that is not known
}

// row returns the cells of the row that starts with a line, and how many more lines it takes.
// Those are looked for from the one that is so many ahead, and only if mayPeek is set.
func (s *splitter) row(line string, ahead int, mayPeek bool) (cells []string, more int) {
	plain := strings.Split(line, string(s.separator))
	if !strings.Contains(line, `"`) {
		return plain, 0
	}
	// Tabs are taken at face value wherever that gives every line the right width.
	plainFits := s.separator == tab && s.fits(plain)
	cells, open := splitQuoted(line, s.separator)
	for open && mayPeek && more < mostRowLines && len(line) < stream.MaxLine {
		next, err := s.in.Peek(ahead + more)
		if err != nil {
			break
		}
		more++
		plainFits = plainFits && (stream.Blank(next) || s.fits(strings.Split(string(next), string(s.separator))))
		line += "\n" + string(next)
		cells, open = splitQuoted(line, s.separator)
	}
	wellFormed := !open && !slices.ContainsFunc(cells, hasStrayQuote)
	switch {
	case s.separator != tab && !open && more == 0: // a stray quote in one cell does not undo the quoting of another
		return cells, 0
	case plainFits || !wellFormed || s.separator == tab && !s.fits(cells):
		return plain, 0
	}
	return cells, more
}

// fits reports whether a row has as many cells as the table, but for empty ones after them.
func (s *splitter) fits(row []string) bool {
	if s.width == 0 {
		return len(row) >= 2
	}
	return len(row) >= s.width && len(trimmed(row)) <= s.width
}

// hasStrayQuote reports whether a cell has a quote that no spreadsheet would have left so.
func hasStrayQuote(cell string) bool {
	return strings.Contains(cell, `"`) && !shape.IsQuoted(strings.Trim(cell, " "))
}

// trimmed returns a row without the empty cells at its end.
func trimmed(row []string) []string {
	for len(row) > 1 && strings.Trim(row[len(row)-1], " ") == "" {
		row = row[:len(row)-1]
	}
	return row
}

// A sample is the rows that come next in a table, other than empty ones.
type sample struct {
	rows   [][]string // without spaces around the cells, or empty cells at the end
	starts []int      // how many lines ahead each starts
	// spaced counts the rows that have a space after a separator, as prose does after a comma, and split those
	// that have a separator at all.
	spaced, split int
}

// peek returns a sample of up to so many rows, and uses up none of them.
func (s *splitter) peek(rows int) (next sample) {
	for i, size := 0, 0; i < shape.MaxPeek && size <= shape.MaxPeekBytes && len(next.rows) < rows; i++ {
		line, err := s.in.Peek(i)
		size += len(line)
		if err != nil && (!stream.Skippable(err) || errors.Is(err, stream.ErrLongLine)) {
			break
		}
		cells, more := s.row(string(line), i+1, true)
		if !shape.EmptyLine(line) && len(filled(cells)) > 0 {
			next.add(cells, i)
		}
		i += more
	}
	return next
}

func (s *sample) add(cells []string, start int) {
	opensWithSpace := func(cell string) bool {
		return strings.HasPrefix(cell, " ") && !shape.IsQuoted(strings.Trim(cell, " "))
	}
	if len(cells) > 1 {
		s.split++
	}
	if slices.ContainsFunc(cells[1:], opensWithSpace) {
		s.spaced++
	}
	for i := range cells {
		cells[i] = strings.Trim(cells[i], " ")
	}
	s.rows, s.starts = append(s.rows, trimmed(cells)), append(s.starts, start)
}
