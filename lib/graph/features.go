package graph

import (
	"treegraft/internal/linear/feature"
	"treegraft/internal/model"
)

// h is a head and d its dependent; o is the other word of a part: d's inner
// sibling, its grandparent, or a word between the two. h-1 and so on are neighbours.
// Every feature has two weights: one in general, and one for the part's span.
var layout = feature.Layout{
	Words:     []string{"h", "d", "o", "h-1", "h+1", "d-1", "d+1"},
	WordAtoms: feature.TokenAtoms,
	// way is the direction of the arcs. hs, ds and stops count the words between
	// h and d that have h's tag, have d's tag, and are punctuation.
	Values: []string{"way", "agree", "hs", "ds", "stops"},
}

// The places of those words and values in the layout.
const (
	headWord = iota
	depWord
	otherWord
	beforeHeadWord
	afterHeadWord
	beforeDepWord
	afterDepWord
)

const (
	wayValue = iota
	agreeValue
	headTagsValue
	depTagsValue
	stopsValue
)

// A partKind is a set of templates. Models keep them in this order.
type partKind int

const (
	prunePart partKind = iota
	arcPart
	betweenPart
	siblingPart
	grandPart
	partKinds
)

var templateText = [partKinds]string{
	prunePart: `
h.tag d.tag way hs ds, h.tag d.tag way stops, h.word d.tag way, d.word h.tag way, h.end h.tag d.tag way
h.tag h.after d.before d.tag way, h.before h.tag d.before d.tag way, h.tag h.after d.tag d.after way
h.before h.tag d.tag d.after way
d-1.word d.tag h.tag way, h-1.word d.tag h.tag way, h.fine d.fine way, h.tag d.tag agree way
`,
	arcPart: `
# the two words
h.word h.tag way, d.word d.tag way, h.tag way, d.tag way, h.tag d.tag way
h.word d.word way, h.word d.tag way, h.tag d.word way, h.word h.tag d.tag way, h.tag d.word d.tag way
h.end h.tag d.tag way, h.tag d.end d.tag way, h.last h.tag d.last d.tag way, h.end d.word way, h.word d.end way
# their neighbours
h.tag h.after d.before d.tag way, h.before h.tag d.before d.tag way, h.tag h.after d.tag d.after way
h.before h.tag d.tag d.after way
h.tag h.after d.tag way, h.before h.tag d.tag way, h.tag d.before d.tag way, h.tag d.tag d.after way
h.before h.tag h.after d.tag way, h.tag d.before d.tag d.after way, h-1.before h.before h.tag d.tag way
h.tag d-1.before d.before d.tag way, h.tag d.tag d.after d+1.after way, h.tag h.after h+1.after d.tag way
h-1.word h.tag d.tag way, h+1.word h.tag d.tag way, d-1.word h.tag d.tag way, d+1.word h.tag d.tag way
h.word d.before d.tag way, h.word d.tag d.after way, h.word h.after d.tag way, h.before h.tag d.word way
h.tag h.after d.word way, h.tag d.word d.after way, h.tag d.before d.word way
h.word d-1.word way, d.word d+1.word h.tag way, d-1.word d.word h.tag way
# the words between them
h.tag d.tag way hs, h.tag d.tag way ds, h.tag d.tag way stops, h.tag d.tag way hs ds stops, h.tag d.word way hs
# where the data has them
h.fine d.fine way, h.fine d.word way, h.word d.fine way, h.fine h+1.fine d-1.fine d.fine way
h-1.fine h.fine d.fine d+1.fine way, h.fine d.fine way hs
h.lemma d.lemma way, h.lemma d.tag way, h.tag d.lemma way
h.feats h.tag d.tag way, h.tag d.feats d.tag way, h.feats d.feats way, h.tag d.tag agree way
`,
	// These fire once for each tag that occurs between h and d.
	betweenPart: `h.tag o.tag d.tag way`,
	siblingPart: `
h.tag o.tag d.tag way, o.tag d.tag way, o.word d.word way, o.word d.tag h.tag way, o.tag d.word h.tag way
h.word o.tag d.tag way
h.tag o.tag o.after d.tag way, h.tag o.tag d.before d.tag way, h.tag o.before o.tag d.tag way
h.tag o.tag d.tag d.after way, h.before h.tag o.tag d.tag way
h.tag o.end d.tag way, h.end h.tag o.tag d.tag way
h.fine o.fine d.fine way, h.lemma o.tag d.tag way, h.tag o.feats d.feats way
`,
	grandPart: `
o.tag h.tag d.tag way, o.word h.tag d.tag way, o.tag h.word d.tag way, o.tag h.tag d.word way, o.word d.word way
o.tag h.word d.word way, o.end o.tag d.word way
o.tag o.after h.tag d.tag way, o.before o.tag h.tag d.tag way, o.tag h.tag d.before d.tag way
o.tag h.tag d.tag d.after way, o.tag h.tag d.before d.word way
o.fine h.fine d.fine way, o.lemma d.lemma way, o.feats h.tag d.tag way
`,
}

const (
	// spans is the number of weights to a feature.
	spans = 11
	// anySpan is the general weight. The others are for the bins of feature.Distance, or of spanOfPair.
	anySpan = 0
)

// templates has one set for each kind of part.
type templates [partKinds]*feature.Templates

func compile(without []string) (t templates) {
	for kind, text := range templateText {
		t[kind] = layout.Compile(text, without)
	}
	return t
}

func (t *templates) encode(e *model.Encoder) {
	for _, set := range t {
		set.Encode(e)
	}
}
