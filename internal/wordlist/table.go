package wordlist

import (
	"encoding/csv"
	"io"
	"slices"
	"strings"

	"treegraft/lib/stream"
)

const (
	// maxBytes bounds a list, which is held in memory. It has room for a dictionary of a million words.
	maxBytes = 16 << 20
	// maxRowLines is how many lines a row with line breaks in a quoted cell may take.
	maxRowLines = 20
	// trialLines is how many lines are tried with each separator.
	trialLines = 200
)

// A row is the cells of one row of the table, without the spaces around them.
type row struct {
	line  int
	cells []string
}

// cell returns "" for a column that the row does not reach.
func (r row) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

// readLines returns all the lines of in.
func readLines(in *stream.Reader) (lines []string, err error) {
	for size := 0; size <= maxBytes; {
		line, err := in.Line()
		if err == io.EOF {
			return lines, nil
		}
		if err != nil {
			return nil, err
		}
		lines = append(lines, string(line))
		size += len(line) + 1
	}
	return nil, in.Position().Fatalf("the word list is over the limit of 16 MiB; check that this is the right file")
}

// chooseSeparator returns the separator with which the most rows have a cell of tags after their first.
// Where that does not decide, as when every tag is misspelt, it is the one that divides the most rows.
func chooseSeparator(lines []string, tags tagSet) rune {
	lines = lines[:min(len(lines), trialLines)]
	best, bestScore := '\t', 0
	for _, separator := range "\t;,|" {
		score := 0
		for _, r := range splitRows(lines, separator) {
			if slices.ContainsFunc(r.cells[1:], tags.fills) {
				score += trialLines
			}
			if len(r.cells) > 1 {
				score++
			}
		}
		if score > bestScore {
			best, bestScore = separator, score
		}
	}
	return best
}

// splitRows returns the rows that are not empty.
func splitRows(lines []string, separator rune) (rows []row) {
	for at := 0; at < len(lines); {
		cells, used := splitRow(lines[at:], separator)
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		if slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
			rows = append(rows, row{line: at + 1, cells: cells})
		}
		at += used
	}
	return rows
}

// splitRow returns the cells of the row that starts at the first line, and how many lines it takes.
// Where the quotation marks are not a spreadsheet's, they are ordinary characters: `"` is a word too.
func splitRow(lines []string, separator rune) (cells []string, used int) {
	plain := strings.Split(lines[0], string(separator))
	if !strings.Contains(lines[0], `"`) {
		return plain, 1
	}
	reader := csv.NewReader(strings.NewReader(strings.Join(lines[:min(len(lines), maxRowLines)], "\n")))
	reader.Comma = separator
	reader.TrimLeadingSpace = separator != '\t'
	cells, err := reader.Read()
	if err != nil || strings.ContainsAny(cells[0], "\t\n") {
		return unquoteEach(plain), 1
	}
	used = 1
	for _, cell := range cells {
		// A cell that runs on over whole rows was opened by a stray mark.
		if strings.Contains(cell, "\n") && strings.Contains(cell, "\t") {
			return unquoteEach(plain), 1
		}
		used += strings.Count(cell, "\n")
	}
	return cells, used
}

// unquoteEach takes the quotation marks off those cells that are wholly inside a pair.
func unquoteEach(cells []string) []string {
	for i, cell := range cells {
		cell = strings.TrimSpace(cell)
		if len(cell) > 2 && cell[0] == '"' && cell[len(cell)-1] == '"' {
			cells[i] = strings.ReplaceAll(cell[1:len(cell)-1], `""`, `"`)
		}
	}
	return cells
}
