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
	} else if *c = schemes[name].Coordination; *c == 0 {
		return fmt.Errorf("unknown style %q; use 1h, ch, ph, ph2, or a scheme's name", text)
	}
	return nil
}

func (e *edit) isComma(w int) bool {
	return slices.Contains([]string{",", ";", "،", "؛", "、", "，", "；"}, e.s.Words[w-1].Form)
}

// isConjunction allows for profiles in which one label serves both conjunctions and conjuncts.
func (e *edit) isConjunction(w int) bool {
	if e.is(w, conjunctionLabel) {
		return e.is(w, conjunctionTag) || !e.is(w, conjunctLabel)
	}
	return e.labelRole[w] == 0 && e.is(w, conjunctionTag)
}

func (e *edit) isConjunct(w int) bool {
	return e.is(w, conjunctLabel) && !e.isConjunction(w) && !e.isComma(w)
}

// conjunctsUnder lists the conjuncts that w governs. A conjunction's
// dependents count as such where the profile does not know their labels.
func (e *edit) conjunctsUnder(w int) []int {
	lenient := e.is(w, conjunctionTag) && !e.hasChild(w, conjunctLabel)
	return slices.DeleteFunc(e.children(w), func(d int) bool {
		return !e.isConjunct(d) && !(lenient && e.labelRole[d] == 0 && !e.is(d, punctuationTag|conjunctionTag))
	})
}

func (e *edit) separatorLabel(w int) string {
	if e.isComma(w) {
		return e.name(punctuationLabel)
	}
	return e.name(conjunctionLabel)
}

// toUniversal recognises each style by its shape. Only a chain is ambiguous,
// with a nested coordination: it is flattened if from is a chain style, or is unspecified and a conjunction links it.
func (e *edit) toUniversal(from Coordination) {
	chained := make([]bool, len(e.heads))
	for _, w := range e.bottomUp() {
		if e.eldest[w] == 0 {
			continue
		}
		conjuncts, h := e.conjunctsUnder(w), e.heads[w]
		switch {
		case len(conjuncts) == 0:
		case conjuncts[0] < w && len(conjuncts) > 1:
			first := conjuncts[0]
			e.swap(w, first, e.separatorLabel(w))
			for _, d := range e.children(w) {
				if !e.is(d, glue) {
					e.move(d, first)
				}
			}
			for _, d := range conjuncts[1:] {
				e.markConjunct(d)
			}
		case h > 0 && h < w && conjuncts[0] > w && (e.isConjunction(w) || e.isComma(w)):
			e.relabel(w, e.separatorLabel(w))
			for _, d := range e.children(w) {
				if slices.Contains(conjuncts, d) {
					e.markConjunct(d)
					e.move(d, h)
					chained[d] = from == 0
				}
			}
		}
	}
	for h := 1; h < len(e.heads); h++ {
		if e.hasChild(h, conjunctLabel) {
			e.giveSeparators(h)
		}
	}
	for d := len(e.heads) - 1; d > 0; d-- {
		for chain := chained[d] || from == PreviousHeaded || from == PreviousSkippingCommas; chain && e.isConjunct(d) && e.heads[d] > 0; {
			h := e.heads[d]
			if chain = e.isConjunct(h) && e.heads[h] > 0; chain {
				chained[h] = true
				e.move(d, e.heads[h])
			}
		}
	}
}

func (e *edit) markConjunct(d int) {
	if !e.is(d, conjunctLabel) {
		e.relabel(d, e.name(conjunctLabel))
	}
}

// giveSeparators hands each conjunction under h, and each comma just before a conjunct, to the conjunct that follows.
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

// separators returns the conjunction before a conjunct, or 0, and the commas that open its phrase.
func (e *edit) separators(conjunct int) (conjunction int, commas []int) {
	opening := true
	for _, d := range e.children(conjunct) {
		switch {
		case d > conjunct:
		case e.isConjunction(d) && conjunction == 0:
			conjunction, opening = d, false
		case e.isComma(d) && opening && e.eldest[d] == 0:
			commas = append(commas, d)
		default:
			opening = false
		}
	}
	return conjunction, commas
}

func (e *edit) fromUniversal(style Coordination) {
	if !e.any(conjunctLabel) {
		return
	}
	placed := make([]bool, len(e.heads))
	// Outer coordinations go first, so that each takes its own conjunctions before an inner one is rebuilt around them.
	for _, first := range slices.Backward(e.bottomUp()) {
		if !e.hasChild(first, conjunctLabel) {
			continue
		}
		conjuncts := slices.DeleteFunc(e.children(first), func(d int) bool { return d < first || !e.isConjunct(d) || placed[d] })
		head, previous, top, start := first, first, 0, 0
		for _, conjunct := range conjuncts {
			if style == PreviousHeaded || style == PreviousSkippingCommas {
				head = previous
			}
			link, commas := e.separators(conjunct)
			if start == 0 {
				start = e.leftEdge(conjunct)
			}
			for _, comma := range commas {
				e.move(comma, head)
			}
			if link == 0 && len(commas) > 0 && style != PreviousSkippingCommas {
				link = commas[len(commas)-1]
			}
			if e.move(conjunct, head); link != 0 {
				if e.move(link, head); style != FirstHeadsAll && style != ConjunctionHeaded {
					e.move(conjunct, link)
				}
				if top == 0 || !e.isComma(link) || e.isComma(top) {
					top = link
				}
			}
			previous, placed[conjunct] = conjunct, true
		}
		if style == ConjunctionHeaded && top != 0 {
			e.swap(first, top, e.name(conjunctLabel))
			for _, d := range e.children(first) {
				if d >= start && d > first {
					e.move(d, top)
				}
			}
		}
	}
}
