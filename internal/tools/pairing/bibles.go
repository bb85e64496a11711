package pairing

import (
	"cmp"
	"fmt"

	"treegraft/internal/bible"
	"treegraft/internal/formats/bundle"
	"treegraft/internal/sentences"
	"treegraft/lib/stream"
)

// pairBibles is Run for Bibles.
func (j *Job) pairBibles(inputs [2]*bundle.Bundle) (err error) {
	var bibles [2]*bible.Bible
	for side, input := range inputs {
		options := bible.Options{Skip: j.env.OnError == "skip", Warn: j.env.Warn}
		if bibles[side], err = bible.Read(input, options); err != nil {
			return err
		}
	}
	books, err := j.matchBooks(bibles, inputs)
	if err != nil || len(books) == 0 {
		return err
	}
	documents := make([]sentences.Document, len(books))
	for i, b := range books {
		documents[i] = b.document()
	}
	for i, path := range j.align(documents, "verses", j.Force) {
		books[i].path = path
	}
	if err := j.checkVerses(books, inputs); err != nil {
		return err
	}
	if !j.Verses {
		return j.writeSentences(books, bibles)
	}
	for _, b := range books {
		for _, bead := range b.path {
			if !bead.Paired() {
				continue
			}
			texts := [2]string{joinVerses(b.versesOf(&bead, source)), joinVerses(b.versesOf(&bead, target))}
			if err := j.write(pair{texts, b.name(&bead, target), bead.Probability}); err != nil {
				return err
			}
		}
	}
	return nil
}

// verseRange returns where the verses of one side of a bead are among the book's. It must have some.
func (b *book) verseRange(bead *sentences.Bead, side int) (from, to int) {
	return b.units[side][bead.From[side]].from, b.units[side][bead.To[side]-1].to
}

func (b *book) versesOf(bead *sentences.Bead, side int) []bible.Verse {
	from, to := b.verseRange(bead, side)
	return b.verses[side][from:to]
}

func (b *book) name(bead *sentences.Bead, side int) string {
	from, to := b.ends(bead, side)
	return bible.Name(b.id, from, to)
}

// matchBooks returns the books that both Bibles have.
func (j *Job) matchBooks(bibles [2]*bible.Bible, inputs [2]*bundle.Bundle) (books []*book, err error) {
	var oneSided [2][]string
	for side, own := range bibles {
		for _, b := range own.Books {
			other := bibles[1-side].Book(b.ID)
			if other == nil {
				oneSided[side] = append(oneSided[side], b.ID)
			} else if side == target {
				books = append(books, newBook(b.ID, [2][]bible.Verse{other.Verses, b.Verses}))
			}
			if side == target {
				j.env.CountRead(len(b.Verses))
			}
		}
	}
	for side, own := range bibles {
		if len(own.Books) > 0 {
			continue
		}
		at := stream.Position{File: inputs[side].Path}
		empty := at.Fatalf("this has no verses; check that it is more than front matter")
		if len(bibles[1-side].Books) > 0 {
			return nil, empty
		}
		j.env.Warn(empty)
	}
	if len(books) == 0 && len(oneSided[source]) > 0 {
		return nil, fmt.Errorf("the Bibles have no book in common: %s starts with %s, and %s with %s; give the same books",
			inputs[source].Path, oneSided[source][0], inputs[target].Path, oneSided[target][0])
	}
	for side, ids := range oneSided {
		j.warnOfOneSided(inputs[side], "books", ids)
	}
	j.leftOut([2]int{len(oneSided[source]), len(oneSided[target])}, "books")
	return books, nil
}

// The probability that a pair of verses needs, if their numbers are the same and if they are not.
const sureByNumber, sureByText = 0.5, 0.9

// checkVerses unpairs the verses that are in doubt, and says where the text has overruled the numbers.
func (j *Job) checkVerses(books []*book, inputs [2]*bundle.Bundle) error {
	var lone [2]int
	var warnings []error
	pairs, possible := 0, 0
	for _, b := range books {
		b.unpairUnsure()
		tally := b.tally()
		lone[source] += tally.lone[source]
		lone[target] += tally.lone[target]
		pairs += tally.pairs
		possible += min(len(b.units[source]), len(b.units[target]))
		if first := tally.firstRenumbered; first != nil {
			warnings = append(warnings, b.versesOf(first, target)[0].Position.Errorf(
				"%s is %s in the source; %d of this book's pairs go by their text against their numbers",
				b.name(first, target), b.name(first, source), tally.renumbered))
		}
		if first := tally.firstRefused; first != nil {
			warnings = append(warnings, b.versesOf(first, target)[0].Position.Errorf(
				"%s has no sure match in the source; %d of this book's verses are left out despite their numbers",
				b.name(first, target), tally.refused))
		}
	}
	if !looksTranslated(float64(pairs), float64(pairs)/float64(possible)) && !j.Force {
		return stream.Position{File: inputs[target].Path}.Fatalf("this does not seem to be a translation of %s, "+
			"as only %d of %d verses match; check the books' IDs, or give --force", inputs[source].Path, pairs, possible)
	}
	for _, warning := range warnings {
		j.env.Warn(warning)
	}
	j.leftOut(lone, "verses")
	return nil
}

// isSure reports whether bead i of the path is a pair to keep. Numbers go astray for verses in a row,
// so a pair with different ones must also have a pair beside it. One that stands alone is likelier a chance echo.
func (b *book) isSure(i int) bool {
	bead := &b.path[i]
	switch {
	case !bead.Paired():
		return false
	case b.sameNumbers(bead):
		return bead.Probability >= sureByNumber
	}
	hasNeighbour := i > 0 && b.path[i-1].Paired() || i+1 < len(b.path) && b.path[i+1].Paired()
	return bead.Probability >= sureByText && hasNeighbour
}

func (b *book) unpairUnsure() {
	var checked []sentences.Bead
	for i, bead := range b.path {
		if b.isSure(i) {
			checked = append(checked, bead)
		} else {
			checked = sentences.AppendLone(checked, bead.From, bead.To)
		}
	}
	b.path = checked
}

// A tally counts what became of a book's verses.
type tally struct {
	pairs int
	lone  [2]int
	// renumbered counts the pairs with different numbers, and refused the target's lone verses whose numbers the source has.
	renumbered, refused           int
	firstRenumbered, firstRefused *sentences.Bead
}

func (b *book) tally() (t tally) {
	for i := range b.path {
		bead := &b.path[i]
		switch {
		case bead.Paired():
			t.pairs++
			if !b.sameNumbers(bead) {
				t.renumbered++
				t.firstRenumbered = cmp.Or(t.firstRenumbered, bead)
			}
		case bead.Size(source) > 0:
			t.lone[source] += b.count(bead, source)
		default:
			t.lone[target] += b.count(bead, target)
			if !b.units[target][bead.From[target]].absent {
				t.refused++
				t.firstRefused = cmp.Or(t.firstRefused, bead)
			}
		}
	}
	return t
}
