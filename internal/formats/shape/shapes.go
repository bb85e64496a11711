package shape

import (
	"encoding/csv"
	"slices"
	"strings"
)

// A shape is a format that is not one sentence to a line.
type shape struct {
	fits func(lines []string) bool
	// what completes "this seems to be", and gives the remedy.
	what string
}

const (
	bitextAdvice = "give it to symalign align or induce as --bitext"
	bibleAdvice  = "give it to induce as --source or --target, or pair it with another by sentalign"
)

// treeShapes are the formats that only a reader of text refuses.
var treeShapes = []shape{
	{isCoNLL, "CoNLL, where text is expected; convscheme --format text writes its sentences as text"},
}

// oneSideShapes are those that only a reader of bitexts refuses.
var oneSideShapes = []shape{
	{isCoNLL, "CoNLL, which holds one language; give the two sides as two files"},
	{AreLinks, "word links, where sentence pairs are expected; check the order of the files"},
}

// otherShapes are the formats that hold no bitext either. The first shape that fits counts.
var otherShapes = []shape{
	{isUSFM, "a Bible in USFM; " + bibleAdvice},
	{isBibleXML, "a Bible in XML; " + bibleAdvice},
	{isMSTParser, "MSTParser's format, with a line each for words, tags, labels and heads; convert it to CoNLL"},
	{isMaltTab, "Malt-TAB (word, tag, head, label); convert it to CoNLL, whose ten columns start with ID and FORM"},
	{isMarkup, "XML or HTML; take out the text, one sentence to a line"},
	{isJSON, "JSON; take out the text, one sentence to a line, with jq -r for example"},
	{isCSV, "CSV; if it holds both languages, " + bitextAdvice + ", or else save it with tabs between columns"},
}

// textShapes are the formats that a reader of sentences knows on top of those.
var textShapes = []shape{
	{isTMX, "TMX, which holds both languages; " + bitextAdvice},
	{hasBars, "both languages, with ||| between them; " + bitextAdvice},
	{isWordPerLine, "one word to a line, with a tag or number beside it; convert it to CoNLL, " +
		"whose ten columns start with ID and FORM, or to text with one sentence to a line"},
	{isNumberedByTab, "numbered lines, with an ID column before each sentence; remove it with cut -f2"},
	{hasTwoSides, "both languages, with a tab between them; " + bitextAdvice +
		", or take one side with cut -f1 or cut -f2"},
	{hasTextColumn, "a table, with other columns beside the sentences; take their column with cut -f"},
	{isNumberedInline, "numbered lines; remove the numbers, with cut -d' ' -f2- for example"},
}

func hasBars(lines []string) bool {
	return len(lines) >= fewestLines && Most(lines, func(line string) bool { return strings.Contains(line, Bars) })
}

// OpensXML reports whether line can only be the start of an XML or HTML document.
func OpensXML(line string) bool {
	start := strings.ToLower(line[:min(len(line), len("<!doctype "))])
	openings := []string{"<?xml", "<!doctype ", "<!--", "<html", "<tmx", "<usx", "<cesdoc"}
	return slices.ContainsFunc(openings, func(opening string) bool { return strings.HasPrefix(start, opening) })
}

// usfmLine matches the markers that open a book, a chapter or a verse. A verse may share a line with its paragraph's marker.
var usfmLine = Lazily(`^\\(id \w{3}\b|usfm \d|c \d+ *$|(\w+ +\\)?v \d)`)

// isUSFM takes such a marker on the first line, or on two others.
func isUSFM(lines []string) bool {
	others := slices.DeleteFunc(slices.Clone(lines), usfmLine().MatchString)
	return usfmLine().MatchString(lines[0]) || len(lines)-len(others) >= fewestLines
}

func isBibleXML(lines []string) bool {
	hasRoot := func(line string) bool { return strings.Contains(line, "<usx") || strings.Contains(line, "<cesDoc") }
	return OpensXML(lines[0]) && slices.ContainsFunc(lines, hasRoot)
}

func isTMX(lines []string) bool {
	hasRoot := func(line string) bool { return strings.Contains(line, "<tmx") }
	return OpensXML(lines[0]) && slices.ContainsFunc(lines, hasRoot)
}

