package graph

import (
	"math/bits"

	"treegraft/internal/linear/feature"
)

// An extractor finds the features of the parts of one sentence. After start, call setDependent,
// then setHead, and then any of pruning, arc, sibling and grand in that order. Those four set keys.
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

func (x *extractor) punctuationKind() int { return x.kinds - 1 }

func (x *extractor) start(tokens []feature.Token) {
	x.tokens = tokens
	x.kind, x.sample = x.kind[:0], x.sample[:0]
	for w := range tokens {
		k := 0
		for k < len(x.sample) && tokens[x.sample[k]][feature.Tag] != tokens[w][feature.Tag] {
			k++
		}
		if k == len(x.sample) {
			x.sample = append(x.sample, w)
		}
		x.kind = append(x.kind, k)
	}
	x.kinds = len(x.sample) + 1

	x.seen = resized(x.seen, (len(tokens)+1)*x.kinds)
	clear(x.seen[:x.kinds])
	for w := range tokens {
		next := x.seen[(w+1)*x.kinds:][:x.kinds]
		copy(next, x.seen[w*x.kinds:])
		next[x.kind[w]]++
		if tokens[w].IsPunctuation() {
			next[x.punctuationKind()]++
		}
	}
}

// between counts the words of a kind that lie between h and d.
func (x *extractor) between(h, d, kind int) int {
	first, end := min(h, d)+1, max(h, d)
	return int(x.seen[end*x.kinds+kind] - x.seen[first*x.kinds+kind])
}

// small has the atoms of the small numbers, which are wanted for every part.
var small = func() (atoms [8]uint32) {
	for i := range atoms {
		atoms[i] = feature.Number(i)
	}
	return atoms
}()

// Each kind of part has its own values of way, which start at these.
const (
	arcWays     = 0 // left or right
	siblingWays = 2 // left or right
	grandWays   = 4 // left or right for each of two arcs
)

// Features do not tell apart more words of a kind between h and d than this.
const maxBetween = 3

// noSibling stands for the inner sibling of a head's nearest dependent.
const noSibling = 0

func (x *extractor) setDependent(d int) {
	x.atoms.SetWord(depWord, &x.tokens[d])
	x.atoms.SetWord(beforeDepWord, &x.tokens[d-1])
	x.atoms.SetWord(afterDepWord, &x.tokens[d+1])
}

// setHead returns the arc's span.
func (x *extractor) setHead(h, d int) int {
	before, after := h-1, h+1
	if h == 0 {
		before, after = 0, 0 // the root has no place in the sentence, and no neighbours
	}
	x.atoms.SetWord(headWord, &x.tokens[h])
	x.atoms.SetWord(beforeHeadWord, &x.tokens[before])
	x.atoms.SetWord(afterHeadWord, &x.tokens[after])
	x.atoms.SetValue(wayValue, small[arcWays+side(h, d)])
	x.atoms.SetValue(agreeValue, feature.Agreement(&x.tokens[h], &x.tokens[d]))
	x.atoms.SetValue(headTagsValue, small[min(x.between(h, d, x.kind[h]), maxBetween)])
	x.atoms.SetValue(depTagsValue, small[min(x.between(h, d, x.kind[d]), maxBetween)])
	x.atoms.SetValue(stopsValue, small[min(x.between(h, d, x.punctuationKind()), maxBetween)])
	return feature.Distance(h - d)
}

func (x *extractor) pruning() { x.keys = x.templates[prunePart].Keys(x.keys[:0], &x.atoms) }

func (x *extractor) arc(h, d int) {
	x.keys = x.templates[arcPart].Keys(x.keys[:0], &x.atoms)
	for kind, w := range x.sample {
		if x.between(h, d, kind) > 0 {
			x.atoms.SetWord(otherWord, &x.tokens[w])
			x.keys = x.templates[betweenPart].Keys(x.keys, &x.atoms)
		}
	}
}

// sibling returns the span, which is to d from its inner sibling, or from h if it has none.
func (x *extractor) sibling(h, inner, d int) int {
	other, from := inner, inner
	if inner == noSibling {
		absent := len(x.tokens) - 1
		other, from = absent, h
	}
	x.atoms.SetWord(otherWord, &x.tokens[other])
	x.atoms.SetValue(wayValue, small[siblingWays+side(h, d)])
	x.keys = x.templates[siblingPart].Keys(x.keys[:0], &x.atoms)
	return spanOfPair(from, d)
}

// grand returns the span, which is from the grandparent to d.
func (x *extractor) grand(g, h, d int) int {
	x.atoms.SetWord(otherWord, &x.tokens[g])
	x.atoms.SetValue(wayValue, small[grandWays+2*side(g, h)+side(h, d)])
	x.keys = x.templates[grandPart].Keys(x.keys[:0], &x.atoms)
	return spanOfPair(g, d)
}

// spanOfPair bins the distance between two words as up to 1, 2, 3-4, 5-8 and the rest: 1 to 5.
// Parts of two arcs are sparser than single arcs, so their bins are wider.
func spanOfPair(a, b int) int {
	distance := max(a-b, b-a, 1)
	return 1 + min(bits.Len(uint(distance-1)), 4)
}
