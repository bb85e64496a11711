package graph

import (
	"math/bits"

	"treegraft/lib/internal/feature"
	"treegraft/lib/internal/model"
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
h.tag h.after d.before d.tag way, h.before h.tag d.before d.tag way, h.tag h.after d.tag d.after way, h.before h.tag d.tag d.after way
d-1.word d.tag h.tag way, h-1.word d.tag h.tag way, h.fine d.fine way, h.tag d.tag agree way
`,
	arcPart: `
h.word h.tag way, d.word d.tag way, h.tag way, d.tag way, h.tag d.tag way
h.word d.word way, h.word d.tag way, h.tag d.word way, h.word h.tag d.tag way, h.tag d.word d.tag way
h.end h.tag d.tag way, h.tag d.end d.tag way, h.last h.tag d.last d.tag way, h.end d.word way, h.word d.end way
h.tag h.after d.before d.tag way, h.before h.tag d.before d.tag way, h.tag h.after d.tag d.after way, h.before h.tag d.tag d.after way
h.tag h.after d.tag way, h.before h.tag d.tag way, h.tag d.before d.tag way, h.tag d.tag d.after way
h.before h.tag h.after d.tag way, h.tag d.before d.tag d.after way, h-1.before h.before h.tag d.tag way, h.tag d-1.before d.before d.tag way, h.tag d.tag d.after d+1.after way, h.tag h.after h+1.after d.tag way
h-1.word h.tag d.tag way, h+1.word h.tag d.tag way, d-1.word h.tag d.tag way, d+1.word h.tag d.tag way
h.word d.before d.tag way, h.word d.tag d.after way, h.word h.after d.tag way, h.before h.tag d.word way, h.tag h.after d.word way, h.tag d.word d.after way, h.tag d.before d.word way
h.word d-1.word way, d.word d+1.word h.tag way, d-1.word d.word h.tag way
h.tag d.tag way hs, h.tag d.tag way ds, h.tag d.tag way stops, h.tag d.tag way hs ds stops, h.tag d.word way hs
h.fine d.fine way, h.fine d.word way, h.word d.fine way, h.fine h+1.fine d-1.fine d.fine way, h-1.fine h.fine d.fine d+1.fine way, h.fine d.fine way hs
h.lemma d.lemma way, h.lemma d.tag way, h.tag d.lemma way
h.feats h.tag d.tag way, h.tag d.feats d.tag way, h.feats d.feats way, h.tag d.tag agree way
`,
	// These fire once for each tag that occurs between h and d.
	betweenPart: `h.tag o.tag d.tag way`,
	siblingPart: `
h.tag o.tag d.tag way, o.tag d.tag way, o.word d.word way, o.word d.tag h.tag way, o.tag d.word h.tag way, h.word o.tag d.tag way
h.tag o.tag o.after d.tag way, h.tag o.tag d.before d.tag way, h.tag o.before o.tag d.tag way, h.tag o.tag d.tag d.after way, h.before h.tag o.tag d.tag way
h.tag o.end d.tag way, h.end h.tag o.tag d.tag way
h.fine o.fine d.fine way, h.lemma o.tag d.tag way, h.tag o.feats d.feats way
`,
	grandPart: `
o.tag h.tag d.tag way, o.word h.tag d.tag way, o.tag h.word d.tag way, o.tag h.tag d.word way, o.word d.word way, o.tag h.word d.word way, o.end o.tag d.word way
o.tag o.after h.tag d.tag way, o.before o.tag h.tag d.tag way, o.tag h.tag d.before d.tag way, o.tag h.tag d.tag d.after way, o.tag h.tag d.before d.word way
o.fine h.fine d.fine way, o.lemma d.lemma way, o.feats h.tag d.tag way
`,
}

// spans is the number of weights to a feature.
const spans = 11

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

// An extractor finds the features of the parts of one sentence.
type extractor struct {
	templates
	tokens []feature.Token
	atoms  feature.Atoms
	keys   []uint32

	// kind numbers each word's tag within the sentence, sample has a word of each
	// kind, and seen[w*kinds+k] counts the words of kind k before w. The last kind is punctuation.
	kind, sample []int
	seen         []int16
	kinds        int
}

func (x *extractor) start(tokens []feature.Token) {
	x.tokens, x.kind, x.sample = tokens, x.kind[:0], x.sample[:0]
	for w := range tokens {
		k := 0
		for k < len(x.sample) && tokens[x.sample[k]][feature.Tag] != tokens[w][feature.Tag] {
			k++
		}
		if x.kind = append(x.kind, k); k == len(x.sample) {
			x.sample = append(x.sample, w)
		}
	}
	x.kinds = len(x.sample) + 1
	x.seen = resized(x.seen, (len(tokens)+1)*x.kinds)
	clear(x.seen[:x.kinds])
	for w := range tokens {
		next := x.seen[(w+1)*x.kinds:][:x.kinds]
		copy(next, x.seen[w*x.kinds:])
		next[x.kind[w]]++
		next[x.kinds-1] += int16(tokens[w][feature.Marks] & feature.IsPunct)
	}
}

func (x *extractor) between(h, d, kind int) int {
	return int(x.seen[max(h, d)*x.kinds+kind] - x.seen[(min(h, d)+1)*x.kinds+kind])
}

// The numbers of small values, which are wanted for every part.
var small = func() (atoms [8]uint32) {
	for i := range atoms {
		atoms[i] = feature.Number(i)
	}
	return atoms
}()

func (x *extractor) setDependent(d int) {
	x.atoms.SetWord(1, &x.tokens[d])
	x.atoms.SetWord(5, &x.tokens[d-1])
	x.atoms.SetWord(6, &x.tokens[d+1])
}

// setHead follows setDependent, and returns the arc's span.
func (x *extractor) setHead(h, d int) int {
	x.atoms.SetWord(0, &x.tokens[h])
	x.atoms.SetWord(3, &x.tokens[max(h-1, 0)])
	x.atoms.SetWord(4, &x.tokens[(h+1)*min(h, 1)])
	x.atoms.SetValue(0, small[side(h, d)])
	x.atoms.SetValue(1, feature.Agreement(&x.tokens[h], &x.tokens[d]))
	x.atoms.SetValue(2, small[min(x.between(h, d, x.kind[h]), 3)])
	x.atoms.SetValue(3, small[min(x.between(h, d, x.kind[d]), 3)])
	x.atoms.SetValue(4, small[min(x.between(h, d, x.kinds-1), 3)])
	return feature.Distance(h - d)
}

// The functions below follow setHead, and set keys.

func (x *extractor) pruning() { x.keys = x.templates[prunePart].Keys(x.keys[:0], &x.atoms) }

func (x *extractor) arc(h, d int) {
	x.keys = x.templates[arcPart].Keys(x.keys[:0], &x.atoms)
	for kind, w := range x.sample {
		if x.between(h, d, kind) > 0 {
			x.atoms.SetWord(2, &x.tokens[w])
			x.keys = x.templates[betweenPart].Keys(x.keys, &x.atoms)
		}
	}
}

// sibling takes 0 for no inner sibling, and returns the span.
func (x *extractor) sibling(h, inner, d int) int {
	other, from := inner, inner
	if inner == 0 {
		other, from = len(x.tokens)-1, h
	}
	x.atoms.SetWord(2, &x.tokens[other])
	x.atoms.SetValue(0, small[2+side(h, d)])
	x.keys = x.templates[siblingPart].Keys(x.keys[:0], &x.atoms)
	return 1 + min(bits.Len(uint(max(from-d, d-from)-1)), 4)
}

// grand returns the span, which is from the grandparent to d.
func (x *extractor) grand(g, h, d int) int {
	x.atoms.SetWord(2, &x.tokens[g])
	x.atoms.SetValue(0, small[4+2*side(g, h)+side(h, d)])
	x.keys = x.templates[grandPart].Keys(x.keys[:0], &x.atoms)
	return 1 + min(bits.Len(uint(max(g-d, d-g, 1)-1)), 4)
}
