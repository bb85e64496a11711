package shape

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// MaxColumns bounds the work of telling what each column holds.
const MaxColumns = 1000

// A Table is the first rows of a file with columns, kept to find out what its columns hold.
type Table struct {
	Rows  [][]string
	Width int // the commonest number of cells in a row
}

// Cells splits a row at its tabs, and drops the spaces around each cell and the empty cells at the end.
func Cells(line string) []string {
	row := strings.Split(strings.TrimRight(line, " \t"), "\t")
	for i := range row {
		row[i] = strings.Trim(row[i], " ")
	}
	return row
}

// NewTable returns the table of some rows, which have no empty cells at their ends.
func NewTable(rows [][]string) *Table {
	t := &Table{Rows: rows}
	rowsOfWidth := map[int]int{}
	for _, row := range rows {
		rowsOfWidth[len(row)]++
		if rowsOfWidth[len(row)] > rowsOfWidth[t.Width] {
			t.Width = len(row)
		}
	}
	return t
}

// tableOf returns nil unless most lines have the same number of columns. Text with tabs between its words does not.
func tableOf(lines []string) *Table {
	var rows [][]string
	for _, line := range lines {
		rows = append(rows, Cells(line))
	}
	t := NewTable(rows)
	fullWidth := func(row []string) bool { return len(row) == t.Width }
	if len(lines) < fewestLines || t.Width < 2 || t.Width > MaxColumns || !Most(t.Rows, fullWidth) {
		return nil
	}
	return t
}

// column returns a column's cells. It leaves out the first row, which may be a header, if there are others.
func (t *Table) column(c int) (column []string) {
	for _, row := range t.Rows[min(1, len(t.Rows)-1):] {
		if c < len(row) {
			column = append(column, Unquoted(row[c]))
		}
	}
	return column
}

// Most reports whether most cells of column c pass the test.
func (t *Table) Most(c int, test func(string) bool) bool { return Most(t.column(c), test) }

// SentenceColumns returns the columns that may hold sentences, counted from 0.
// It rules out the least likely kinds first, and stops when two columns are left.
func (t *Table) SentenceColumns() (columns []int) {
	for c := range t.Width {
		if !t.Most(c, IsID) && !t.Most(c, func(cell string) bool { return cell == "" }) {
			columns = append(columns, c)
		}
	}
	isLabel := func(c int) bool { return t.Most(c, isTag) }
	for _, unlikely := range []func(int) bool{t.isBoilerplate, isLabel} {
		rest := slices.DeleteFunc(slices.Clone(columns), unlikely)
		if len(rest) >= 2 {
			columns = rest
		}
	}
	return columns
}

// isBoilerplate reports whether all cells of a column start alike, as a language's code or a credit does.
func (t *Table) isBoilerplate(c int) bool {
	const sharedBytes = 16
	column := t.column(c)
	start := func(cell string) string { return cell[:min(len(cell), sharedBytes)] }
	differs := func(cell string) bool { return start(cell) != start(column[0]) }
	return len(column) >= 2 && !slices.ContainsFunc(column, differs)
}

// identifier matches a number, a score, a name with a digit in it, a verse such as "1 John 3:16", or a web address.
var identifier = Lazily(`^([\w.,:/#+-]*\d[\w.,:/#+-]*|(\d ?)?\pL+\.? \d+[:.]\d+|https?://\S+)$`)

// IsID reports whether a cell holds one of those, and so no sentence.
func IsID(cell string) bool { return identifier().MatchString(cell) }

// isTag reports whether cell could be a tag, a label or a code: one short word of ASCII that does not end a sentence.
func isTag(cell string) bool {
	const longest = 24
	unfit := func(r rune) bool { return r == ' ' || r >= utf8.RuneSelf }
	if cell == "" || len(cell) > longest || strings.ContainsFunc(cell, unfit) {
		return false
	}
	endsSentence := len(cell) > len("$.") && strings.ContainsAny(cell[len(cell)-1:], ".!?")
	return !endsSentence
}

// IsQuoted reports whether a spreadsheet could have written cell: it is in quotes, and those inside are doubled.
func IsQuoted(cell string) bool {
	if len(cell) < 2 || cell[0] != '"' || cell[len(cell)-1] != '"' {
		return false
	}
	return !strings.Contains(strings.ReplaceAll(cell[1:len(cell)-1], `""`, ""), `"`)
}

// Unquoted undoes a spreadsheet's quoting, if cell has it.
func Unquoted(cell string) string {
	if !IsQuoted(cell) {
		return cell
	}
	return strings.ReplaceAll(cell[1:len(cell)-1], `""`, `"`)
}
