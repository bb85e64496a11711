package tokenizer

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"
)

// Raw text shows which marks are letters, since a letter keeps other company than punctuation does. It stays with its
// word wherever that occurs, it needs no partner as a quotation mark does, a comma or a period may follow it, and it
// ends lines no more often than other letters do. This file counts those signs for each family of marks.

// A census counts how a text uses its marks.
type census struct {
	marks map[rune]*markUses // by familyOf
	lines int
	// words counts the runs of letters, and forms how often each occurs.
	words int
	forms map[uint32]int
	// spacedWords follow a space, and pausedWords come just before a pause or a stop.
	spacedWords, pausedWords int
	// zeroWidth counts the zero-width spaces, and characters the letters of scripts without spaces.
	zeroWidth, characters int
}

// markUses counts the places of one family of marks. A run of them counts once.
type markUses struct {
	spellings map[rune]int // beside letters
	all       int
	medial    int
	initial   edgeUses
	final     edgeUses
	// closing counts all that touch something on their left and no letter on their right.
	closing int
	// paused counts the final ones that a pause or a stop follows, and endsLine those that nothing does.
	paused, endsLine int
	// insideSentence counts the initial ones that come after a word.
	insideSentence int
	// marksOpening and marksClosing count the initial and the closing ones that are no letters to Unicode.
	marksOpening, marksClosing int
}

// edgeUses counts a mark at one edge of words.
type edgeUses struct {
	count int
	forms map[uint32]int
}

func (e *edgeUses) add(form uint32) {
	if e.forms == nil {
		e.forms = map[uint32]int{}
	}
	e.count++
	e.forms[form]++
}

func countMarks(lines []string) *census {
	c := &census{marks: map[rune]*markUses{}, forms: map[uint32]int{}}
	s := Splitter{classes: classTable{variant: apostrophesAsMarks}}
	for _, line := range lines {
		if strings.Contains(line, "://") {
			continue // an address has marks between its letters in any language
		}
		s.text, s.pieces = line, s.classes.scan(s.pieces[:0], line)
		c.lines++
		c.zeroWidth += strings.Count(line, string(zeroWidthSpace))
		for i := range s.pieces {
			p, next := &s.pieces[i], s.at(i+1)
			switch {
			case p.class.isLetters():
				c.words++
				c.forms[s.atom(i)]++
				c.spacedWords += int(bit(p.spaced))
				c.pausedWords += int(bit(!next.spaced && (next.class == stop || next.class == pause)))
			case p.class == character:
				c.characters++
			case p.class >= stop && (p.spaced || familyOf(s.pieces[i-1].first) != familyOf(p.first)):
				c.addMark(&s, i)
			}
		}
	}
	return c
}

// addMark counts the run of marks that starts at piece i.
func (c *census) addMark(s *Splitter, i int) {
	p, before := &s.pieces[i], s.at(i-1)
	family := familyOf(p.first)
	end := i + 1
	for !s.at(end).spaced && familyOf(s.pieces[end].first) == family {
		end++
	}
	if family == '\'' && end > i+1 {
		return // a double quotation mark, as typewriters have it
	}
	uses := c.marks[family]
	if uses == nil {
		uses = &markUses{spellings: map[rune]int{}}
		c.marks[family] = uses
	}
	next := s.at(end)
	afterLetters, beforeLetters := !p.spaced && before.class.isLetters(), s.isTouchingLetters(end)
	uses.all++
	uses.spellings[p.first] += int(bit(afterLetters || beforeLetters))
	uses.closing += int(bit(!p.spaced && !beforeLetters))
	if !unicode.IsLetter(p.first) {
		uses.marksOpening += int(bit(!afterLetters && beforeLetters))
		uses.marksClosing += int(bit(!p.spaced && !beforeLetters))
	}
	switch {
	case afterLetters && beforeLetters:
		uses.medial++
	case afterLetters:
		uses.final.add(s.atom(i - 1))
		uses.paused += int(bit(!next.spaced && (next.class == stop || next.class == pause)))
		uses.endsLine += int(bit(next.class == none))
	case beforeLetters:
		uses.initial.add(s.atom(end))
		uses.insideSentence += int(bit(p.spaced && before.class.isLetters()))
	}
}

