package scheme

import (
	"slices"
	"strings"

	"treegraft/lib/conll"
)

// raise makes the function words of construction k heads. Several make a chain from the outermost in.
func (e *edit) raise(k int, flat bool) {
	e.marked = zeroed(e.marked, len(e.heads))
	for f := 1; f < len(e.heads); f++ {
		if e.is(f, of(k, functionTag)|of(k, functionLabel)) && e.isFunctionWord(k, f) {
			e.marked[e.heads[f]] = true
		}
	}
	// From the right, so that a first conjunct can see what has become of the later ones.
	for h, hasFunctionWord := range slices.Backward(e.marked) {
		if !hasFunctionWord {
			continue
		}
		words := slices.DeleteFunc(e.children(h), func(f int) bool { return !e.isFunctionWord(k, f) })
		// Of those that follow h, the last is the outermost.
		before, _ := slices.BinarySearch(words, h)
		slices.Reverse(words[before:])
		if flat || k == relative { // these make no chains
			words = words[:min(len(words), 1)]
		}
		for _, f := range words {
			e.raiseOne(k, h, f, flat)
		}
	}
}

// raiseOne puts the function word f in the place of its head h, and gives it those of h's dependents
// that belong to the whole phrase.
func (e *edit) raiseOne(k, h, f int, flat bool) {
	children := e.children(h)
	// In "to Rome and into town" whole phrases are coordinated. In "to Rome and Paris" only the nouns are.
	phrasesCoordinated := slices.ContainsFunc(children, func(d int) bool { return e.isFullConjunct(k, d) })
	e.swap(h, f, e.complementLabel(k, f))

	for _, d := range children {
		beyond := d < f && f < h || h < f && f < d // f stands between d and h
		switch {
		case d == f:
		case beyond:
			e.move(d, f) // or its arc would cross
		case e.is(d, glue): // a part of h
		case e.is(d, conjunctLabel):
			if phrasesCoordinated {
				e.move(d, f)
			}
		case flat, e.is(d, of(k, movingLabel)):
			e.move(d, f)
		case e.is(d, conjunctionLabel) && e.is(f, conjunctLabel): // f is now the conjunct that d introduces
			e.move(d, f)
		case e.is(d, punctuationTag) && d > h && (phrasesCoordinated || e.heads[f] == 0): // d closes f's phrase
			e.move(d, f)
		}
	}
}

// isFullConjunct reports whether d is a conjunct that is headed by a function word of construction k,
// or for auxiliaries one with a subject of its own.
func (e *edit) isFullConjunct(k, d int) bool {
	if !e.is(d, conjunctLabel) {
		return false
	}
	return e.hasChild(d, of(k, complementLabel)) || k == auxiliary && e.hasChild(d, of(k, movingLabel))
}

// complementLabel is the label of the content word under the function word f.
// It keeps the subtype of f's label, or a relative word's whole label, for the way back.
func (e *edit) complementLabel(k, f int) string {
	label := e.name(of(k, complementLabel))
	if k == relative {
		return label + ":" + e.labels[f]
	}
	if colon := strings.IndexByte(e.labels[f], ':'); colon > 0 {
		return label + e.labels[f][colon:]
	}
	return label
}

// isFunctionWord reports whether f is a dependent function word of construction k.
func (e *edit) isFunctionWord(k, f int) bool {
	h := e.heads[f]
	if h <= 0 {
		return false
	}
	if k == relative {
		return e.is(h, relativeClause) && e.isRelative(f) && !e.is(f, of(relative, complementLabel)|conjunctLabel)
	}
	tagged := e.is(f, of(k, functionTag))
	if e.is(f, of(k, functionLabel)) {
		return tagged || e.is(f, decisive)
	}
	// Under a label that the profile does not know, the tags decide.
	return tagged && !e.hasKnownLabel(f) && e.is(h, of(k, contentTag)) && !e.is(h, of(k, functionTag))
}

// isRelative reports whether f is a relative word. It goes by FEATS where the profile and the word have them.
func (e *edit) isRelative(f int) bool {
	feats := e.s.Words[f-1].Feats
	switch {
	case !e.is(f, of(relative, functionTag)):
		return false
	case len(e.relativeFeats) == 0:
		return true
	case feats == conll.None:
		return e.opensPhrase(f)
	}
	marksRelative := func(feat string) bool { return slices.Contains(e.relativeFeats, feat) }
	return slices.ContainsFunc(strings.Split(feats, "|"), marksRelative)
}

// opensPhrase reports whether f comes before its head and all its siblings but punctuation.
func (e *edit) opensPhrase(f int) bool {
	for d := e.eldest[e.heads[f]]; d != f; d = e.sibling[d] {
		if !e.is(d, punctuationTag) {
			return false
		}
	}
	return f < e.heads[f]
}
