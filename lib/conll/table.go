package conll

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// maxColumns bounds the work of telling what each column holds.
const maxColumns = 1000

// A table is the first rows of a tab-separated file, kept to find out what its columns hold.
type table struct {
	rows  [][]string
	width int // the commonest number of cells in a row
}

// cells splits a row at its tabs, and drops the spaces around each cell and the empty cells at the end.
func cells(line string) []string {
	row := strings.Split(strings.TrimRight(line, " \t"), "\t")
	for i := range row {
		row[i] = strings.Trim(row[i], " ")
	}
	return row
}

func newTable(lines []string) *table {
	t := new(table)
	rowsOfWidth := map[int]int{}
	for _, line := range lines {
		row := cells(line)
		t.rows = append(t.rows, row)
		rowsOfWidth[len(row)]++
		if rowsOfWidth[len(row)] > rowsOfWidth[t.width] {
			t.width = len(row)
		}
	}
	return t
}

// tableOf returns nil unless most lines have the same number of columns. Text with tabs between its words does not.
func tableOf(lines []string) *table {
	t := newTable(lines)
	fullWidth := func(row []string) bool { return len(row) == t.width }
	if len(lines) < fewestLines || t.width < 2 || t.width > maxColumns || !most(t.rows, fullWidth) {
		return nil
	}
	return t
}

// column returns a column's cells. It leaves out the first row, which may be a header, if there are others.
func (t *table) column(c int) (column []string) {
	for _, row := range t.rows[min(1, len(t.rows)-1):] {
		if c < len(row) {
			column = append(column, unquoted(row[c]))
		}
	}
	return column
}

// most reports whether most cells of column c pass the test.
func (t *table) most(c int, test func(string) bool) bool { return most(t.column(c), test) }

// sentenceColumns returns the columns that may hold sentences, counted from 0.
// It rules out the least likely kinds first, and stops when two columns are left.
func (t *table) sentenceColumns() (columns []int) {
	for c := range t.width {
		if !t.most(c, isID) && !t.most(c, func(cell string) bool { return cell == "" }) {
			columns = append(columns, c)
		}
	}
	isLabel := func(c int) bool { return t.most(c, isTag) }
	for _, unlikely := range []func(int) bool{t.isBoilerplate, isLabel} {
		rest := slices.DeleteFunc(slices.Clone(columns), unlikely)
		if len(rest) >= 2 {
			columns = rest
		}
	}
	return columns
}

// isBoilerplate reports whether all cells of a column start alike, as a language's code or a credit does.
func (t *table) isBoilerplate(c int) bool {
	const sharedBytes = 16
	column := t.column(c)
	start := func(cell string) string { return cell[:min(len(cell), sharedBytes)] }
	differs := func(cell string) bool { return start(cell) != start(column[0]) }
	return len(column) >= 2 && !slices.ContainsFunc(column, differs)
}

// identifier matches a number, a score, a name with a digit in it, a verse such as "1 John 3:16", or a web address.
var identifier = lazily(`^([\w.,:/#+-]*\d[\w.,:/#+-]*|(\d ?)?\pL+\.? \d+[:.]\d+|https?://\S+)$`)

func isID(cell string) bool { return identifier().MatchString(cell) }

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

// isQuoted reports whether a spreadsheet could have written cell: it is in quotes, and those inside are doubled.
func isQuoted(cell string) bool {
	if len(cell) < 2 || cell[0] != '"' || cell[len(cell)-1] != '"' {
		return false
	}
	return !strings.Contains(strings.ReplaceAll(cell[1:len(cell)-1], `""`, ""), `"`)
}

// unquoted undoes a spreadsheet's quoting, if cell has it.
func unquoted(cell string) string {
	if !isQuoted(cell) {
		return cell
	}
	return strings.ReplaceAll(cell[1:len(cell)-1], `""`, `"`)
}
