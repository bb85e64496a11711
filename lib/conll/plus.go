package conll

import (
	"bytes"
	"slices"
	"strings"

	"treegraft/internal/formats/shape"
	"treegraft/lib/stream"
)

// CoNLL-U Plus is CoNLL-U with any columns, which a comment at the top of the file names:
//
//	# global.columns = ID FORM UPOS HEAD DEPREL PARSEME:MWE
//
// The reader rearranges each line into the usual ten columns, so nothing after it needs to know.

const usualColumns = "ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC"

// A layout says where a CoNLL-U Plus file has each of the usual columns.
type layout struct {
	places [10]int // from 0, or -1 for a column that the file lacks
	width  int
}

// declaredColumns returns the names in a "# global.columns" comment, and whether line is one.
func declaredColumns(line []byte) (names []string, ok bool) {
	rest, isComment := bytes.CutPrefix(line, []byte("#"))
	rest, hasKey := bytes.CutPrefix(bytes.TrimLeft(rest, " "), []byte("global.columns"))
	rest, hasValue := bytes.CutPrefix(bytes.TrimLeft(rest, " "), []byte("="))
	if !isComment || !hasKey || !hasValue {
		return nil, false
	}
	return strings.Fields(string(rest)), true
}

// newLayout returns nil for the usual columns in the usual order. It also returns the names of any others.
func newLayout(names []string, pos stream.Position) (l *layout, others []string, err error) {
	usual := strings.Fields(usualColumns)
	if slices.Equal(names, usual) {
		return nil, nil, nil
	}
	if slices.Index(names, "ID") != 0 || !slices.Contains(names, "FORM") {
		return nil, nil, pos.Fatalf("this is CoNLL-U Plus without ID as its first column, or without FORM; add them")
	}
	l = &layout{width: len(names)}
	for i, name := range usual {
		l.places[i] = slices.Index(names, name)
	}
	others = slices.DeleteFunc(names, func(name string) bool { return slices.Contains(usual, name) })
	return l, others, nil
}

// appendUsual appends a word's line with the usual ten columns.
func (l *layout) appendUsual(dst, line []byte, pos stream.Position) ([]byte, error) {
	row := shape.Cells(string(line))
	if len(row) == 1 {
		row = stream.Fields(nil, row[0])
	}
	if len(row) != l.width {
		return dst, pos.Errorf("%d columns where this CoNLL-U Plus file's global.columns names %d; "+
			"correct the line or the comment", len(row), l.width)
	}
	for i, place := range l.places {
		if i > 0 {
			dst = append(dst, '\t')
		}
		if place < 0 {
			dst = append(dst, None...)
		} else {
			dst = append(dst, row[place]...)
		}
	}
	return dst, nil
}