// separator returns the mark that parts the text's words in place of spaces, or 0.
func (c *census) separator() rune {
	if c.zeroWidth > c.spacedWords && 2*charactersPerWord*c.zeroWidth >= 2*c.characters+c.words {
		return zeroWidthSpace
	}
	for _, mark := range slices.Sorted(maps.Keys(c.marks)) {
		uses, class := c.marks[mark], classify(mark)
		followsMostWords := c.isCommon(uses.all, 2) && 10*(uses.medial+uses.final.count) >= 7*c.words
		// A tone mark may follow most syllables too, but then spaces still part the words.
		replacesSpaces := uses.medial > 3*c.spacedWords || !mayBeLetter(mark)
		if followsMostWords && replacesSpaces && (class == pause || class == symbol) && mark != ',' {
			return mark
		}
	}
	return 0
}

// mayBeLetter recognises the marks that spellings borrow: what a keyboard has to spare, and raised signs.
// Brackets, dashes, double quotation marks and a script's own punctuation never are.
func mayBeLetter(r rune) bool {
	if r <= unicode.MaxASCII {
		return strings.ContainsRune(`'!?:;/\|#=+*^~@&%$`, r)
	}
	return unicode.In(r, unicode.Sk, unicode.Sm) || isRaisedDigit(r) || r == '·' || r == '°'
}

// letters returns the marks that are letters, except in those places where the treebank cuts them off.
func (c *census) letters(separator rune, cuts map[rune]place) (letters []letterMark, cutsApostrophes bool) {
	for _, family := range slices.Sorted(maps.Keys(c.marks)) {
		if !mayBeLetter(family) || family == separator {
			continue
		}
		uses := c.marks[family]
		letter := letterMark{mark: uses.usualSpelling()}
		if family == '\'' {
			letter.places = c.placesOfApostrophe(uses)
		} else {
			letter.places = c.placesOfMark(family, uses)
		}
		letter.places &^= cuts[family]
		if letter.places&final != 0 && unicode.IsLetter(letter.mark) && uses.lacksClosingMarks() {
			letter.places |= afterQuotation
		}
		if letter.places != 0 && len(letters) < mostLetters {
			letters = append(letters, letter)
		}
	}
	return letters, cuts['\'']&medial != 0
}

// Quotation marks come in pairs, give or take those that span lines. Over perPartner to one, they are not such pairs.
const perPartner = 3

// lacksClosingMarks recognises a text in which every closing apostrophe was turned into the letter, those of its
// quotations too.
func (u *markUses) lacksClosingMarks() bool { return u.marksOpening > perPartner*u.marksClosing }

func (u *markUses) usualSpelling() rune {
	marks := slices.Sorted(maps.Keys(u.spellings))
	return slices.MaxFunc(marks, func(a, b rune) int { return cmp.Compare(u.spellings[a], u.spellings[b]) })
}

// A letter at the edge of words is in one word of wordsPerEdge at least. English has half as many final apostrophes.
// One that is only ever inside words must be far commoner, since slashes and slips of typing are found there too.
const wordsPerEdge, wordsPerMedial = 300, 50

// isCommon reports whether a count is at least one for so many words, and more than a few.
func (c *census) isCommon(count, words int) bool {
	const fewest = 5
	return count >= fewest && count*words >= c.words
}

// placesOfApostrophe tells the letter from the quotation mark. Between letters the rules keep either in its word.
func (c *census) placesOfApostrophe(u *markUses) (places place) {
	if c.isCommon(u.final.count, wordsPerEdge) &&
		(u.final.count > perPartner*u.initial.count || c.loyalty(u.final) >= loyal) {
		places |= medial | final
	}
	if c.isCommon(u.insideSentence, wordsPerEdge) &&
		(u.insideSentence > perPartner*u.closing || c.loyalty(u.initial) >= loyal) {
		places |= initial | medial
	}
	return places
}

