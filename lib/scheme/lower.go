package scheme

import (
	"slices"
	"strings"
)

// lower makes the function words of construction k dependents, and gives their dependents to the content word.
func (e *edit) lower(k int) {
	if !e.any(of(k, functionTag) | of(k, complementLabel)) {
		return
	}
	for _, f := range e.bottomUp() {
		if e.eldest[f] == 0 {
			continue
		}
		content := e.complement(k, f)
		if content == 0 {
			continue
		}
		e.swap(f, content, e.functionLabel(k, content))
		for _, d := range e.children(f) {
			// What stays with f is the rest of it ("because of") or a twin ("before and after dinner").
			twin := e.is(d, conjunctLabel) && e.is(d, of(k, functionTag))
			sameSide := (d < content) == (f < content)
			stays := sameSide && (twin || e.is(d, glue))
			if !stays {
				e.move(d, content)
			}
		}
	}
}

// functionLabel is the label of a function word under the given content word. It undoes complementLabel.
func (e *edit) functionLabel(k, content int) string {
	label := e.name(of(k, functionLabel))
	_, subtype, hasSubtype := strings.Cut(e.labels[content], ":")
	switch {
	case !hasSubtype:
		return label
	case k == relative:
		return subtype
	}
	return label + ":" + subtype
}

// complement returns the content word that the function word f governs, or 0. Of equals, the first wins.
func (e *edit) complement(k, f int) (best int) {
	top := 0
	for d := e.eldest[f]; d != 0; d = e.sibling[d] {
		if score := e.complementScore(k, f, d); score > top {
			best, top = d, score
		}
	}
	return best
}

// The evidence for a complement. A label outweighs tags alone, and the content word's tag only breaks ties.
const (
	byLabel      = 200
	byTags       = 100
	byContentTag = 50 // less the tag's place in the profile's list
)

// complementScore says how well d suits as the content word of f. It is 0 if d cannot be that.
func (e *edit) complementScore(k, f, d int) (score int) {
	tagged, isContent := e.is(f, of(k, functionTag)), e.is(d, of(k, contentTag))
	hasOtherRole := e.labelRole[d]&^of(k, functionLabel) != 0
	switch {
	case e.is(d, of(k, complementLabel)) && (tagged || e.is(d, decisive)):
		score = byLabel
	case tagged && isContent && !hasOtherRole && k != relative:
		score = byTags
	default:
		return 0
	}
	// A verb that governs a whole clause, as in "he says that she sleeps", is no auxiliary.
	if k == auxiliary && e.hasChild(d, clauseMark) {
		return 0
	}
	if isContent {
		w := &e.s.Words[d-1]
		order := e.contentOrder[k]
		score += byContentTag - max(slices.Index(order, w.Tag()), slices.Index(order, fineTag(w)))
	}
	return score
}
