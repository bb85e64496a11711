package bitext

import (
	"strings"

	"treegraft/internal/formats/shape"
)

// excelHint matches the line with which a CSV file may tell Excel its separator.
var excelHint = shape.Lazily(`^"?sep=[,;\t]"?$`)

// findSeparator sets what parts the cells, and returns the first rows. It says what the file is if that is no table.
func (r *Reader) findSeparator(s *splitter, first string) (sample, error) {
	if excelHint().MatchString(first) {
		s.separator = strings.Trim(first, `"`)[len("sep=")]
		r.skipLines(1)
		r.pos.Line++
		if next := s.peek(peekedRows); len(next.rows) > 0 {
			return next, nil
		}
		return sample{}, r.pos.Fatalf("the table has no rows; check that this is the right file")
	}
	tabbed := s.peek(peekedRows)
	// The first row's tab may come on a later line, after a cell with a line break.
	hasTab := len(tabbed.rows) > 0 && (strings.Contains(first, "\t") || tabbed.starts[0] == 0 && len(tabbed.rows[0]) > 1)
	if hasTab || r.countTitles(tabbed.rows) > 0 {
		return tabbed, r.diagnose()
	}
	var best sample
	bestFit := 0
	for _, separator := range []byte(";,") {
		candidate := splitter{in: r.in, separator: separator}
		next := candidate.peek(peekedRows)
		if fit := r.csvFit(next); fit > bestFit && !strings.HasPrefix(first, "{") && !strings.HasPrefix(first, `\`) {
			*s, best, bestFit = candidate, next, fit
		}
	}
	if bestFit > 0 {
		return best, nil
	}
	if err := r.diagnose(); err != nil {
		return sample{}, err
	}
	return sample{}, r.pos.Errorf("no ||| or tab between source and target; add it, or give the two sides as two files")
}

// csvFit returns how many rows have the table's width, or 0 if the sample reads better as prose.
func (r *Reader) csvFit(next sample) (fit int) {
	titles := r.countTitles(next.rows)
	t := shape.NewTable(next.rows[titles:])
	for _, row := range t.Rows {
		if len(row) == t.Width {
			fit++
		}
	}
	// A row that is narrower has empty cells at its end, so it must have a separator still.
	isNoWider := func(row []string) bool { return len(row) <= t.Width }
	const fifths = 5
	mostAreSplit := fifths*next.split >= (fifths-1)*len(t.Rows)
	isProse := 2*next.spaced > len(next.rows) && !(len(t.Rows) > 0 && hasUsualNames(t.Rows[0]))
	if t.Width < 2 || isProse || !mostAreSplit || !shape.Most(t.Rows, isNoWider) {
		return 0
	}
	return fit
}
