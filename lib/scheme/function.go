package scheme

import (
	"slices"
	"strings"

	"treegraft/lib/conll"
)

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
	return tagged && e.labelRole[f] == 0 && e.is(h, of(k, contentTag)) && !e.is(h, of(k, functionTag))
}

// isRelative goes by FEATS where the profile and the word have them, and else takes a word of the right tag that opens its clause.
func (e *edit) isRelative(f int) bool {
	feats := e.s.Words[f-1].Feats
	switch {
	case !e.is(f, of(relative, functionTag)):
		return false
	case len(e.relativeFeats) == 0:
		return true
	case feats != conll.None:
		return slices.ContainsFunc(strings.Split(feats, "|"), func(feat string) bool { return slices.Contains(e.relativeFeats, feat) })
	}
	for d := e.eldest[e.heads[f]]; d != f; d = e.sibling[d] {
		if !e.is(d, punctuationTag) {
			return false
		}
	}
	return f < e.heads[f]
}

// raise makes the function words of construction k heads. Several make a chain from the outermost in.
func (e *edit) raise(k int, flat bool) {
	e.marked = append(e.marked[:0], make([]bool, len(e.heads))...)
	for f := 1; f < len(e.heads); f++ {
		if e.is(f, of(k, functionTag)|of(k, functionLabel)) && e.isFunctionWord(k, f) {
			e.marked[e.heads[f]] = true
		}
	}
	// From the right, so that a first conjunct can see what has become of the later ones.
	for h, marked := range slices.Backward(e.marked) {
		if !marked {
			continue
		}
		words := slices.DeleteFunc(e.children(h), func(f int) bool { return !e.isFunctionWord(k, f) })
		before, _ := slices.BinarySearch(words, h)
		slices.Reverse(words[before:])
		for i, f := range words {
			if i > 0 && (flat || k == relative) {
				break
			}
			e.raiseOne(k, h, f, flat)
		}
	}
}

func (e *edit) raiseOne(k, h, f int, flat bool) {
	// Conjuncts that have such a word of their own are coordinated with the whole phrase.
	children := e.children(h)
	whole := slices.ContainsFunc(children, func(d int) bool {
		return e.is(d, conjunctLabel) && (e.hasChild(d, of(k, complementLabel)) || k == auxiliary && e.hasChild(d, of(k, movingLabel)))
	})
	// The old label's subtype, or a relative word's whole label, is kept for the way back.
	label := e.name(of(k, complementLabel))
	if i := strings.IndexByte(e.labels[f], ':'); k == relative {
		label += ":" + e.labels[f]
	} else if i > 0 {
		label += e.labels[f][i:]
	}
	e.swap(h, f, label)
	for _, d := range children {
		beyond := d < f && f < h || h < f && f < d
		switch {
		case d == f, e.is(d, glue) && !beyond:
		case e.is(d, conjunctLabel) && !whole && !beyond:
		case flat, beyond, e.is(d, of(k, movingLabel)|conjunctLabel), e.is(d, conjunctionLabel) && e.is(f, conjunctLabel),
			e.is(d, punctuationTag) && d > h && (whole || e.heads[f] == 0):
			e.move(d, f)
		}
	}
}

// complement returns the content word that the function word f governs, or 0.
func (e *edit) complement(k, f int) (best int) {
	tagged := e.is(f, of(k, functionTag))
	top := 0
	for d := e.eldest[f]; d != 0; d = e.sibling[d] {
		score := 0
		labelled, content := e.is(d, of(k, complementLabel)), e.is(d, of(k, contentTag))
		switch {
		case labelled && (tagged || e.is(d, decisive)):
			score = 200
		case tagged && content && e.labelRole[d]&^of(k, functionLabel) == 0 && k != relative:
			score = 100
		}
		if score > 0 && content {
			w := &e.s.Words[d-1]
			score += 50 - max(slices.Index(e.contentOrder[k], w.CPOS), slices.Index(e.contentOrder[k], w.POS))
		}
		if score > top {
			best, top = d, score
		}
	}
	return best
}

// lower makes the function words of construction k dependents, and gives their dependents to the content word.
func (e *edit) lower(k int) {
	if !e.any(of(k, functionTag) | of(k, complementLabel)) {
		return
	}
	for _, f := range e.bottomUp() {
		if e.eldest[f] == 0 {
			continue
		}
		c := e.complement(k, f)
		if c == 0 {
			continue
		}
		label := e.name(of(k, functionLabel))
		if _, subtype, ok := strings.Cut(e.labels[c], ":"); ok && k == relative {
			label = subtype
		} else if ok {
			label += ":" + subtype
		}
		e.swap(f, c, label)
		for _, d := range e.children(f) {
			// "before and after dinner": a bare function word stays coordinated with this one.
			if twin := e.is(d, conjunctLabel) && e.is(d, of(k, functionTag)) && (d < c) == (f < c); !twin && !(e.is(d, glue) && (d < c) == (f < c)) {
				e.move(d, c)
			}
		}
	}
}
