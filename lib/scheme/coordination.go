package scheme

import (
	"fmt"
	"slices"
	"strings"
)

// Coordination is a style of coordination, shown here for "A, B and C". The zero value is unspecified.
type Coordination int

// The styles. The last four are those of the SPMRL-SANCL 2014 paper on French coordination.
const (
	Universal              Coordination = iota + 1 // A→B, A→C, C→and
	FirstHeadsAll                                  // A→B, A→and, A→C
	FirstHeaded                                    // 1H: A→,→B and A→and→C
	ConjunctionHeaded                              // CH: and→A, and→B, and→C
	PreviousHeaded                                 // PH: A→,→B→and→C
	PreviousSkippingCommas                         // PH2: A→B→and→C
)

// UnmarshalText accepts 1h, ch, ph, ph2 or a scheme's name, in either case.
func (c *Coordination) UnmarshalText(text []byte) error {
	name := strings.ToLower(string(text))
	if i := slices.Index([]string{"1h", "ch", "ph", "ph2"}, name); i >= 0 {
		*c = FirstHeaded + Coordination(i)
		return nil
	}
	*c = schemes[name].Coordination
	if *c == unspecified {
		return fmt.Errorf("unknown style %q; use 1h, ch, ph, ph2, or a scheme's name", text)
	}
	return nil
}

// isChain reports whether each conjunct hangs from the one before.
func (c Coordination) isChain() bool { return c == PreviousHeaded || c == PreviousSkippingCommas }

// isComma takes in semicolons, and the commas of other scripts.
func (e *edit) isComma(w int) bool {
	return slices.Contains([]string{",", ";", "،", "؛", "、", "，", "；"}, e.s.Words[w-1].Form)
}

// isConjunction allows for profiles in which one label serves both conjunctions and conjuncts.
func (e *edit) isConjunction(w int) bool {
	if e.is(w, conjunctionLabel) {
		return e.is(w, conjunctionTag) || !e.is(w, conjunctLabel)
	}
	return !e.hasKnownLabel(w) && e.is(w, conjunctionTag)
}

func (e *edit) isConjunct(w int) bool {
	return e.is(w, conjunctLabel) && !e.isConjunction(w) && !e.isComma(w)
}

// conjunctsUnder lists the conjuncts that w governs. A conjunction's
// dependents count as such where the profile does not know their labels.
func (e *edit) conjunctsUnder(w int) []int {
	lenient := e.is(w, conjunctionTag) && !e.hasChild(w, conjunctLabel)
	return slices.DeleteFunc(e.children(w), func(d int) bool {
		mayBeConjunct := lenient && !e.hasKnownLabel(d) && !e.is(d, punctuationTag|conjunctionTag)
		return !mayBeConjunct && !e.isConjunct(d)
	})
}

// separatorLabel is the label of a comma or conjunction that heads nothing.
func (e *edit) separatorLabel(w int) string {
	if e.isComma(w) {
		return e.name(punctuationLabel)
	}
	return e.name(conjunctionLabel)
}

// toUniversal puts every coordination in the universal style. It recognises the other styles by their shape.
//
// Only a chain is ambiguous: A→B→C may be one coordination, or "A and (B or C)". It is taken as one if
// from is a chain style, or if from is unspecified and a conjunction or comma links it.
func (e *edit) toUniversal(from Coordination) {
	chained := make([]bool, len(e.heads))
	for _, w := range e.bottomUp() {
		if e.eldest[w] == 0 {
			continue
		}
		conjuncts := e.conjunctsUnder(w)
		switch {
		case len(conjuncts) > 1 && conjuncts[0] < w:
			e.lowerConjunction(w, conjuncts)
		case len(conjuncts) > 0 && e.isLink(w, conjuncts[0]):
			e.relabel(w, e.separatorLabel(w))
			for _, d := range conjuncts {
				e.markConjunct(d)
				e.move(d, e.heads[w])
				chained[d] = from == unspecified
			}
		}
	}
	for h := 1; h < len(e.heads); h++ {
		if e.hasChild(h, conjunctLabel) {
			e.giveSeparators(h)
		}
	}
	for d := len(e.heads) - 1; d > 0; d-- {
		if !chained[d] && !from.isChain() {
			continue
		}
		// The conjunct climbs until it hangs from the first one.
		for e.isLaterConjunct(d) && e.isLaterConjunct(e.heads[d]) {
			h := e.heads[d]
			chained[h] = true
			e.move(d, e.heads[h])
		}
	}
}

// lowerConjunction turns and→A, and→B into A→and, A→B.
func (e *edit) lowerConjunction(conjunction int, conjuncts []int) {
	first := conjuncts[0]
	e.swap(conjunction, first, e.separatorLabel(conjunction))
	for _, d := range e.children(conjunction) {
		if !e.is(d, glue) {
			e.move(d, first)
		}
	}
	for _, d := range conjuncts[1:] {
		e.markConjunct(d)
	}
}

// isLink reports whether w is the conjunction or comma in A→and→B, where B is the given conjunct.
func (e *edit) isLink(w, conjunct int) bool {
	h := e.heads[w]
	return 0 < h && h < w && w < conjunct && (e.isConjunction(w) || e.isComma(w))
}

// isLaterConjunct reports whether w is a conjunct that hangs from another word.
func (e *edit) isLaterConjunct(w int) bool { return e.isConjunct(w) && e.heads[w] > 0 }

func (e *edit) markConjunct(d int) {
	if !e.is(d, conjunctLabel) {
		e.relabel(d, e.name(conjunctLabel))
	}
}

// giveSeparators hands each conjunction under h, and each comma just before a conjunct,
// to the conjunct that follows.
func (e *edit) giveSeparators(h int) {
	next := 0
	for _, d := range slices.Backward(e.children(h)) {
		switch {
		case d < h:
			return
		case e.isConjunct(d):
			next = d
		case next != 0 && (e.isConjunction(d) || e.isComma(d) && e.leftEdge(next) == d+1):
			e.move(d, next)
		}
	}
}
