package wordlist

import (
	"regexp"
	"slices"
	"strings"

	"treegraft/internal/base/spelling"
	"treegraft/lib/stream"
)

// maxTitleRows is how far down a header is looked for.
const maxTitleRows = 10

var (
	wordHeading = regexp.MustCompile(`(?i)^(# *)?(word|form|token|word ?form)s?$`)
	tagHeading  = regexp.MustCompile(`(?i)^([ux]?pos|(c?pos|upos)?[ _-]?tags?|tag\(s\)|parts? of speech)$`)
)

// Read reads a list: cells parted by tabs, commas or semicolons, quoted or not, with a header or without.
// A row with no tags says nothing of its word, and a word in several rows may have the tags of them all.
//
// The list may use the given tags, in any letter case, and all the universal tags if most of the given ones are such.
// Any other tag is an error that names its line. With no tags given, every tag is accepted.
func Read(in *stream.Reader, tags []string) (*List, error) {
	lines, err := readLines(in)
	if err != nil {
		return nil, err
	}
	p := parser{
		file:      in.Position().File,
		tags:      newTagSet(tags),
		list:      &List{allowed: map[string][]string{}},
		tagColumn: 1,
	}
	rows := splitRows(lines, chooseSeparator(lines, p.tags))
	for _, r := range p.skipHeader(rows) {
		if err := p.addRow(r); err != nil {
			return nil, err
		}
	}
	if len(p.list.allowed) == 0 {
		whole := stream.Position{File: p.file}
		return nil, whole.Fatalf("the list has no word with a tag; write a word, a tab and its tags on each line")
	}
	return p.list, nil
}

// A parser turns the rows of a table into a list.
type parser struct {
	file                  string
	tags                  tagSet
	list                  *List
	wordColumn, tagColumn int
}

func (p *parser) position(r row) stream.Position { return stream.Position{File: p.file, Line: r.line} }

// skipHeader returns the rows below the header, if there is one, and notes the columns that it names.
func (p *parser) skipHeader(rows []row) []row {
	for i, r := range rows[:min(len(rows), maxTitleRows)] {
		word := slices.IndexFunc(r.cells, wordHeading.MatchString)
		tag := slices.IndexFunc(r.cells, tagHeading.MatchString)
		if word >= 0 && tag >= 0 {
			p.wordColumn, p.tagColumn = word, tag
			return rows[i+1:]
		}
		if p.tags.fills(r.cell(p.tagColumn)) {
			break
		}
	}
	if len(rows) > 1 && p.isOtherHeader(rows[0], rows[1]) {
		warning := p.position(rows[0]).Errorf("%.40q is not a tag, so this row is taken as a header", rows[0].cell(1))
		p.list.Warnings = append(p.list.Warnings, warning)
		return rows[1:]
	}
	return rows
}

// isOtherHeader recognises a header in any language: it has no tag, and has small letters where the next row has
// tags in capitals. A first row with a misspelt tag would have capitals too.
func (p *parser) isOtherHeader(first, next row) bool {
	heading, below := first.cell(p.tagColumn), next.cell(p.tagColumn)
	tags, unknown := p.tags.parse(heading)
	if len(tags) > 0 || len(unknown) == 0 || !p.tags.fills(below) {
		return false
	}
	inCapitals := func(cell string) bool { return cell == strings.ToUpper(cell) && cell != strings.ToLower(cell) }
	return !inCapitals(heading) && inCapitals(below)
}

func (p *parser) addRow(r row) error {
	word, cell := r.cell(p.wordColumn), r.cell(p.tagColumn)
	if cell == "" {
		word, cell = p.splitTyped(word)
	}
	tags, unknown := p.tags.parse(cell)
	if p.tags.open {
		tags, unknown = append(tags, unknown...), nil
	}
	switch {
	case len(unknown) > 0 && len(r.cells) == 10 && word == "1":
		return p.position(r).Fatalf("this seems to be CoNLL, where a word list is expected; ftag words makes one")
	case len(unknown) > 0:
		return p.position(r).Fatalf("unknown tag %.40q for %.40q; the tags are %v", unknown[0], word, p.tags)
	case len(tags) == 0:
		return nil
	case word == "":
		return p.position(r).Fatalf("tags with no word; write the word in its column, or delete the row")
	}
	word = unprotect(word)
	p.list.add(word, tags)

	// A spreadsheet that also splits at spaces or commas leaves each further tag in a cell of its own.
	for _, cell := range r.cells[min(p.tagColumn+1, len(r.cells)):] {
		if !p.tags.exact[cell] || spelling.Lower(cell) == spelling.Lower(word) {
			break
		}
		p.list.add(word, []string{cell})
	}
	return nil
}

// splitTyped divides a cell in which someone has typed a word, a space and tags. Any other cell is a word alone.
// One word in capitals counts as a tag even if it is unknown, so that a misspelling does not pass in silence.
func (p *parser) splitTyped(cell string) (word, tags string) {
	word, tags, _ = strings.Cut(cell, " ")
	known, unknown := p.tags.parse(tags)
	misspelt := len(unknown) == 1 && tags == strings.ToUpper(tags) && tags != strings.ToLower(tags)
	if len(known) > 0 && len(unknown) == 0 || misspelt {
		return word, tags
	}
	return cell, ""
}
