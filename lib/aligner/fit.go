package aligner

import (
	"math"
	"slices"

	"treegraft/internal/model"
)

// A Fit says how well two sentences pass for translations of each other.
//
// The evidence is how well each side's words explain the other's, and how well the two lengths match. How much
// evidence to expect depends on the languages and on the size of the corpus. So training also weighs some decoys,
// each a source sentence with the target of a pair nearby, and a pair is scored by its rank among them.
type Fit struct {
	// Score is the share of decoys that fit no better. Translations score near 1, and sentences
	// that have nothing to do with each other score anywhere from 0 to 1. A Copy scores 0.
	Score float32
	// Copy marks two sentences with almost all the same words.
	Copy bool
	// Known is false where there is nothing to judge, as when a side is empty.
	Known bool

	// These are for finding slips. Training has placed each of its own pairs at an offset; others go by their letters.
	placed  bool
	offset  int8
	letters [2]int32
}

// TrainingFits returns the fit of each pair that the model was trained on, judged by what the other pairs taught.
// It is nil for a model that was loaded.
func (m *Model) TrainingFits() []Fit { return m.fits }

// CanJudge reports whether the model can tell how pairs fit. It cannot if it is of format version 1,
// or learnt from a single pair.
func (m *Model) CanJudge() bool { return len(m.judge.decoys) > 0 }

// Fit returns the fit of the pair last aligned. For a pair that the model was trained on it is too good.
func (a *Aligner) Fit() Fit { return a.fit }

// A judge turns evidence into scores.
type judge struct {
	lengthRatio float32 // the corpus's target letters for each source letter
	// The two kinds of evidence are added in these units: their standard deviations among the decoys.
	wordsUnit, lengthUnit float32
	decoys                []float32 // their total evidence, in rising order
}

// evidence speaks for a translation where it is high.
type evidence struct{ words, length float32 }

func (j *judge) total(e evidence) float32 { return e.words/j.wordsUnit + e.length/j.lengthUnit }

// judgePair returns the fit of the sheet's pair. It comes between lookUp and weighPlaces.
func (sh *sheet) judgePair() Fit {
	j := &sh.judge
	letters := [2]int32{int32(letterCount(sh.words[source])), int32(letterCount(sh.words[target]))}
	if sh.isCopy() {
		return Fit{Copy: true, Known: true, letters: letters}
	}
	if len(j.decoys) == 0 || hasNewKinds(sh.words[source]) || hasNewKinds(sh.words[target]) {
		return Fit{}
	}
	const tie = 1e-3 // where nothing tells pairs apart, no decoy must win by rounding
	noBetter, _ := slices.BinarySearch(j.decoys, j.total(sh.evidence(j.lengthRatio))+tie)
	return Fit{Score: float32(noBetter) / float32(len(j.decoys)), Known: true, letters: letters}
}

// hasNewKinds reports whether most words have a tag or shape that training never saw, as when a model of tagged
// text is given plain text. The decoys are then no measure.
func hasNewKinds(words []token) bool {
	unseen := 0
	for i := range words {
		if words[i].class[kindLevel] == 0 {
			unseen++
		}
	}
	return 2*unseen > len(words)
}

func (sh *sheet) evidence(lengthRatio float32) evidence {
	// Each word is taken to be, with even chances, a random word or the translation of some word of the other side.
	var logOdds float64
	for d, words := range sh.words {
		for i := range words {
			var sum float32
			for _, odds := range sh.row(d, i)[1:] {
				sum += odds
			}
			mean := max(sum, 0) / float32(len(sh.words[1-d]))
			logOdds += math.Log(float64(1+mean) / 2)
		}
	}
	// Chance moves a sum by the root of its number of terms, and a length by its own root (Gale and Church 1993).
	terms := len(sh.words[source]) + len(sh.words[target])
	expected := float32(letterCount(sh.words[source])) * lengthRatio
	found := float32(letterCount(sh.words[target]))
	return evidence{
		words:  float32(logOdds / math.Sqrt(float64(terms))),
		length: -max(found-expected, expected-found) / squareRoot(found+expected+1),
	}
}

func letterCount(words []token) (n int) {
	for i := range words {
		n += int(words[i].letters)
	}
	return n
}

// copyShare is the share of a target sentence's words that must be in the source, for the two to be one text.
// It is under 1 because the sides may be tokenized differently.
const copyShare = 0.9

func (sh *sheet) isCopy() bool {
	allowed := int((1 - copyShare) * float64(len(sh.words[target])))
	for j := range sh.words[target] {
		word := sh.words[target][j].tails[wholeWord]
		inSource := slices.ContainsFunc(sh.words[source], func(t token) bool { return t.tails[wholeWord] == word })
		if !inSource {
			allowed--
		}
		if allowed < 0 {
			return false
		}
	}
	return true
}

func (j *judge) encode(e *model.Encoder) {
	e.Float(j.lengthRatio)
	e.Float(j.wordsUnit)
	e.Float(j.lengthUnit)
	e.Int(len(j.decoys))
	for _, total := range j.decoys {
		e.Float(total)
	}
}

func (j *judge) decode(in *model.Decoder) {
	j.lengthRatio = in.Float()
	j.wordsUnit = in.Float()
	j.lengthUnit = in.Float()
	for range in.Int(mostDecoys) {
		j.decoys = append(j.decoys, in.Float())
	}
}
