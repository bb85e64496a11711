package wordlist

import (
	"regexp"
	"strings"
)

var (
	// formula matches a cell that a spreadsheet would compute.
	formula = regexp.MustCompile(`^[\s\p{Z}]*[-=+@－＝＋＠]`)
	// numeric matches a cell that it might take for a number, a date or a time, and write back in another way.
	numeric = regexp.MustCompile(`^[$(.,]?[0-9][-0-9.,:/%)eE]*$`)
	// integer matches those numbers that come back as they went in.
	integer = regexp.MustCompile(`^(0|[1-9][0-9]{0,8})$`)
)

// needsProtection reports whether a spreadsheet would not keep text as it is. It looks past apostrophes,
// so that a word which really starts with one gets a second, and unprotect can undo protect exactly.
func needsProtection(text string) bool {
	text = strings.TrimLeft(text, "'")
	return formula.MatchString(text) || numeric.MatchString(text) && !integer.MatchString(text)
}

// protect puts an apostrophe, the spreadsheets' mark for text, before a cell that needs one.
func protect(text string) string {
	if needsProtection(text) {
		return "'" + text
	}
	return text
}

// unprotect takes that apostrophe off again, unless the spreadsheet already has.
func unprotect(cell string) string {
	if needsProtection(cell) {
		return strings.TrimPrefix(cell, "'")
	}
	return cell
}

// appendCell appends text as one cell. It quotes commas and semicolons too, since spreadsheets may split at them.
func appendCell(dst []byte, text string) []byte {
	text = protect(text)
	if strings.ContainsAny(text, "\",;\t\r") {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return append(dst, text...)
}
