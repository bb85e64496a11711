// Package judge tells how well a teacher reads a language, when there are no trees of that language to score it on.
//
// There are two kinds of language. Where the teacher's encoder has read the language, the teacher gets most heads
// right. Where it has not, the teacher gets a third right, and knows it: its probabilities are low. Projected arcs,
// where there are any, are a second witness, which owes nothing to the encoder. But it is a rough one. Where the word
// order is like the source's, a teacher agrees with many arcs by guessing, and where it is not, many arcs are wrong.
// So agreement decides only when it is high or low. docs/benchmarks/teacher.md has both signals for many languages.
package judge

import (
	"fmt"
	"strconv"

	"treegraft/lib/conll"
)

const (
	// A teacher reads a language if it gives the higher share of the words their projected head, and not if under the lower.
	lowAgreement, highAgreement = 0.35, 0.55
	// Otherwise it must on average be so sure of a word's head and label.
	leastConfidence = 0.42
	// fewestArcs are needed for the agreement to mean anything.
	fewestArcs = 200
	// Shorter sentences, such as headings, are easy in any language.
	shortestTelling = 5
)

// Evidence is what a teacher's parses show. The zero value is empty.
type Evidence struct {
	// hasEncoder is set for a model whose doubts can be trusted. One without is sure of itself in any language.
	hasEncoder bool

	words      int
	confidence float64 // summed over the words

	projected, agreed int
}

// Add counts a parse that has its probabilities in MISC, and the same sentence with whatever arcs were projected.
// Punctuation is left out, since it looks alike in all languages.
func (e *Evidence) Add(parsed, projected *conll.Sentence) {
	if len(parsed.Words) < shortestTelling {
		return
	}
	for i := range parsed.Words {
		w := &parsed.Words[i]
		if w.IsPunctuation() {
			continue
		}
		e.words++
		e.confidence += probability(w, "HeadProb") * probability(w, "LabelProb")
		if head := projected.Words[i].Head; head != conll.Unknown {
			e.projected++
			if head == w.Head {
				e.agreed++
			}
		}
	}
}

func probability(w *conll.Word, key string) float64 {
	text, _ := conll.MiscValue(w.Misc, key)
	p, _ := strconv.ParseFloat(text, 64) // a missing one counts as 0
	return p
}

// Empty reports whether there is nothing to judge by.
func (e *Evidence) Empty() bool { return e.words == 0 }

func (e *Evidence) meanConfidence() float64 { return e.confidence / float64(max(e.words, 1)) }
func (e *Evidence) agreement() float64      { return float64(e.agreed) / float64(max(e.projected, 1)) }
func (e *Evidence) hasProjection() bool     { return e.projected >= fewestArcs }

// verdict says whether the teacher reads the language, and by what that was judged.
func (e *Evidence) verdict() (reads bool, reason string) {
	agrees := fmt.Sprintf("it agrees with %.0f%% of the projected arcs", 100*e.agreement())
	isSure := e.meanConfidence() >= leastConfidence
	sureness := fmt.Sprintf("is on average %.0f%% sure of a word's head and label, where it needs %.0f%%",
		100*e.meanConfidence(), 100*leastConfidence)
	switch {
	case !e.hasProjection():
		return isSure, "it " + sureness
	case e.agreement() >= highAgreement:
		return true, agrees
	case e.agreement() < lowAgreement || !e.hasEncoder:
		return false, agrees + ", which is too few"
	}
	return isSure, agrees + ", and " + sureness
}

// Facts states the evidence and the verdict, as lines of a name and a value.
func (e *Evidence) Facts() []byte {
	lines := fmt.Appendf(nil, "words %d\nconfidence %.3f\n", e.words, e.meanConfidence())
	if e.hasProjection() {
		lines = fmt.Appendf(lines, "agreement %.3f\n", e.agreement())
	}
	reads, reason := e.verdict()
	answer := "no"
	if reads {
		answer = "yes"
	}
	return fmt.Appendf(lines, "reads %s\nreason %s\n", answer, reason)
}
