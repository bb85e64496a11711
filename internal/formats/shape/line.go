package shape

import (
	"strings"

	"treegraft/lib/stream"
)

// Bars part the two sides on a line of fast_align's format.
const Bars = "|||"

// IsVerseRange reports whether line is the mark with which verse-aligned Bibles fill
// the place of a verse that the translation has merged into the one before.
func IsVerseRange[T string | []byte](line T) bool {
	const mark = "<range>"
	for len(line) > len(mark) && (line[len(line)-1] == ' ' || line[len(line)-1] == '\t') {
		line = line[:len(line)-1]
	}
	return len(line) == len(mark) && string(line) == mark
}

// EmptyLine reports whether a line of text holds no sentence.
func EmptyLine(line []byte) bool { return stream.Blank(line) || IsVerseRange(line) }

// CoNLL has ten columns. Files without the last two, or the last four, are common too.
const (
	AllColumns    = 10
	TreeColumns   = 8 // up to DEPREL
	FewestColumns = 6 // up to FEATS
)

// ValidWidth reports whether a line of CoNLL may have so many columns.
func ValidWidth(columns int) bool {
	return columns == AllColumns || columns == TreeColumns || columns == FewestColumns
}

// Number reads up to nine digits, which cannot overflow.
func Number(s string) (n int, ok bool) {
	for i := range len(s) {
		if !isDigit(s[i]) {
			return 0, false
		}
		n = n*10 + int(s[i]-'0')
	}
	return n, len(s) > 0 && len(s) <= 9
}

// IsNumber reports whether Number can read s.
func IsNumber(s string) bool {
	_, ok := Number(s)
	return ok
}

// SpanID reports whether line starts with the ID of a multiword range (3-4) or an empty node (3.1).
func SpanID[T string | []byte](line T) bool {
	i := 0
	for i < len(line) && isDigit(line[i]) {
		i++
	}
	return i > 0 && i+1 < len(line) && (line[i] == '-' || line[i] == '.') && isDigit(line[i+1])
}

// isDigit needs one comparison, because a byte below '0' wraps around.
func isDigit(c byte) bool { return c-'0' < 10 }

// IsWordLine reports whether line has an ID, perhaps in quotes, and enough columns for CoNLL.
func IsWordLine(line string) bool {
	row := strings.Split(line, "\t")
	if len(strings.Split(strings.TrimRight(line, " \t"), "\t")) == 1 {
		row = stream.Fields(nil, line)
		if !ValidWidth(len(row)) {
			return false
		}
	}
	id := Unquoted(strings.TrimLeft(row[0], " "))
	return len(row) >= FewestColumns && (IsNumber(id) || SpanID(id))
}

// isCoNLL is the shape of CoNLL with tabs. A table that starts with an ID has sentences where CoNLL has a tag.
func isCoNLL(lines []string) bool {
	const tagColumn = 3
	return len(lines) > 0 && Most(lines, func(line string) bool {
		row := Cells(line)
		return ValidWidth(len(row)) && IsWordLine(line) && isTag(row[tagColumn]) && !strings.Contains(row[2], " ")
	})
}

var (
	linkLine  = Lazily(`^(\d+[-?p]\d+(:\S+)?[ \t]*)+$`)
	headerRow = Lazily(`(?i)^"?(id|index|no\.?)"?[\t,; ]+"?(form|word|token)\b`)
)

// SeemsLinks reports whether line is a list of word links, such as "0-0 1-2".
func SeemsLinks(line string) bool {
	return line != "" && isDigit(line[0]) && !strings.Contains(line, "\t_") && linkLine().MatchString(line)
}

// AreLinks is the shape of links, which may have their words in further columns.
func AreLinks(lines []string) bool {
	return Most(lines, func(line string) bool { return SeemsLinks(Cells(line)[0]) })
}

// SeemsHeader reports whether line names CoNLL's columns, as the first row of a spreadsheet may.
func SeemsHeader(line string) bool { return headerRow().MatchString(line) }
