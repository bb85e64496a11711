package valid

import (
	"slices"
	"strings"

	"treegraft/lib/conll"
)

// A Word is what the rules look at in a line of CoNLL-U. An empty column is conll.None.
type Word struct {
	Tag, Label, Lemma, Feats, Misc string
	Head                           int
	// Fixed are the parts that the search may not change.
	Fixed Part
}

// A Part is one or more of a word's columns.
type Part uint8

// The parts. A fixed label fixes the head too.
const (
	FixedTag Part = 1 << iota
	FixedHead
	FixedLabel
	FixedLemma
	FixedFeats
)

func (w *Word) fixes(parts Part) bool { return w.Fixed&parts != 0 }

// mustKeepMorphology reports whether the word has a lemma or features that the search may not remove.
func (w *Word) mustKeepMorphology() bool {
	return w.fixes(FixedLemma) && w.Lemma != conll.None || w.fixes(FixedFeats) && w.Feats != conll.None
}

// A variable is something that the search chooses for each word.
type variable uint8

const (
	head variable = iota
	relation
	tag
	extPos
	isNegative // this and the next two are no or yes
	isPossessive
	isTypo
	variables // how many there are
)

const (
	no = iota
	yes
)

const extPosName = "ExtPos"

// A reading is a value for each of a word's variables.
type reading [variables]int

// An analysis is a reading for each word, by its ID. Element 0 is unused, and the heads have no cycle.
type analysis []reading

// outwardTag is the tag that the word acts as.
func (r *reading) outwardTag() int {
	if r[extPos] != noExtPos {
		return r[extPos]
	}
	return r[tag]
}

func readingOf(w *Word) reading {
	r := reading{head: w.Head, relation: relationOf(w.Label), tag: tagOf(w.Tag), extPos: noExtPos}
	if w.Feats == conll.None {
		return r
	}
	r[extPos] = extPosOf(feature(w.Feats, extPosName))
	for _, f := range flags {
		if feature(w.Feats, f.name) == f.value {
			r[f.variable] = yes
		}
	}
	return r
}

func extPosOf(value string) int {
	if value == "" {
		return noExtPos
	}
	if t := tagOf(value); t != foreignTag {
		return t
	}
	return foreignExtPos
}

// feature returns the value that FEATS gives a feature, or "".
func feature(feats, name string) string {
	value, _ := conll.MiscValue(feats, name) // the two columns are written alike
	return value
}

// withFeature returns FEATS with a feature set, or removed if the value is "", in the order that UD asks for.
func withFeature(feats, name, value string) string {
	items := slices.DeleteFunc(strings.Split(feats, "|"), func(item string) bool {
		return item == conll.None || strings.HasPrefix(item, name+"=")
	})
	if value != "" {
		items = append(items, name+"="+value)
	}
	if len(items) == 0 {
		return conll.None
	}
	slices.SortStableFunc(items, func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) })
	return strings.Join(items, "|")
}

func (w *Word) miscHas(key, value string) bool {
	found, ok := conll.MiscValue(w.Misc, key)
	return ok && found == value
}
