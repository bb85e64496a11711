package scheme

import "slices"

// fromUniversal puts every coordination, which must be in the universal style, in another.
func (e *edit) fromUniversal(style Coordination) {
	if !e.any(conjunctLabel) {
		return
	}
	// A chain hangs conjuncts from one another. Those must not be taken for a coordination of their own.
	placed := make([]bool, len(e.heads))
	// Outer coordinations go first, so that each takes its conjunctions before an inner one is rebuilt around them.
	for _, first := range slices.Backward(e.bottomUp()) {
		if !e.hasChild(first, conjunctLabel) {
			continue
		}
		later := slices.DeleteFunc(e.children(first), func(d int) bool {
			return d < first || !e.isConjunct(d) || placed[d]
		})
		if len(later) > 0 {
			e.restyle(style, first, later)
		}
		for _, conjunct := range later {
			placed[conjunct] = true
		}
	}
}

// restyle rebuilds one coordination, given its first conjunct and the later ones.
func (e *edit) restyle(style Coordination, first int, later []int) {
	secondStart := e.leftEdge(later[0])
	head := first
	mainLink := 0 // the last conjunction, or if there is none the last comma
	for _, conjunct := range later {
		link := e.attachConjunct(style, conjunct, head)
		if link != 0 && (mainLink == 0 || !e.isComma(link) || e.isComma(mainLink)) {
			mainLink = link
		}
		if style.isChain() {
			head = conjunct
		}
	}
	if style != ConjunctionHeaded || mainLink == 0 {
		return
	}
	e.swap(first, mainLink, e.name(conjunctLabel))
	for _, d := range e.children(first) {
		if d >= secondStart && d > first {
			e.move(d, mainLink)
		}
	}
}

// attachConjunct hangs a conjunct and its separators from head. It returns the word that
// links the conjunct to the one before: its conjunction, or else its comma, or 0.
func (e *edit) attachConjunct(style Coordination, conjunct, head int) (link int) {
	link, commas := e.separators(conjunct)
	for _, comma := range commas {
		e.move(comma, head)
	}
	if link == 0 && len(commas) > 0 && style != PreviousSkippingCommas {
		link = commas[len(commas)-1]
	}
	e.move(conjunct, head)
	if link == 0 {
		return 0
	}
	e.move(link, head)
	if linkHeadsConjunct := style != FirstHeadsAll && style != ConjunctionHeaded; linkHeadsConjunct {
		e.move(conjunct, link)
	}
	return link
}

// separators returns the conjunction before a conjunct, or 0, and the commas that open its phrase.
func (e *edit) separators(conjunct int) (conjunction int, commas []int) {
	opening := true
	for _, d := range e.children(conjunct) {
		switch {
		case d > conjunct: // no separator comes after its conjunct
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
