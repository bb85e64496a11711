// Package ud lists the names that Universal Dependencies (UD), version 2, has for all languages.
package ud

import (
	"slices"
	"strings"
)

// Tags are the universal parts of speech (UPOS), sorted.
var Tags = strings.Fields("ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X")

// Relations are the universal labels of arcs, sorted.
var Relations = strings.Fields(`acl advcl advmod amod appos aux case cc ccomp clf compound conj cop csubj dep det
	discourse dislocated expl fixed flat goeswith iobj list mark nmod nsubj nummod obj obl orphan parataxis punct
	reparandum root vocative xcomp`)

// functionRelations are those of function words, sorted.
var functionRelations = strings.Fields("aux case cc clf cop det mark")

// IsTag reports whether tag is one of Tags.
func IsTag(tag string) bool { return has(Tags, tag) }

// Relation cuts a label's subtype off, so that nmod:poss becomes nmod.
func Relation(label string) string {
	relation, _, _ := strings.Cut(label, ":")
	return relation
}

// IsLabel reports whether label is one of Relations, with or without a subtype.
func IsLabel(label string) bool { return has(Relations, Relation(label)) }

// IsFunctionLabel reports whether label is that of a function word, such as an article or a preposition.
func IsFunctionLabel(label string) bool { return has(functionRelations, Relation(label)) }

// IsContentLabel reports whether label is UD's, and neither a function word's nor punctuation's.
func IsContentLabel(label string) bool {
	return IsLabel(label) && !IsFunctionLabel(label) && Relation(label) != "punct"
}

func has(sorted []string, name string) bool {
	_, found := slices.BinarySearch(sorted, name)
	return found
}
