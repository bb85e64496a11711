package conll

import (
	"cmp"
	"io"
	"strings"

	"treegraft/lib/stream"
)

// bars part the two sides on a line of fast_align's format.
const bars = "|||"

// Header says whether the first row of a table names its columns.
type Header int

// The choices. GuessHeader judges by what the row holds.
const (
	GuessHeader Header = iota
	HasHeader
	NoHeader
)

// A BitextReader reads sentence pairs from files that hold both languages. It tells three formats apart by content:
// lines of "source ||| target", tab-separated tables, and TMX. Set its fields before the first read.
type BitextReader struct {
	// Columns are a table's source and target column, counted from 1.
	// Left at zero, they are the two columns that hold no IDs, scores or codes.
	Columns [2]int
	// Languages are the source and target language, as TMX or a table's header names them. "en" also matches "en-GB".
	// Left empty, they are the two that the file has.
	Languages [2]string
	// Header applies to tables.
	Header Header
	// Warn, if set, hears of a setting with no effect, of a doubtful guess, and from Read of text that is not tokenized.
	Warn func(error)
	// Chosen, if set, hears which columns or languages the reader has taken, in a few words.
	Chosen func(string)

	in     *stream.Reader
	pos    stream.Position // of the last pair
	next   pairFunc        // reads the current file, once its format is known
	checks [2]tokenCheck
	forms  []string
}

// A pairFunc reads the next pair of one file, and says where it starts.
type pairFunc func() (sides [2]string, pos stream.Position, err error)

// NewBitextReader returns a reader of in.
func NewBitextReader(in *stream.Reader) *BitextReader { return &BitextReader{in: in} }

// Position is that of the last pair read.
func (r *BitextReader) Position() stream.Position { return cmp.Or(r.pos, r.in.Position()) }

// Read reads the next pair as words, or returns io.EOF. A blank line is a pair of empty sentences.
func (r *BitextReader) Read(source, target *Sentence) error {
	left, right, err := r.ReadRaw()
	for i, side := range [2]string{left, right} {
		if check := &r.checks[i]; err == io.EOF {
			check.finish(r.Warn)
		} else if check.wants(r.Warn) {
			check.add(side, r.pos, r.Warn)
		}
	}
	if err != nil {
		return err
	}
	source.Position, target.Position = r.pos, r.pos
	return cmp.Or(source.setText(&r.forms, left), target.setText(&r.forms, right))
}

// ReadRaw reads the next pair as it is written, or returns io.EOF. Neither side has a line break in it or
// spaces around it. After a stream.Skippable error, which stands for one pair, the reader goes on with the next.
func (r *BitextReader) ReadRaw() (source, target string, err error) {
	sides, err := r.pairOfFile()
	for err == io.EOF && r.in.NextFile() {
		r.next = nil
		sides, err = r.pairOfFile()
	}
	if err != nil {
		return "", "", err
	}
	for i, side := range sides {
		sides[i] = strings.Trim(side, " \t")
		if isVerseRange(sides[i]) {
			sides[i] = ""
		}
	}
	return sides[0], sides[1], nil
}

// pairOfFile reads from the current file. The first line that is not blank settles the format.
func (r *BitextReader) pairOfFile() (sides [2]string, err error) {
	if r.next == nil {
		line, err := r.in.Line()
		r.pos = r.in.Position()
		if err != nil || emptyLine(line) {
			return sides, err
		}
		first := string(line)
		r.in.Unread(line)
		if r.next, err = r.start(first); err != nil {
			_, _ = r.in.Line() // the error is this line's, and uses it up
			return sides, err
		}
	}
	sides, r.pos, err = r.next()
	return sides, err
}

// start chooses the format from the file's first line, which is still to be read.
func (r *BitextReader) start(first string) (pairFunc, error) {
	switch {
	case opensXML(strings.TrimLeft(first, " \t")):
		r.unused(r.Columns != [2]int{}, "--columns", "TMX")
		r.unused(r.Header != GuessHeader, "--header", "TMX")
		return newTMX(r).read, nil
	case strings.Contains(first, bars):
		r.unused(r.Languages != [2]string{}, "--languages", "lines with |||")
		r.unused(r.Header != GuessHeader, "--header", "lines with |||")
		return r.readBars, nil
	case strings.Contains(first, "\t"):
		return startTSV(r, first)
	}
	if err := r.diagnose(); err != nil {
		return nil, err
	}
	return nil, r.pos.Errorf("no ||| or tab between source and target; add it, or give the two sides as two files")
}

// diagnose names the format of a file that holds no bitext, if it is a known one.
func (r *BitextReader) diagnose() error {
	var s survey
	s.lookAhead(r.in, true)
	return s.verdict(oneSideShapes, otherShapes)
}

var oneSideShapes = []shape{
	{isCoNLL, "CoNLL, which holds one language; give the two sides as two files"},
	{areLinks, "word links, where sentence pairs are expected; check the order of the files"},
}

func (r *BitextReader) unused(given bool, flag, format string) {
	if given && r.Warn != nil {
		r.Warn(stream.Position{File: r.pos.File}.Errorf("%s has no effect on %s", flag, format))
	}
}

func (r *BitextReader) chose(choice string) {
	if r.Chosen != nil {
		r.Chosen(r.pos.File + ": " + choice)
	}
}

// readBars is the pairFunc for lines of "source ||| target".
func (r *BitextReader) readBars() (sides [2]string, pos stream.Position, err error) {
	line, err := r.in.Line()
	pos = r.in.Position()
	if err != nil || emptyLine(line) {
		return sides, pos, err
	}
	left, right, found := strings.Cut(string(line), bars)
	switch {
	case !found:
		return sides, pos, pos.Errorf("no ||| between source and target; add it, or give the two sides as two files")
	case r.Columns != [2]int{}:
		sides, err = pick(strings.Split(string(line), bars), r.Columns, pos)
		return sides, pos, err
	case strings.Contains(right, bars):
		return sides, pos, pos.Errorf("a second ||| on the line; give the two sides as two files, " +
			"where ||| is an ordinary word, or choose two fields with --columns")
	}
	return [2]string{left, right}, pos, nil
}

// pick returns the cells in two columns, counted from 1.
func pick(row []string, columns [2]int, pos stream.Position) (sides [2]string, err error) {
	for i, c := range columns {
		if c < 1 || c > len(row) {
			return [2]string{}, pos.Errorf("the line has no column %d; give each pair one line, with both sides on it", c)
		}
		sides[i] = row[c-1]
	}
	return sides, nil
}

// sameLanguage reports whether a file's language tag is the wanted one or a variety of it.
func sameLanguage(tag, wanted string) bool {
	tag, wanted = plainTag(tag), plainTag(wanted)
	return tag == wanted || strings.HasPrefix(tag, wanted+"-")
}

// plainTag spells "pt_BR" as "pt-br".
func plainTag(tag string) string { return strings.ReplaceAll(strings.ToLower(tag), "_", "-") }
