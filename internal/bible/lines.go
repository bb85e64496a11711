package bible

import (
	"strings"

	"treegraft/internal/formats/bundle"
	"treegraft/lib/stream"
)

// In the eBible corpus, a line's number says which verse it holds (see originalOrder). A verse that the translation
// lacks is a blank line. One that it has joined to the verse before is a line with only this mark.
const rangeMark = "<range>"

// hasVerseLines reports whether a file of plain text has one verse to a line: it has a range mark,
// or a long run of blank lines just where whole books would be. Any other gap may be a missing stretch of a
// translation that is aligned by line.
func hasVerseLines(f *bundle.File) (found bool) {
	const missingBooks = 500 // blank lines in a row
	_ = f.Lines(func(in *stream.Reader) error {
		blanks := 0
		for n := range 2 * len(originalOrder()) {
			line, err := in.Line()
			if err != nil && !stream.Skippable(err) {
				break
			}
			text := strings.TrimSpace(string(line))
			switch {
			case text == "" && err == nil:
				blanks++
				gapStart := n + 1 - blanks
				endedWithBook := blanks == missingBooks && gapStart > 0 && startsBook(gapStart)
				found = found || endedWithBook
			case n >= len(originalOrder()):
				found = false
				return nil
			default:
				skippedBooks := blanks >= missingBooks && startsBook(n)
				found = found || skippedBooks || text == rangeMark
				blanks = 0
			}
		}
		return nil
	})
	return found
}

// startsBook reports whether a line, counted from 0, is that of a book's first verse.
func startsBook(line int) bool {
	order := originalOrder()
	return line < len(order) && order[line].chapter == 1 && order[line].verse == 1
}

// MayHaveVerseLines reports whether a bundle that shows no sign of it can have one verse to a line, given that
// its translation is a Bible. It can if it has as many lines as that has, or those of an Old Testament at least.
func MayHaveVerseLines(b, translation *bundle.Bundle) bool {
	const oldTestament = 23213
	if len(b.Files) != 1 {
		return false
	}
	lines := countLines(b.Files[0])
	if lines >= oldTestament {
		return lines <= len(originalOrder())
	}
	return !HasMarkup(translation) && lines == countLines(translation.Files[0])
}

// countLines stops once there are more than a Bible has.
func countLines(f *bundle.File) (n int) {
	_ = f.Lines(func(in *stream.Reader) error {
		for ; n <= len(originalOrder()); n++ {
			if _, err := in.Line(); err != nil && !stream.Skippable(err) {
				break
			}
		}
		return nil
	})
	return n
}

// readLines is the reader for one verse to a line.
func readLines(into *builder, file, text string) error {
	order := originalOrder()
	at := stream.Position{File: file}
	for line := range strings.Lines(text) {
		at.Line++
		line = strings.TrimSpace(line)
		if line == "" {
			into.endVerse()
			continue
		}
		if at.Line > len(order) {
			return at.Fatalf("a Bible with one verse to a line has at most %d lines; check that this is one", len(order))
		}
		ref := order[at.Line-1]
		if line == rangeMark {
			into.extendVerse(ref)
			continue
		}
		into.startReference(ref, at)
		into.addText(line)
	}
	return nil
}
