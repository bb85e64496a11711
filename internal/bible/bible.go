// Package bible reads the scripture text of a Bible, verse by verse.
//
// It knows four formats: USFM 2 and 3 (usfm.go), USX and the CES XML of the christos-c collection (xml.go), and
// one verse to a line, as the eBible corpus has (lines.go). Each reader hands what it finds to a builder, so that
// all agree on white space, on verse numbers such as "4a" and "1-3", and on the order of the verses.
package bible

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"treegraft/internal/formats/bundle"
	"treegraft/lib/stream"
)

// A Bible is some books, in their usual order.
type Bible struct{ Books []Book }

// A Book has the verses that have text, in the order of their numbers. No two share a number.
type Book struct {
	ID     string // as USFM has it, such as "MAT"
	Verses []Verse
}

// A Verse is one verse, or a range of them that the translation does not part.
type Verse struct {
	Chapter     int
	First, Last int
	// Text has single spaces between words, and none at its ends.
	Text     string
	Position stream.Position
}

// Book returns the book with this ID, or nil.
func (b *Bible) Book(id string) *Book {
	i := slices.IndexFunc(b.Books, func(book Book) bool { return book.ID == id })
	if i < 0 {
		return nil
	}
	return &b.Books[i]
}

// Options say what becomes of faults that spoil no more than a verse.
type Options struct {
	// Skip leaves out a verse with broken markup, with a warning. Otherwise that is an error.
	Skip bool
	// Warn, if set, hears of all that is left out or guessed.
	Warn func(error)
}

// Read reads all the books in a bundle. In a folder or a zip it passes over files of other kinds.
// A single file with no markup is taken to have one verse to a line.
func Read(b *bundle.Bundle, options Options) (*Bible, error) {
	if options.Warn == nil {
		options.Warn = func(error) {}
	}
	into := newBuilder(options)
	for _, f := range b.Files {
		read, err := readerOf(f, len(b.Files) == 1)
		if err != nil {
			return nil, err
		}
		if read == nil {
			continue
		}
		text, err := f.Text()
		if err != nil {
			return nil, err
		}
		if err := read(into, f.Path, text); err != nil {
			return nil, err
		}
		into.endBook()
	}
	return into.finish()
}

// A reader gives a builder the verses in the text of one file.
type reader func(into *builder, file, text string) error

// readerOf returns nil for a file that is no part of the Bible, such as its licence or a font.
func readerOf(f *bundle.File, alone bool) (reader, error) {
	head, err := f.Head(headSize)
	switch Recognize([]byte(head)) {
	case USFM:
		return readUSFM, nil
	case USX, CES:
		return readXML, nil
	}
	switch {
	case err != nil && (alone || namedAsBook(f.Name)):
		return nil, err
	case namedAsBook(f.Name) && strings.Trim(head, " \t\r\n\ufeff") != "":
		if _, err := f.Text(); err != nil {
			return nil, err
		}
		return nil, stream.Position{File: f.Path, Line: 1}.Fatalf(
			`this is named as a book of the Bible, but starts with neither \id nor <usx>; mend it or move it away`)
	case alone:
		return readLines, nil
	}
	return nil, nil
}

// namedAsBook reports whether a file's name promises USFM or USX. Such a file is never passed over in silence.
func namedAsBook(name string) bool {
	return slices.Contains([]string{".usfm", ".sfm", ".usx"}, strings.ToLower(path.Ext(name)))
}

// A Place is a verse, or one of the sentences in it.
type Place struct {
	Chapter, Verse int
	Sentence       int // from 1, or 0 for the verse as a whole
}

// Name names the text from one place to another, both included, as in "MAT.1.18", "MAT.1.1-3", "MAT.1.25-2.1"
// and, with sentences, "MAT.1.18:2-19:1".
func Name(book string, from, to Place) string {
	verse := func(p Place) string {
		if p.Sentence == 0 {
			return fmt.Sprint(p.Verse)
		}
		return fmt.Sprintf("%d:%d", p.Verse, p.Sentence)
	}
	name := fmt.Sprintf("%s.%d.%s", book, from.Chapter, verse(from))
	switch {
	case from == to:
		return name
	case from.Chapter == to.Chapter:
		return name + "-" + verse(to)
	}
	return fmt.Sprintf("%s-%d.%s", name, to.Chapter, verse(to))
}
