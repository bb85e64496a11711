package sentences

import (
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A shape is the number of sentences that a bead has on each side, and how common that is before anything is learnt.
type shape struct {
	size  [2]int
	usual float64
}

// The sketch uses only the first few shapes, which have these names.
const (
	oneToOne = iota
	oneToNone
	noneToOne
	twoToOne
	oneToTwo
)

var shapes = [...]shape{
	oneToOne:  {cell{1, 1}, 0.75},
	oneToNone: {cell{1, 0}, 0.015}, noneToOne: {cell{0, 1}, 0.015},
	twoToOne: {cell{2, 1}, 0.075}, oneToTwo: {cell{1, 2}, 0.075},
	{cell{2, 2}, 0.02},
	{cell{3, 1}, 0.012}, {cell{1, 3}, 0.012},
	{cell{3, 2}, 0.006}, {cell{2, 3}, 0.006},
	{cell{4, 1}, 0.004}, {cell{1, 4}, 0.004},
	{cell{3, 3}, 0.002},
	{cell{5, 1}, 0.001}, {cell{1, 5}, 0.001},
}

// maxRun is the most sentences on one side of any shape.
const maxRun = 5

// A passage is a run of sentences that the other side lacks. It costs much to start, and little to go on.
const (
	passageStart = -7
	passageStep  = -0.4
)

// A shapeModel scores how a bead is cut. Whether a sentence runs on into the next depends much on how it ends:
// one that ends in a semicolon often does. And the two sides of a bead tend to end alike.
type shapeModel struct {
	prior [len(shapes)]float32
	// These are the log odds of an ending inside a bead, and of two at its end, against chance.
	inside [2][maxEndings]float32
	last   [maxEndings][maxEndings]float32
}

// learnShapes counts the beads so far. With none, it gives the usual values.
func learnShapes(c *corpus) (m shapeModel) {
	var counts [len(shapes)]float64
	var inside [2][maxEndings]float64
	var last [maxEndings][maxEndings]float64
	var insides [2]float64
	beads, pairs := 0.0, 0.0
	loneInARow := 0
	for d, b := range c.beads() {
		loneInARow++
		if b.Paired() {
			loneInARow = 0
		}
		kind := slices.IndexFunc(shapes[:], func(s shape) bool { return s.size == cell{b.Size(Source), b.Size(Target)} })
		const passage = 3 // so many lone sentences in a row are a passage, which has its own costs
		if kind < 0 || loneInARow >= passage {
			continue
		}
		counts[kind]++
		beads++
		if !b.Paired() {
			continue
		}
		var final [2]uint8
		for side := range final {
			run := d.of(b, side)
			final[side] = run[len(run)-1].ending
			for _, s := range run[:len(run)-1] {
				inside[side][s.ending]++
				insides[side]++
			}
		}
		last[final[Source]][final[Target]]++
		pairs++
	}

	const usualBeads = 50 // the usual values count as much as this many beads
	for kind, s := range shapes {
		m.prior[kind] = float32(math.Log((counts[kind] + usualBeads*s.usual) / (beads + usualBeads)))
	}
	for a := range maxEndings {
		for side := range inside {
			m.inside[side][a] = logOdds(inside[side][a], insides[side]*c.shareOfEnding(side, a))
		}
		for b := range maxEndings {
			m.last[a][b] = logOdds(last[a][b], pairs*c.shareOfEnding(Source, a)*c.shareOfEnding(Target, b))
		}
	}
	return m
}

// logOdds compares a count with what chance would give. Small counts give about 0.
func logOdds(count, byChance float64) float32 {
	const caution = 2
	return float32(math.Log((count + caution) / (byChance + caution)))
}

func (c *corpus) shareOfEnding(side, ending int) float64 {
	all := 0
	for _, n := range c.endings[side] {
		all += n
	}
	return float64(c.endings[side][ending]) / float64(max(all, 1))
}

// maxEndings is how many endings are told apart. Any that are met after these count as one.
const maxEndings = 64

// An ending is what shows at the end of a sentence.
type ending struct {
	mark            rune // the last, apart from quotation marks and brackets; or 0 after a word
	beforeLowerCase bool
	endsParagraph   bool
}

// An endingTable numbers the endings of one side.
type endingTable []ending

// number returns the number of the first sentence's ending.
func (t *endingTable) number(sentences []Sentence) uint8 {
	e := ending{mark: LastMark(sentences[0].Text), endsParagraph: sentences[0].EndsParagraph}
	if len(sentences) > 1 {
		first, _ := utf8.DecodeRuneInString(sentences[1].Text)
		e.beforeLowerCase = unicode.IsLower(first)
	}
	if known := slices.Index(*t, e); known >= 0 {
		return uint8(known)
	}
	if len(*t) < maxEndings {
		*t = append(*t, e)
	}
	return uint8(len(*t) - 1)
}

// LastMark returns the punctuation mark that text ends in, apart from quotation marks and brackets, or else 0.
func LastMark(text string) rune {
	text = strings.TrimRightFunc(text, func(r rune) bool {
		return r == '"' || r == '\'' || unicode.In(r, unicode.White_Space, unicode.Cf, unicode.Pe, unicode.Pi, unicode.Pf)
	})
	mark, _ := utf8.DecodeLastRuneInString(text)
	if !unicode.IsPunct(mark) && mark != '|' {
		return 0
	}
	return mark
}
