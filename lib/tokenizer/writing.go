package tokenizer

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"treegraft/internal/linear/weights"
	"treegraft/internal/model"
)

// writing is what a model knows of how its language is typed. Its zero value leaves all to Unicode's properties.
type writing struct {
	letters []letterMark
	// cutsApostrophes is set if the treebank ends tokens at apostrophes inside words, as in "l'eau".
	// Those that Unicode calls letters are then read as the others are.
	cutsApostrophes bool
	// stops are marks that end sentences here. One that is written twice does so only when it is doubled.
	stops []string
	// falseStops are marks that end sentences elsewhere, but not here.
	falseStops []string
	// sequels are words without case that go on with a sentence after a quotation has ended in a stop.
	sequels map[uint32]bool
	// separator, unless it is 0, parts words as a space does elsewhere.
	separator rune
	// startsLower is set if sentences start in lower case, so that lower case says nothing.
	startsLower bool
	// lineEnds finds the ends of sentences that have no mark. It is nil if they have one.
	lineEnds *weights.Table
	// declared says of a word, without its last period, whether the user calls it an abbreviation.
	declared map[string]bool
}

// learnWriting works out the writing system. Each step reads the text with what the steps before it have found.
// all is the raw lines together with the treebank's text.
func (m *Model) learnWriting(all, raw []string, treebank []goldPassage, findsLetters bool) {
	all, raw = sampleOf(all), sampleOf(raw)
	marks := countMarks(all)
	m.writing.separator = marks.separator()
	if findsLetters {
		m.writing.letters, m.writing.cutsApostrophes = marks.letters(m.writing.separator, findCuts(treebank))
	}
	ends := countEndings(m.NewSplitter(), raw)
	m.writing.stops, m.writing.falseStops = ends.stops(), ends.falseStops()
	m.writing.startsLower = startsInLowerCase(m.NewSplitter(), raw)
	m.writing.sequels = findSequels(m.NewSplitter(), raw)
}

// sampleOf returns enough lines to show a writing system, in stretches from all over the text.
func sampleOf(lines []string) (sample []string) {
	const enoughBytes, stretch = 2 << 20, 100
	size := 0
	for _, line := range lines {
		size += len(line)
	}
	for at := 0; at < len(lines); at += stretch * (1 + size/enoughBytes) {
		sample = append(sample, lines[at:min(at+stretch, len(lines))]...)
	}
	return sample
}

// reread corrects the pieces that Unicode's properties gave, by their context and by what the model knows.
func (s *Splitter) reread() {
	s.hasHiddenGaps = s.writing.separator == zeroWidthSpace
	mayDiffer := s.classes.sawOddMark && !s.isOld()
	if mayDiffer {
		s.dropInvisibleWords()
		s.partAtZeroWidthSpaces()
	}
	if len(s.writing.letters) > 0 || s.writing.cutsApostrophes {
		s.absorbLetters()
	}
	if mayDiffer {
		s.rereadMarks()
	}
	if len(s.writing.stops) > 0 {
		s.rereadLettersAsStops()
	}
	if s.writing.startsLower {
		for i := range s.pieces {
			if s.pieces[i].class == lower {
				s.pieces[i].class = caseless
			}
		}
	}
}

// Conclusions says in plain sentences what is special in the model's writing system, whether it was learnt or
// declared. There are none for a language that is typed as Unicode's properties suggest.
func (m *Model) Conclusions() (list []string) {
	w := &m.writing
	for _, letter := range w.letters {
		list = append(list, letter.describe())
	}
	for _, stop := range w.stops {
		list = append(list, fmt.Sprintf("the mark %s ends sentences", stop))
	}
	for _, stop := range w.falseStops {
		list = append(list, fmt.Sprintf("the mark %s ends no sentence", stop))
	}
	switch w.separator {
	case 0:
	case zeroWidthSpace:
		list = append(list, "zero-width spaces part the words")
	default:
		list = append(list, fmt.Sprintf("the mark %c parts the words, and stays with the word before it", w.separator))
	}
	if w.startsLower {
		list = append(list, "sentences start without a capital")
	}
	if w.lineEnds != nil {
		list = append(list, "many sentences end with no mark, so their ends are guessed from how the lines begin and end")
	}
	return list
}

// describeAbbreviations names some of the abbreviations that raw text has shown, so that a reader can check them.
func (m *Model) describeAbbreviations() string {
	const mostShown = 30
	var shown []string
	for _, word := range slices.Sorted(maps.Keys(m.abbreviations)) {
		if word == ordinalKey {
			word = "21" // any ordinal number
		}
		shown = append(shown, word+".")
	}
	if len(shown) > mostShown {
		shown = append(shown[:mostShown], "and more")
	}
	return strings.Join(shown, " ")
}

func (w *writing) encode(e *model.Encoder) {
	e.Int(len(w.letters))
	for _, letter := range w.letters {
		e.Int(int(letter.mark))
		e.Int(int(letter.places))
		e.Bool(letter.isDeclared)
	}
	e.Bool(w.cutsApostrophes)
	e.Strings(w.stops)
	e.Strings(w.falseStops)
	encodeMap(e, w.sequels, e.Bool)
	e.Int(int(w.separator))
	e.Bool(w.startsLower)
	e.Bool(w.lineEnds != nil)
	if w.lineEnds != nil {
		w.lineEnds.Encode(e)
	}
	words := slices.Sorted(maps.Keys(w.declared))
	e.Strings(words)
	for _, word := range words {
		e.Bool(w.declared[word])
	}
}

func (w *writing) decode(d *model.Decoder) {
	for range d.Int(mostLetters) {
		letter := letterMark{mark: rune(d.Int(unicode.MaxRune))}
		letter.places = place(d.Int(int(anywhere | afterQuotation)))
		letter.isDeclared = d.Bool()
		w.letters = append(w.letters, letter)
	}
	w.cutsApostrophes = d.Bool()
	w.stops = d.Strings()
	w.falseStops = d.Strings()
	d.Require(len(w.stops) <= mostStops && len(w.falseStops) <= mostStops)
	w.sequels = decodeMap(d, d.Bool)
	w.separator = rune(d.Int(unicode.MaxRune))
	w.startsLower = d.Bool()
	if d.Bool() {
		w.lineEnds = weights.Decode(d, 1)
	}
	w.declared = map[string]bool{}
	for _, word := range d.Strings() {
		w.declared[word] = d.Bool()
	}
}
