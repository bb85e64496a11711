package pairing

import (
	"math"
	"slices"
	"unicode/utf8"

	"treegraft/internal/bible"
	"treegraft/internal/sentences"
	"treegraft/lib/stream"
)

// A verse may hold several sentences, and a sentence may run over several verses. The parser is to learn the target's
// sentences, so those set the cuts, as far as the source has a break at the same point.
//
// Within each pair of verses, the target's sentences are aligned with the source's sentences and clauses, and the pair
// is cut wherever that alignment is sure. Then the parts on either side of a verse's end are joined if a sentence
// goes on there.

const (
	// sureCut is the probability that a cut within a verse needs.
	sureCut = 0.8
	// longest is how many characters the two sides may have together before a sentence is cut at a verse's end
	// after all. Genealogies and epistles run on for pages, which no word aligner or parser does well on.
	longest = 800
)

// A part is some pieces of each side that translate each other.
type part struct {
	from, to [2]int
	score    float32
}

// A regrouping is the work on one book.
type regrouping struct {
	*book
	sides  [2]cutBook
	verses []versePair
}

// A versePair is verses that translate each other.
type versePair struct {
	// breaks has, for each side, the pieces at which the verses start, may be cut, and end.
	breaks [2][]int
	score  float32
}

// writeSentences writes the books' pairs of verses as pairs of sentences.
func (j *Job) writeSentences(books []*book, bibles [2]*bible.Bible) error {
	work := make([]regrouping, len(books))
	stream.Each(j.env.Jobs, len(bibles), func(_, side int) {
		splitter := learnSplitter(allVerses(bibles[side]))
		for i, b := range books {
			work[i].sides[side] = cutVerses(b.verses[side], splitter, side == source)
		}
	})
	var documents []sentences.Document
	for i, b := range books {
		work[i].book = b
		documents = work[i].appendVerses(documents)
	}
	paths := j.align(documents, "sentences", true)
	for _, r := range work {
		var parts []part
		for i, verse := range r.verses {
			parts = verse.appendSureParts(parts, paths[i])
		}
		paths = paths[len(r.verses):]
		for _, p := range r.joinParts(parts) {
			if err := j.write(r.pair(p)); err != nil {
				return err
			}
		}
	}
	return nil
}

func allVerses(b *bible.Bible) (texts []string) {
	for _, book := range b.Books {
		for _, v := range book.Verses {
			texts = append(texts, v.Text)
		}
	}
	return texts
}

// appendVerses appends a document for each pair of verses.
func (r *regrouping) appendVerses(documents []sentences.Document) []sentences.Document {
	for _, bead := range r.path {
		if !bead.Paired() {
			continue
		}
		verse := versePair{breaks: r.breaks(&bead), score: bead.Probability}
		var d sentences.Document
		for side, breaks := range verse.breaks {
			for i := 1; i < len(breaks); i++ {
				text := joinPieces(r.sides[side].pieces[breaks[i-1]:breaks[i]])
				d.Sides[side] = append(d.Sides[side], sentences.Sentence{Text: text})
			}
		}
		d.Expected = []sentences.Bead{{To: [2]int{len(d.Sides[source]), len(d.Sides[target])}, Probability: 1}}
		r.verses, documents = append(r.verses, verse), append(documents, d)
	}
	return documents
}

// breaks returns the places at which a pair of verses may be cut. The source's commas count
// only if it has too few firmer breaks for the target's sentences.
func (r *regrouping) breaks(bead *sentences.Bead) (breaks [2][]int) {
	find := func(side int, least strength) []int {
		from, to := r.verseRange(bead, side)
		cut := &r.sides[side]
		return cut.breaks(cut.starts[from], cut.starts[to], least)
	}
	breaks = [2][]int{find(source, clauseMark), find(target, fullStop)}
	if len(breaks[source]) < len(breaks[target]) {
		breaks[source] = find(source, comma)
	}
	return breaks
}

// appendSureParts cuts the verses between any two pairs of their path that meet at a sure place.
// So a piece with no counterpart stays with both its neighbours, and no text is lost.
func (v *versePair) appendSureParts(parts []part, path []sentences.Bead) []part {
	place := func(at [2]int) [2]int { return [2]int{v.breaks[source][at[source]], v.breaks[target][at[target]]} }
	rest := part{from: place([2]int{}), to: place(path[len(path)-1].To), score: v.score}
	for i := 0; i+1 < len(path); i++ {
		if b := &path[i]; b.Paired() && path[i+1].Paired() && b.Cut >= sureCut {
			parts = append(parts, part{rest.from, place(b.To), rest.score * b.Cut})
			rest.from, rest.score = place(b.To), v.score*b.Cut
		}
	}
	return append(parts, rest)
}

// joinParts joins the parts that a sentence runs through.
func (r *regrouping) joinParts(parts []part) (joined []part) {
	start := 0
	for i, p := range parts {
		if i+1 == len(parts) || parts[i+1].from != p.to || r.endsSentence(p) || !r.isFollowed(p) {
			joined, start = r.appendJoined(joined, parts[start:i+1]), i+1
		}
	}
	return joined
}

func (r *regrouping) strength(p part, side int) strength {
	return r.sides[side].strengths[p.to[side]-1]
}

// endsSentence reports whether both sides allow a cut after a part. The source decides where the target
// has no mark at all, as in poetry or in a script that marks no sentences.
func (r *regrouping) endsSentence(p part) bool {
	switch r.strength(p, target) {
	case fullStop:
		return r.strength(p, source) > noMark
	case noMark:
		return r.strength(p, source) >= clauseMark
	}
	return false
}

// isFollowed reports whether the target's next piece comes straight after a part, with no verse missing between.
func (r *regrouping) isFollowed(p part) bool {
	places := r.sides[target].places
	this, next := places[p.to[target]-1].verse, places[p.to[target]].verse
	return next == this || next.Chapter == this.Chapter && next.First == this.Last+1 ||
		next.Chapter == this.Chapter+1 && next.First == 1
}

// appendJoined appends some parts as one. If that is too long, it cuts them at the firmest break near their middle.
func (r *regrouping) appendJoined(joined, parts []part) []part {
	whole := part{parts[0].from, parts[len(parts)-1].to, parts[0].score}
	for _, p := range parts {
		whole.score = min(whole.score, p.score)
	}
	if len(parts) == 1 || r.length(whole) <= longest {
		return append(joined, whole)
	}
	merits := make([]float64, len(parts)-1)
	for i := range merits {
		// A quarter of the way from the middle costs as much as one step of strength on one side.
		offCentre := 4 * math.Abs(float64(i+1)/float64(len(parts))-0.5)
		merits[i] = float64(r.strength(parts[i], source)+r.strength(parts[i], target)) - offCentre
	}
	cut := slices.Index(merits, slices.Max(merits)) + 1
	return r.appendJoined(r.appendJoined(joined, parts[:cut]), parts[cut:])
}

// length counts a part's characters, but no further than is needed to tell that it is too long.
func (r *regrouping) length(p part) (n int) {
	for side, cut := range r.sides {
		for i := p.from[side]; i < p.to[side] && n <= longest; i++ {
			n += utf8.RuneCountInString(cut.pieces[i].text)
		}
	}
	return n
}

func (r *regrouping) pair(p part) pair {
	written := pair{id: r.sides[target].name(r.id, p.from[target], p.to[target]), score: p.score}
	for side, cut := range r.sides {
		written.texts[side] = joinPieces(cut.pieces[p.from[side]:p.to[side]])
	}
	return written
}