// placesOfMark tells a letter from any other punctuation.
func (c *census) placesOfMark(mark rune, u *markUses) (places place) {
	class := classify(mark)
	// Loyalty cannot be measured if no word comes twice. Modifier symbols are made to be written on words.
	staysWithWords := func(e edgeUses) bool {
		loyalty := c.loyalty(e)
		return loyalty >= loyal || loyalty < 0 || unicode.Is(unicode.Sk, mark)
	}
	if c.isCommon(u.medial, wordsPerMedial) && 4*u.medial >= u.all {
		places |= medial
	}
	isPaired := class == symbol && u.final.count > u.initial.count/2 && places == 0 // as in *this*
	if c.isCommon(u.insideSentence, wordsPerEdge) && !isPaired && staysWithWords(u.initial) {
		places |= initial | medial
	}

	// Compare what follows the mark with what follows the last letter of other words.
	const leeway = 4
	otherPauses := c.pausedWords
	if class == stop || class == pause {
		otherPauses -= u.medial + u.final.count
	}
	takesPauses := leeway*u.paused*c.words >= u.final.count*otherPauses
	// Where lines are short, that leeway would let a stop pass. But only a mark on most syllables ends most lines.
	endsFewLines := u.endsLine*c.words <= leeway*u.final.count*c.lines &&
		2*u.endsLine <= u.final.count && (2*u.endsLine <= c.lines || places&medial != 0)
	mayBeFinal := class != stop || places&medial != 0 // or "?" would be a letter of every question word
	if c.isCommon(u.final.count, wordsPerEdge) && mayBeFinal && takesPauses && endsFewLines && staysWithWords(u.final) {
		places |= medial | final
	}
	return places
}

// loyal is a loyalty that punctuation seldom reaches. Words that differ only by the letter keep it from being 1.
const loyal = 0.6

// loyalty is the chance that a word which has the mark once has it another time too. It is -1 if no word comes twice.
func (c *census) loyalty(e edgeUses) float64 {
	const unit = 1000 // whole numbers add up alike in any order
	var sum, count int
	for form, with := range e.forms {
		if others := c.forms[form] - 1; others > 0 {
			sum += unit * with * (with - 1) / others
			count += with
		}
	}
	if count == 0 {
		return -1
	}
	return float64(sum) / float64(unit*count)
}

// findCuts returns, for each family of marks, the places where a treebank mostly parts it from the letters beside it.
func findCuts(treebank []goldPassage) map[rune]place {
	type use struct {
		family rune
		where  place
	}
	lead := map[use]int{} // times cut, less times kept
	s := Splitter{classes: classTable{variant: apostrophesAsMarks}}
	for _, sentence := range treebank {
		s.text, s.pieces = sentence.text, s.classes.scan(s.pieces[:0], sentence.text)
		startsToken := func(i int) bool {
			_, found := slices.BinarySearchFunc(sentence.tokens, int(s.pieces[i].start),
				func(t Token, start int) int { return cmp.Compare(t.Start, start) })
			return found
		}
		for i, p := range s.pieces {
			afterLetters, beforeLetters := !p.spaced && s.pieces[i-1].class.isLetters(), s.isTouchingLetters(i+1)
			if p.class < stop || !afterLetters && !beforeLetters {
				continue
			}
			where := medial
			if !afterLetters {
				where = initial
			} else if !beforeLetters {
				where = final
			}
			isCut := afterLetters && startsToken(i) || beforeLetters && startsToken(i+1)
			lead[use{familyOf(p.first), where}] += int(vote(isCut))
		}
	}
	const clearLead = 3 // a few quotations in a small treebank prove nothing
	cuts := map[rune]place{}
	for u, n := range lead {
		if n >= clearLead {
			cuts[u.family] |= u.where
		}
	}
	return cuts
}