// element matches a tag with an attribute, or one that touches its text. The markers in "<s> a word </s>" do neither.
var element = Lazily(`<\w+ [\w:-]+=|[^ ]</\w+>`)

func isMarkup(lines []string) bool {
	if isTMX(lines) {
		return false
	}
	enclosed := func(line string) bool { return strings.HasPrefix(line, "<") && strings.HasSuffix(line, ">") }
	return OpensXML(lines[0]) ||
		len(lines) >= fewestLines && Most(lines, enclosed) && slices.ContainsFunc(lines, element().MatchString)
}

func isJSON(lines []string) bool {
	return Most(lines, func(line string) bool { return strings.HasPrefix(line, `{"`) && strings.Contains(line, `":`) })
}

// isCSV looks for the same number of fields on every line, parted as prose never is: with no space after the comma.
func isCSV(lines []string) bool {
	const conllColumns = 6
	for _, separator := range ",;" {
		width := csvWidth(lines[0], separator)
		enough := len(lines) >= FewestLinesOfProse || len(lines) >= fewestLines && width >= conllColumns
		if width >= 2 && enough && Most(lines, func(line string) bool { return csvWidth(line, separator) == width }) {
			return true
		}
	}
	return false
}

// csvWidth returns the number of fields in line, or 0 if it reads better as prose.
func csvWidth(line string, separator rune) int {
	if !strings.ContainsRune(line, separator) || strings.Contains(line, "\t") {
		return 0
	}
	r := csv.NewReader(strings.NewReader(line))
	r.Comma = separator
	fields, err := r.Read()
	if err != nil {
		return 0
	}
	for i := 1; i < len(fields); i++ {
		before, field := fields[i-1], fields[i]
		spaced := strings.HasPrefix(field, " ") || strings.HasSuffix(before, " ")
		inNumber := strings.Contains(before, " ") && field != "" && isDigit(field[0]) && isDigit(before[len(before)-1])
		endsEscape := separator == ';' && strings.Contains(before[strings.LastIndexByte(before, ' ')+1:], "&")
		if spaced || inNumber || endsEscape {
			return 0
		}
	}
	if fields[len(fields)-1] == "" && len(fields) == 2 { // a line that merely ends in a comma
		return 0
	}
	return len(fields)
}

// isMSTParser looks for three or four lines of equal width, of which only the last is all numbers.
func isMSTParser(lines []string) bool {
	const fewestWords = 2
	width := len(Cells(lines[0]))
	for i, line := range lines[:min(len(lines), 4)] {
		row := Cells(line)
		if len(row) != width || width < fewestWords {
			return false
		}
		if !slices.ContainsFunc(row, func(cell string) bool { return !IsNumber(cell) }) {
			return i >= 2
		}
	}
	return false
}

func isMaltTab(lines []string) bool {
	t := tableOf(lines)
	return t != nil && (t.Width == 3 || t.Width == 4) && t.Most(1, isTag) && t.Most(2, IsNumber) &&
		!t.Most(0, IsID) && (t.Width == 3 || t.Most(3, isTag))
}

func isWordPerLine(lines []string) bool {
	t := tableOf(lines)
	if t == nil {
		return false
	}
	for column := range t.Width {
		if !t.Most(column, func(cell string) bool { return !strings.Contains(cell, " ") }) {
			return false
		}
	}
	return t.Most(1, isTag) || t.Most(t.Width-1, isTag)
}

func isNumberedByTab(lines []string) bool {
	t := tableOf(lines)
	return t != nil && t.Width == 2 && t.Most(0, IsID)
}

func hasTwoSides(lines []string) bool {
	t := tableOf(lines)
	return t != nil && len(t.SentenceColumns()) >= 2
}

func hasTextColumn(lines []string) bool { return tableOf(lines) != nil }

// isNumberedInline looks for lines that start with 1, 2, 3 and so on, or "1.", "2.", "3.".
func isNumberedInline(lines []string) bool {
	first := 0
	for i, line := range lines {
		word, _, hasMore := strings.Cut(line, " ")
		n, ok := Number(strings.TrimRight(word, ".:)"))
		if i == 0 {
			first = n
		}
		if !ok || !hasMore || n != first+i {
			return false
		}
	}
	return len(lines) >= FewestLinesOfProse
}
