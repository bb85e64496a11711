package bitext

import (
	"cmp"
	"strings"

	"treegraft/internal/formats/shape"
)

// sentalign writes a table with no header: source, target, ID and score. Its sentences may be anything,
// numbers and markup too, so it is known by its last two columns, and nothing about it is guessed.
// It quotes only a sentence that would itself be taken for a quoted cell with a doubled quote inside.

const (
	scoredWidth    = 4
	scoredIDColumn = 2 // from 0
)

// scoredRow matches such a row, whose ID ends in a number, or in a part of a verse such as 4a. That tells
// it from a row of ID, source, target and score whose target is one word, or is written without spaces.
var scoredRow = shape.Lazily(`^[^\t]*\t[^\t]*\t[^\t ]*\d[a-z]?"?\t[01]\.\d\d\d$`)

// isScored reports whether a file's first line is sentalign's, and no flag says otherwise.
func (r *Reader) isScored(first string) bool {
	return scoredRow().MatchString(first) && r.Header != HasHeader && max(r.Columns[0], r.Columns[1]) <= scoredWidth
}

func (r *Reader) startScored(first string) pairFunc {
	r.unused(r.Languages != [2]string{}, "--languages", "a table without a header")
	t := &table{
		splitter:   splitter{in: r.in, separator: tab, width: scoredWidth},
		columns:    cmp.Or(r.Columns, [2]int{1, 2}),
		isScored:   true,
		quotesText: shape.IsQuoted(strings.Split(first, "\t")[scoredIDColumn]),
	}
	r.chose(chosenColumns(t.columns))
	return t.read
}

// isScoredQuoting is isQuoting for such a table. Only plain evidence shows that a spreadsheet has saved it again.
func (t *table) isScoredQuoting(cell string) bool {
	const enoughQuoted = 10
	if isEscaped(cell) {
		return cell != `""`
	}
	if !t.sampled {
		t.sampleQuotes()
	}
	return !t.quoting.stray && t.quoting.quotedForMark() >= enoughQuoted
}
