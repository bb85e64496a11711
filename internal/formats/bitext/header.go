package bitext

import (
	"slices"

	"treegraft/internal/formats/shape"
)

// A likelihood is how sure we are that a row is a header.
type likelihood int

const (
	aPair       likelihood = iota
	perhapsPair            // read as a pair, with a warning
	perhapsHeader
	surelyHeader
)

// headerLikelihood judges a table's first row, by the cells in the two columns and by what the other rows are like.
func headerLikelihood(t *shape.Table, columns [2]int) likelihood {
	first := t.Rows[0]
	if max(columns[0], columns[1]) > len(first) {
		return aPair
	}
	source, target := nameOf(first[columns[0]-1]), nameOf(first[columns[1]-1])
	eitherTells := source.isTelling || target.isTelling
	bothLong := longName().MatchString(source.text) && longName().MatchString(target.text)
	if !(source.mayBeName() && target.mayBeName()) && !(eitherTells && bothLong) {
		return aPair
	}
	for c, cell := range first {
		switch {
		case !t.Most(c, shape.IsID):
		case shape.IsID(shape.Unquoted(cell)):
			return aPair
		default:
			return surelyHeader
		}
	}

	// "Kaqchikel, Castellano" cannot be told from "Hello, Hallo", except that no other row is like it.
	alike := func(row []string) bool {
		isShort := func(c int) bool { return c <= len(row) && shortName().MatchString(shape.Unquoted(row[c-1])) }
		return isShort(columns[0]) && isShort(columns[1])
	}
	others := t.Rows[1:]
	standsOut := len(others) > 0 && !slices.ContainsFunc(others, alike)
	manyRows := len(t.Rows) >= shape.FewestLinesOfProse
	oneWordEach := len(wordsOf(source.text)) == 1 && len(wordsOf(target.text)) == 1
	// A word list may start with "Deutsch, German", which is one language twice.
	bothTell := source.isTelling && target.isTelling && (source.language != target.language || source.language == "")
	switch {
	case source.isUsual() && target.isUsual(), source.isCode() && target.isCode() && !shape.Most(others, alike):
		return surelyHeader
	case bothTell, standsOut && (eitherTells || oneWordEach && manyRows):
		return perhapsHeader
	case standsOut:
		return perhapsPair
	}
	return aPair
}

// hasHeader decides whether the first row names the columns, and warns if that is a guess.
func (r *Reader) hasHeader(t *shape.Table, columns [2]int, underTitle bool) bool {
	if r.Header != GuessHeader {
		return r.Header == HasHeader
	}
	if r.Languages != [2]string{} && r.Columns == [2]int{} {
		return true // the columns were found by their names
	}
	likely := headerLikelihood(t, columns)
	if likely == aPair || likely == surelyHeader {
		return likely == surelyHeader
	}
	source, target := shape.Unquoted(t.Rows[0][columns[0]-1]), shape.Unquoted(t.Rows[0][columns[1]-1])
	if likely == perhapsPair && !underTitle {
		r.warn(r.pos.Errorf("%q and %q are taken as a pair; if they are a header, give --header yes", source, target))
		return false
	}
	r.warn(r.pos.Errorf("%q and %q are taken as a header; if they are a pair, give --header no", source, target))
	return true
}

// countTitles returns how many rows stand above the header. A spreadsheet's titles and notes fill fewer cells than
// the header does, or are a label beside a date or a number. Without a header under them, such rows are pairs.
func (r *Reader) countTitles(rows [][]string) int {
	const mostTitles = 5
	if r.Header == NoHeader {
		return 0
	}
	widestTitle := 0
	for i := 1; i < len(rows) && i <= mostTitles; i++ {
		title := filled(rows[i-1])
		words := slices.DeleteFunc(title, func(cell string) bool { return shape.IsID(shape.Unquoted(cell)) })
		widestTitle = max(widestTitle, len(words))
		if widestTitle < len(filled(rows[i])) && r.opensWithHeader(shape.NewTable(rows[i:]), widestTitle) {
			return i
		}
	}
	return 0
}

// opensWithHeader reports whether a table that may have titles of some width above it starts with a header.
func (r *Reader) opensWithHeader(t *shape.Table, widestTitle int) bool {
	if t.Width > shape.MaxColumns || len(t.Rows[0]) > shape.MaxColumns {
		return false
	}
	if hasUsualNames(t.Rows[0]) {
		return true
	}
	columns := t.SentenceColumns()
	if len(columns) < 2 {
		return false
	}
	likely := headerLikelihood(t, [2]int{columns[0] + 1, columns[1] + 1})
	return likely >= perhapsHeader || widestTitle == 1 && (likely == perhapsPair || r.Header == HasHeader)
}

// hasUsualNames reports whether a row has two of the usual names for a column of sentences, or two languages' codes.
func hasUsualNames(row []string) bool {
	names := 0
	for _, cell := range row[:min(len(row), shape.MaxColumns)] {
		if n := nameOf(cell); n.isUsual() || n.isCode() {
			names++
		}
	}
	return names >= 2
}

func filled(row []string) []string {
	return slices.DeleteFunc(slices.Clone(row), func(cell string) bool { return shape.Unquoted(cell) == "" })
}
