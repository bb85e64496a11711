package transition

import (
	"treegraft/lib/internal/feature"
)

// s0, s1 and s2 are the stack from the top, and b0 to b3 the buffer. After a
// word, l and r are its outermost dependents so far, and l2 the next one in.
// z is the last word before the next punctuation, where many languages keep their verb.
var stackLayout = feature.Layout{
	Words:     []string{"s0", "s1", "s2", "b0", "b1", "b2", "s0l", "s0l2", "s0r", "s1l", "s1r", "b0l", "b0l2", "b3", "z"},
	WordAtoms: feature.TokenAtoms,
	// gap and agree relate s0 to b0, gap1 and agree1 s1 to s0. The rest count a word's dependents or give the set of their tags.
	Values: []string{"gap", "gap1", "agree", "agree1", "s0count", "s1count", "s0lefts", "s0rights", "s1lefts", "s1rights", "b0lefts"},
}

const stackTemplates = `
# single words
s0.tag, s1.tag, s2.tag, b0.tag, b1.tag, s0l.tag, s0r.tag, b0l.tag, s0.tag s0lefts, b0.tag b0lefts
s0.word s0.tag, s1.word s1.tag, b0.word b0.tag, b1.word b1.tag, s0l.word, b0l.word, s1r.word
# pairs
s0.tag b0.tag, s1.tag s0.tag
s0.word b0.word, s0.word s0.tag b0.tag, s0.tag b0.word b0.tag, s0.end s0.tag b0.tag, s0.tag b0.end b0.tag
s1.word s0.word, s1.word s1.tag s0.tag, s1.tag s0.word s0.tag, s1.end s1.tag s0.tag, s1.tag s0.end s0.tag
b0.word b1.tag, b0.tag b1.word
s0.last b0.last s0.tag b0.tag, s1.last s0.last s1.tag s0.tag
# runs of tags
s0.tag b0.tag b1.tag, s1.tag s0.tag b0.tag, s2.tag s1.tag s0.tag, s1.tag s0.tag b0.tag b1.tag, s2.tag s1.tag s0.tag b0.tag
s0.tag b0.tag b1.tag b2.tag, s0.tag b0.tag b1.tag b2.tag b3.tag b3.after, s1.tag s0.tag b0.word, s1.tag s0.word b0.tag, s1.word s0.tag b0.tag, s0.tag b0.word b1.tag, s0.tag b0.tag b1.word
s0.before s0.tag s0.after b0.tag, s0.tag b0.before b0.tag b0.after, s1.tag s1.after s0.before s0.tag, s1.before s1.tag s0.tag s0.after
# dependents
s0.tag s0r.tag b0.tag, b0.tag b0l.tag b0l2.tag s0.tag
s1.tag s0.tag s0r.tag, s1.tag s1r.tag s0.tag s0l.tag
s1.word s0l.word, s1.tag s0l.word s0.tag, s0l.word s0.word s1.tag, s0l.word s0.tag b0.tag, s0.word b0l.word, s0.tag b0l.word b0.tag
s1l.word s0l.word s1.tag s0.tag, s0l.word b0l.word s0.tag b0.tag, s0l2.word s0.tag s1.tag, b0l2.word b0.tag s0.tag, s2.tag s1.tag s0l.word
s0.tag s0lefts b0.tag, s0.tag s0rights b0.tag, b0.tag b0lefts s0.tag, s1.tag s0.tag s0lefts, s1.tag s1rights s0.tag, s1.tag s1lefts s0.tag
s0.tag s0lefts b0.tag b0lefts, s1.tag s1lefts s0.tag s0lefts
s0.word s0count, s1.word s1count, s0.tag s0count s1.tag b0.tag
# the end of the clause
z.tag z.before s0.tag b0.tag, z.tag s1.tag s0.tag b0.tag
# distance
s0.tag b0.tag gap, s0.word gap, s1.tag s0.tag gap1, s0.word gap1, s1.tag s0.tag b0.tag gap gap1
# where the data has them
s0.fine b0.fine, s1.fine s0.fine, s1.fine s0.fine b0.fine, s0.fine b0.fine b1.fine, s0.fine s0l.fine b0.tag, b0.fine b0l.fine s0.tag, s1.fine s0.fine s0l.fine
s0.lemma b0.tag, b0.lemma s0.tag, s1.lemma s0.tag, s0.lemma b0.lemma, s1.lemma s0.lemma, s1.lemma s0l.lemma
s0.feats s0.tag b0.tag, b0.feats b0.tag s0.tag, s1.feats s1.tag s0.tag, s0.feats s0.tag s1.tag, s0.feats b0.feats, agree s0.tag b0.tag, agree1 s1.tag s0.tag
`

// describe fills in the atoms of stackLayout.
func (m *machine) describe(a *feature.Atoms, s *state) {
	s0, b0 := &m.nodes[s.top], &s.front
	s1 := &m.nodes[s0.below]
	none := m.n + 1
	for i, w := range [...]int16{s0.word, s1.word, m.nodes[s1.below].word, b0.word, min(b0.word+1, none), min(b0.word+2, none),
		s0.l, s0.l2, s0.r, s1.l, s1.r, b0.l, b0.l2, min(b0.word+3, none), m.closers[b0.word]} {
		a.SetWord(i, &m.tokens[w])
	}
	gap := func(a, b *node) uint32 {
		return feature.Number(feature.Distance(int(b.word-a.word)) * one(a.word < none && b.word < none))
	}
	count := func(n *node) uint32 { return feature.Number(int(n.lefts) + 8*int(n.rights) + 64*one(n.attached)) }
	a.SetValues(0, gap(s0, b0), gap(s1, s0), feature.Agreement(&m.tokens[s0.word], &m.tokens[b0.word]), feature.Agreement(&m.tokens[s1.word], &m.tokens[s0.word]),
		count(s0), count(s1),
		feature.Number(s0.leftTags), feature.Number(s0.rightTags), feature.Number(s1.leftTags), feature.Number(s1.rightTags), feature.Number(b0.leftTags))
}
