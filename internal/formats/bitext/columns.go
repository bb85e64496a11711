package bitext

import (
	"slices"

	"treegraft/internal/formats/shape"
)

// chooseColumns returns the source and target column, from 1.
func (r *Reader) chooseColumns(t *shape.Table) (columns [2]int, err error) {
	if r.Columns != columns {
		r.unused(r.Languages != [2]string{}, "--languages", "a table whose columns --columns gives")
		if last := max(r.Columns[0], r.Columns[1]); last > t.Width {
			return columns, r.pos.Fatalf("the table has no column %d, only %d; correct --columns", last, t.Width)
		}
		return r.Columns, nil
	}
	if r.Languages != [2]string{} {
		return r.columnsByLanguage(t.Rows[0])
	}
	found := t.SentenceColumns()
	switch named, areNamed := sidesByName(t.Rows[0], found); {
	case len(found) == 2:
		return [2]int{found[0] + 1, found[1] + 1}, nil
	case areNamed && r.Header != NoHeader:
		return named, nil
	case len(found) > 2:
		return columns, r.pos.Fatalf("%d columns may hold sentences; choose the source and the target, as in --columns %d,%d",
			len(found), found[0]+1, found[1]+1)
	case t.Width == 2 && !t.Most(0, shape.IsID) && !t.Most(1, shape.IsID): // one side is empty so far
		return [2]int{1, 2}, nil
	}
	return columns, r.pos.Fatalf("this seems to be one language, with IDs or numbers beside it; " +
		"take its column with cut -f and give the two sides as two files, or choose two columns with --columns")
}

// columnsByLanguage finds the languages that the user has named in the header.
func (r *Reader) columnsByLanguage(header []string) (columns [2]int, err error) {
	for i, wanted := range r.Languages {
		columns[i] = 1 + closest(header, variety, func(cell string) closeness { return nameOf(cell).closenessTo(wanted) })
		if columns[i] == 0 || i == 1 && columns[1] == columns[0] {
			return columns, r.pos.Fatalf("no header names the language %q; choose the columns by number with --columns", wanted)
		}
	}
	return columns, nil
}

// sidesByName chooses among some columns, counted from 0, if the header calls one the source and one the target.
func sidesByName(header []string, among []int) (columns [2]int, found bool) {
	var sources, targets []int
	for _, c := range among {
		if c >= len(header) {
			continue
		}
		switch n := nameOf(header[c]); {
		case n.isTelling && n.isSource:
			sources = append(sources, c+1)
		case n.isTelling && n.isTarget:
			targets = append(targets, c+1)
		}
	}
	if len(sources) != 1 || len(targets) != 1 {
		return columns, false
	}
	return [2]int{sources[0], targets[0]}, true
}

// inNamedOrder exchanges two columns if their names say that the first is the translation.
func inNamedOrder(header []string, columns [2]int) [2]int {
	if slices.Max(columns[:]) > len(header) {
		return columns
	}
	first, second := nameOf(header[columns[0]-1]), nameOf(header[columns[1]-1])
	saysReversed := first.isTarget || second.isSource
	saysInOrder := first.isSource || second.isTarget
	if saysReversed && !saysInOrder {
		return [2]int{columns[1], columns[0]}
	}
	return columns
}
