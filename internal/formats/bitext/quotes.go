package bitext

import (
	"strings"

	"treegraft/internal/formats/shape"
)

// In a tab-separated file, the cell "Yes, he sleeps." may be a spreadsheet's quoting, or direct speech.
// Programs quote in one of three ways: every text; only cells with a quote, a tab or a line break in them; or, as
// Excel does, those with a comma or a semicolon too. The other cells of the file show which, if any, wrote it.

// listSeparators are the marks for which a spreadsheet may quote a cell even where tabs part them.
const listSeparators = ",;"

// A quoting is what the cells so far have shown.
type quoting struct {
	// stray is set by a cell with a quote that no spreadsheet would have left so, such as: He said "no".
	stray bool
	// escaped counts the cells that only a spreadsheet would have written, such as: "He said ""no""."
	escaped int
	// quoted counts the cells in quotes, and quotedWith those that hold each of listSeparators.
	quoted     int
	quotedWith [len(listSeparators)]int
	// bare counts the cells without quotes, and bareSpaced those of several words.
	bare, bareSpaced int
	// bareWith says which of listSeparators a bare cell has held.
	bareWith [len(listSeparators)]bool
}

// isEscaped reports whether a cell is in quotes with something inside that must be.
func isEscaped(cell string) bool {
	return shape.IsQuoted(cell) && (cell == `""` || strings.ContainsAny(cell[1:len(cell)-1], "\"\t\n"))
}

// add takes note of a cell that holds a sentence.
func (q *quoting) add(cell string) {
	switch {
	case cell == "" || q.stray:
	case hasStrayQuote(cell):
		q.stray = true
	case isEscaped(cell):
		q.quoted++
		q.escaped++
	case cell[0] == '"':
		q.quoted++
		for i, mark := range listSeparators {
			if strings.ContainsRune(cell, mark) {
				q.quotedWith[i]++
			}
		}
	case !shape.IsID(cell): // even a program that quotes every text leaves numbers bare
		q.bare++
		if strings.Contains(cell, " ") {
			q.bareSpaced++
		}
		for i, mark := range listSeparators {
			q.bareWith[i] = q.bareWith[i] || strings.ContainsRune(cell, mark)
		}
	}
}

// quotedForMark counts the cells that are quoted, and hold a separator that no bare cell has held.
func (q *quoting) quotedForMark() (cells int) {
	for i := range listSeparators {
		if !q.bareWith[i] {
			cells = max(cells, q.quotedWith[i])
		}
	}
	return cells
}

// isQuoting reports whether a cell's quotes are a program's, given that add has seen it.
func (q *quoting) isQuoting(cell string) bool {
	const (
		enoughQuoted  = 3 // so that one pair of direct speech is not taken for a habit
		enoughEscaped = 2
	)
	switch {
	case !shape.IsQuoted(cell):
		return false
	case isEscaped(cell):
		return true
	case q.stray:
		return false
	case q.escaped >= enoughEscaped, q.quotedForMark() >= enoughQuoted:
		return true
	case q.quoted >= enoughQuoted && q.quoted > q.bare && q.bareSpaced == 0: // every text, or every one with a space
		return true
	}
	// With so little to go by, every quoted cell must have its reason.
	return q.escaped+q.quotedForMark() == q.quoted
}
