package conll

import (
	"encoding/csv"
	"errors"
	"regexp"
	"slices"
	"strings"
	"sync"

	"treegraft/lib/stream"
)

// Almost any file can be read as one sentence to a line, so a file of the wrong
// kind would give nonsense in silence. A survey collects the first lines of a
// file, and names its format if nearly all of them have that format's shape.

const (
	surveyLines = 20 // how many lines are collected
	// One line proves nothing, and the shapes that prose can have by chance need more than a few.
	fewestLines        = 2
	fewestLinesOfProse = 5
)

// A survey is the first lines of a file, other than blank lines and comments.
type survey struct {
	lines []string
	start stream.Position // of the first of them
	last  int             // the number of the last line looked at
	size  int             // of all the lines looked at
	done  bool
}

// add takes the file's next line.
func (s *survey) add(line []byte, pos stream.Position) {
	s.last = pos.Line
	if !emptyLine(line) && line[0] != '#' {
		if len(s.lines) == 0 {
			s.start = pos
		}
		s.lines = append(s.lines, strings.Trim(string(line), " \t"))
	}
	s.size += len(line)
	farFromStart := len(s.lines) > 0 && pos.Line-s.start.Line >= maxPeek
	s.done = len(s.lines) == surveyLines || farFromStart || s.size > maxPeekBytes
}

// lookAhead adds the lines that follow the last one read, without using them up. Unless it may wait,
// it takes only those that have arrived: a coprocess gets no second line until it has answered the first.
func (s *survey) lookAhead(in *stream.Reader, mayWait bool) {
	pos := in.Position()
	for i := max(s.last-pos.Line, 0); !s.done && i < maxPeek && (mayWait || in.Ready(i)); i++ {
		line, err := in.Peek(i)
		if err != nil && (!stream.Skippable(err) || errors.Is(err, stream.ErrLongLine)) {
			s.done = true
			return
		}
		s.add(line, stream.Position{File: pos.File, Line: pos.Line + 1 + i})
	}
}

// A shape is a format that is not one sentence to a line.
type shape struct {
	fits func(lines []string) bool
	// what completes "this seems to be", and gives the remedy.
	what string
}

const bitextAdvice = "give it to symalign align or induce as --bitext"

// otherShapes are the formats that hold no bitext either. The first shape that fits counts.
var otherShapes = []shape{
	{isMSTParser, "MSTParser's format, with a line each for words, tags, labels and heads; convert it to CoNLL"},
	{isMaltTab, "Malt-TAB (word, tag, head, label); convert it to CoNLL, whose ten columns start with ID and FORM"},
	{isMarkup, "XML or HTML; take out the text, one sentence to a line"},
	{isJSON, "JSON; take out the text, one sentence to a line, with jq -r for example"},
	{isCSV, "CSV; save it with tabs between columns"},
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

// verdict returns an error that names the first of the shapes that the lines have, or nil.
func (s *survey) verdict(shapes ...[]shape) error {
	if len(s.lines) == 0 {
		return nil
	}
	for _, candidate := range slices.Concat(shapes...) {
		if candidate.fits(s.lines) {
			return s.start.Fatalf("this seems to be %s", candidate.what)
		}
	}
	return nil
}

// most reports whether four in five of the items pass the test, which leaves room for a header and a few bad lines.
func most[T any](items []T, test func(T) bool) bool {
	passed := 0
	for _, item := range items {
		if test(item) {
			passed++
		}
	}
	return passed > 0 && 5*passed >= 4*len(items)
}

func hasBars(lines []string) bool {
	return len(lines) >= fewestLines && most(lines, func(line string) bool { return strings.Contains(line, bars) })
}

// opensXML reports whether line can only be the start of an XML or HTML document.
func opensXML(line string) bool {
	start := strings.ToLower(line[:min(len(line), len("<!doctype "))])
	return slices.ContainsFunc([]string{"<?xml", "<!doctype ", "<html", "<tmx"}, func(opening string) bool {
		return strings.HasPrefix(start, opening)
	})
}

func isTMX(lines []string) bool {
	hasRoot := func(line string) bool { return strings.Contains(line, "<tmx") }
	return opensXML(lines[0]) && slices.ContainsFunc(lines, hasRoot)
}

// element matches a tag with an attribute, or one that touches its text. The markers in "<s> a word </s>" do neither.
var element = lazily(`<\w+ [\w:-]+=|[^ ]</\w+>`)

func isMarkup(lines []string) bool {
	if isTMX(lines) {
		return false
	}
	enclosed := func(line string) bool { return strings.HasPrefix(line, "<") && strings.HasSuffix(line, ">") }
	return opensXML(lines[0]) ||
		len(lines) >= fewestLines && most(lines, enclosed) && slices.ContainsFunc(lines, element().MatchString)
}

func isJSON(lines []string) bool {
	return most(lines, func(line string) bool { return strings.HasPrefix(line, `{"`) && strings.Contains(line, `":`) })
}

// isCSV looks for the same number of fields on every line, parted as prose never is: with no space after the comma.
func isCSV(lines []string) bool {
	const conllColumns = 6
	for _, separator := range ",;" {
		width := csvWidth(lines[0], separator)
		enough := len(lines) >= fewestLinesOfProse || len(lines) >= fewestLines && width >= conllColumns
		if width >= 2 && enough && most(lines, func(line string) bool { return csvWidth(line, separator) == width }) {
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
	width := len(cells(lines[0]))
	for i, line := range lines[:min(len(lines), 4)] {
		row := cells(line)
		if len(row) != width || width < fewestWords {
			return false
		}
		if !slices.ContainsFunc(row, func(cell string) bool { return !isNumber(cell) }) {
			return i >= 2
		}
	}
	return false
}

func isMaltTab(lines []string) bool {
	t := tableOf(lines)
	return t != nil && (t.width == 3 || t.width == 4) && t.most(1, isTag) && t.most(2, isNumber) &&
		!t.most(0, isID) && (t.width == 3 || t.most(3, isTag))
}

func isWordPerLine(lines []string) bool {
	t := tableOf(lines)
	if t == nil {
		return false
	}
	for column := range t.width {
		if !t.most(column, func(cell string) bool { return !strings.Contains(cell, " ") }) {
			return false
		}
	}
	return t.most(1, isTag) || t.most(t.width-1, isTag)
}

func isNumberedByTab(lines []string) bool {
	t := tableOf(lines)
	return t != nil && t.width == 2 && t.most(0, isID)
}

func hasTwoSides(lines []string) bool {
	t := tableOf(lines)
	return t != nil && len(t.sentenceColumns()) >= 2
}

func hasTextColumn(lines []string) bool { return tableOf(lines) != nil }

// isNumberedInline looks for lines that start with 1, 2, 3 and so on, or "1.", "2.", "3.".
func isNumberedInline(lines []string) bool {
	first := 0
	for i, line := range lines {
		word, _, hasMore := strings.Cut(line, " ")
		n, ok := number(strings.TrimRight(word, ".:)"))
		if i == 0 {
			first = n
		}
		if !ok || !hasMore || n != first+i {
			return false
		}
	}
	return len(lines) >= fewestLinesOfProse
}

// lazily compiles a pattern when it is first used, which most runs never need.
func lazily(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
