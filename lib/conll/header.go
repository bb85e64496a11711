package conll

import (
	"slices"
	"strings"
)

// These tell a table's header from its first pair.
var (
	// columnName matches one or two words with no punctuation.
	columnName = lazily(`^#? ?\pL[\pL\pM\d_-]*( [\pL\d_-]+)?$`)
	// usualName matches the names that corpora commonly give to a column of sentences.
	usualName  = lazily(`(?i)^#? ?(source|target|src|tgt|trg|text|sentence|translation|original|lang)([ _-]\w+|\d)?$`)
	sourceName = lazily(`(?i)^"?(source|src|original)`)
	targetName = lazily(`(?i)^"?(target|tgt|trg|translation)`)
	// languageCode matches "en", "deu", "pt-BR" and "hin_Deva".
	languageCode = lazily(`^([a-z]{2,3}|[A-Z]{2,3})([_-][A-Za-z]{2,4})?$`)
)

func isName(cell string) bool { return columnName().MatchString(unquoted(cell)) }

// hasHeader decides whether the first row names the columns.
func hasHeader(r *BitextReader, t *table, columns [2]int) bool {
	if r.Header != GuessHeader {
		return r.Header == HasHeader
	}
	names, err := pick(t.rows[0], columns, r.pos)
	if err != nil {
		return false
	}
	source, target := unquoted(names[0]), unquoted(names[1])
	if r.Languages != [2]string{} && r.Columns == [2]int{} {
		return true // the columns were found by their names
	}
	if !isName(source) || !isName(target) {
		return false
	}
	for c, cell := range t.rows[0] {
		if t.most(c, isID) {
			return !isID(unquoted(cell))
		}
	}
	if usualName().MatchString(source) && usualName().MatchString(target) {
		return true
	}
	// "English, German" cannot be told from "Hello, Hallo", except that no other row is like it.
	alike := func(row []string) bool {
		sides, err := pick(row, columns, r.pos)
		return err == nil && isName(sides[0]) && isName(sides[1])
	}
	if languageCode().MatchString(source) && languageCode().MatchString(target) && !most(t.rows[1:], alike) {
		return true
	}
	oneWordEach := !strings.Contains(source+target, " ")
	if !oneWordEach || len(t.rows) < fewestLinesOfProse || slices.ContainsFunc(t.rows[1:], alike) {
		return false
	}
	if r.Warn != nil {
		r.Warn(r.pos.Errorf("%q and %q are taken as a header; if they are a pair, give --header no", source, target))
	}
	return true
}

// skipTitles reads past the half-empty rows that a spreadsheet may have above its header.
// It takes the rows that come next, and returns those that are left.
func skipTitles(r *BitextReader, lines []string) []string {
	const mostTitles = 3
	widestTitle := 0
	for i, line := range lines[:min(len(lines), mostTitles+1)] {
		filled := slices.DeleteFunc(cells(line), func(cell string) bool { return cell == "" })
		if i == 0 || len(filled) <= widestTitle {
			widestTitle = max(widestTitle, len(filled))
			continue
		}
		if r.Header == NoHeader || !surelyHeader(filled) {
			break
		}
		for {
			next, err := r.in.Peek(0)
			if err == nil && string(next) == line {
				break
			}
			_, _ = r.in.Line() // a title, a blank line or a bad one
		}
		if r.Warn != nil {
			r.Warn(r.pos.Errorf("the rows above the header are left out; if they are pairs, give --header no"))
		}
		return lines[i:]
	}
	return lines
}

// surelyHeader reports whether a row has two of the usual names for a column of sentences, or two languages' codes.
func surelyHeader(row []string) bool {
	names := 0
	for _, cell := range row {
		if usualName().MatchString(unquoted(cell)) || languageCode().MatchString(unquoted(cell)) {
			names++
		}
	}
	return names >= 2
}
