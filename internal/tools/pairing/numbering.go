package pairing

import (
	"cmp"

	"treegraft/internal/bible"
	"treegraft/internal/sentences"
)

// Bibles differ in their numbering: a psalm's title may be a verse or two, a chapter may start elsewhere, and the
// Greek tradition counts most psalms one lower. But the text keeps its order. So verses are aligned as sentences
// are, by their text, and their numbers only count as evidence. No table of traditions is needed, and a Bible that
// follows none is no harder.

// The log odds that numbers add to a bead.
const (
	// sameNumbers is for a pair with the same numbers, and sameChapter is added if its chapter ends alike on both sides.
	sameNumbers, sameChapter = 2, 3
	// sameCount is for a range against as many single verses.
	sameCount = 5
	// absentNumber is for leaving out a verse whose number the other side lacks.
	absentNumber = 3
)

// A unit is the verses of one side that are aligned as one: a single verse, or all that a range of the other side takes.
type unit struct {
	from, to             int // among the book's verses
	chapter, first, last int
	// absent is set if the other side has none of its numbers.
	absent bool
}

// A book is one book of both Bibles.
type book struct {
	id     string
	verses [2][]bible.Verse
	units  [2][]unit
	// agreed has the chapters that end at the same verse on both sides.
	agreed map[int]bool
	// path aligns the units, at first by their numbers.
	path []sentences.Bead
}

func newBook(id string, verses [2][]bible.Verse) *book {
	b := &book{id: id, verses: verses, agreed: map[int]bool{}}
	lastVerses := map[int][2]int{}
	for side := range verses {
		for _, v := range verses[side] {
			last := lastVerses[v.Chapter]
			last[side] = v.Last
			lastVerses[v.Chapter] = last
			b.agreed[v.Chapter] = last[source] == last[target]
		}
	}
	for from, end := [2]int{}, [2]int{len(verses[source]), len(verses[target])}; from != end; {
		group, chapter := b.nextGroup(from)
		b.addGroup(group, chapter)
		from = group.To
	}
	return b
}

// nextGroup returns the next verses of both sides that share numbers, as 1-2 and 3 do with 1 and 2-3.
func (b *book) nextGroup(from [2]int) (group sentences.Bead, chapter int) {
	var lowest *bible.Verse
	for side, verses := range b.verses {
		if from[side] == len(verses) {
			continue
		}
		v := &verses[from[side]]
		if lowest == nil || cmp.Or(cmp.Compare(v.Chapter, lowest.Chapter), cmp.Compare(v.First, lowest.First)) < 0 {
			lowest = v
		}
	}
	group = sentences.Bead{From: from, To: from}
	for last, grew := lowest.Last, true; grew; {
		grew = false
		for side, verses := range b.verses {
			if n := group.To[side]; n < len(verses) && verses[n].Chapter == lowest.Chapter && verses[n].First <= last {
				last, grew = max(last, verses[n].Last), true
				group.To[side]++
			}
		}
	}
	return group, lowest.Chapter
}

// addGroup makes units and a bead of a group. Where the numbering is in doubt, the search is left to join its
// verses, unless they are too many for that.
func (b *book) addGroup(group sentences.Bead, chapter int) {
	const mostInABead = 3
	asOne := b.agreed[chapter] || max(group.Size(source), group.Size(target)) > mostInABead
	var bead sentences.Bead
	for side, verses := range b.verses {
		bead.From[side] = len(b.units[side])
		for from := group.From[side]; from < group.To[side]; {
			to := from + 1
			if asOne {
				to = group.To[side]
			}
			b.units[side] = append(b.units[side], unit{
				from: from, to: to, absent: !group.Paired(),
				chapter: chapter, first: verses[from].First, last: verses[to-1].Last,
			})
			from = to
		}
		bead.To[side] = len(b.units[side])
	}
	if b.agreed[chapter] {
		bead.Probability = 1 // so that it is learnt from
	}
	b.path = append(b.path, bead)
}

// document returns the book as the aligner takes it.
func (b *book) document() sentences.Document {
	d := sentences.Document{Expected: b.path, Bonus: b.bonus}
	for side, units := range b.units {
		for _, u := range units {
			d.Sides[side] = append(d.Sides[side], sentences.Sentence{Text: joinVerses(b.verses[side][u.from:u.to])})
		}
	}
	return d
}

func joinVerses(verses []bible.Verse) string {
	if len(verses) == 1 {
		return verses[0].Text
	}
	var pieces []piece
	for _, v := range verses {
		pieces = append(pieces, afterBreak(pieces, v.Text))
	}
	return joinPieces(pieces)
}

// ends returns the first and last verse that a bead has on one side.
func (b *book) ends(bead *sentences.Bead, side int) (from, to bible.Place) {
	first, last := &b.units[side][bead.From[side]], &b.units[side][bead.To[side]-1]
	return bible.Place{Chapter: first.chapter, Verse: first.first}, bible.Place{Chapter: last.chapter, Verse: last.last}
}

// sameNumbers reports whether a pair starts and ends at the same numbers on both sides.
func (b *book) sameNumbers(bead *sentences.Bead) bool {
	sourceFrom, sourceTo := b.ends(bead, source)
	targetFrom, targetTo := b.ends(bead, target)
	return sourceFrom == targetFrom && sourceTo == targetTo
}

// count returns the number of verses that a bead has on one side, with all those in its ranges.
func (b *book) count(bead *sentences.Bead, side int) (n int) {
	for _, u := range b.units[side][bead.From[side]:bead.To[side]] {
		n += u.last - u.first + 1
	}
	return n
}

// bonus is what the numbers say of a bead.
func (b *book) bonus(bead *sentences.Bead) (odds float32) {
	if !bead.Paired() {
		for side, units := range b.units {
			if bead.Size(side) > 0 && units[bead.From[side]].absent {
				return absentNumber
			}
		}
		return 0
	}
	if bead.Size(source) != bead.Size(target) && b.count(bead, source) == b.count(bead, target) {
		odds += sameCount
	}
	if b.sameNumbers(bead) {
		odds += sameNumbers
		if b.agreed[b.units[target][bead.From[target]].chapter] {
			odds += sameChapter
		}
	}
	return odds
}
