package transition

import "treegraft/internal/linear/feature"

// lexicalAtoms are those that have a value for each word of the vocabulary, or nearly.
var lexicalAtoms = []string{"word", "lemma", "end", "feats"}

// stackLayout names what the stack systems see of a state.
var stackLayout = feature.Layout{
	Words: []string{
		"s0", "s1", "s2", // the stack, from the top
		"b0", "b1", "b2", // the buffer
		// After a word, l and r are its outermost dependents so far, and l2 the next one in.
		"s0l", "s0l2", "s0r", "s1l", "s1r", "b0l", "b0l2",
		"b3",
		"z", // the last word before the next punctuation, where many languages keep their verb
	},
	WordAtoms: feature.TokenAtoms,
	Values: []string{
		"gap", "gap1", // the distance from s0 to b0, and from s1 to s0
		"agree", "agree1", // the FEATS that the same pairs share
		"s0count", "s1count", // how many dependents a word has
		"s0lefts", "s0rights", "s1lefts", "s1rights", "b0lefts", // the sets of their tags
	},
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
s0.tag b0.tag b1.tag, s1.tag s0.tag b0.tag, s2.tag s1.tag s0.tag, s1.tag s0.tag b0.tag b1.tag
s2.tag s1.tag s0.tag b0.tag
s0.tag b0.tag b1.tag b2.tag, s0.tag b0.tag b1.tag b2.tag b3.tag b3.after, s1.tag s0.tag b0.word
s1.tag s0.word b0.tag, s1.word s0.tag b0.tag, s0.tag b0.word b1.tag, s0.tag b0.tag b1.word
s0.before s0.tag s0.after b0.tag, s0.tag b0.before b0.tag b0.after, s1.tag s1.after s0.before s0.tag
s1.before s1.tag s0.tag s0.after
# dependents
s0.tag s0r.tag b0.tag, b0.tag b0l.tag b0l2.tag s0.tag
s1.tag s0.tag s0r.tag, s1.tag s1r.tag s0.tag s0l.tag
s1.word s0l.word, s1.tag s0l.word s0.tag, s0l.word s0.word s1.tag, s0l.word s0.tag b0.tag, s0.word b0l.word
s0.tag b0l.word b0.tag
s1l.word s0l.word s1.tag s0.tag, s0l.word b0l.word s0.tag b0.tag, s0l2.word s0.tag s1.tag, b0l2.word b0.tag s0.tag
s2.tag s1.tag s0l.word
s0.tag s0lefts b0.tag, s0.tag s0rights b0.tag, b0.tag b0lefts s0.tag, s1.tag s0.tag s0lefts, s1.tag s1rights s0.tag
s1.tag s1lefts s0.tag
s0.tag s0lefts b0.tag b0lefts, s1.tag s1lefts s0.tag s0lefts
s0.word s0count, s1.word s1count, s0.tag s0count s1.tag b0.tag
# the end of the clause
z.tag z.before s0.tag b0.tag, z.tag s1.tag s0.tag b0.tag
# distance
s0.tag b0.tag gap, s0.word gap, s1.tag s0.tag gap1, s0.word gap1, s1.tag s0.tag b0.tag gap gap1
# where the data has them
s0.fine b0.fine, s1.fine s0.fine, s1.fine s0.fine b0.fine, s0.fine b0.fine b1.fine, s0.fine s0l.fine b0.tag
b0.fine b0l.fine s0.tag, s1.fine s0.fine s0l.fine
s0.lemma b0.tag, b0.lemma s0.tag, s1.lemma s0.tag, s0.lemma b0.lemma, s1.lemma s0.lemma, s1.lemma s0l.lemma
s0.feats s0.tag b0.tag, b0.feats b0.tag s0.tag, s1.feats s1.tag s0.tag, s0.feats s0.tag s1.tag, s0.feats b0.feats
agree s0.tag b0.tag, agree1 s1.tag s0.tag
`

// describe fills in the atoms of stackLayout.
func (m *machine) describe(a *feature.Atoms, s *state) {
	s0, b0 := &m.nodes[s.top], &s.front
	s1 := &m.nodes[s0.below]
	s2 := &m.nodes[s1.below]
	ahead := func(n int16) int16 { return min(b0.word+n, m.absent()) }
	words := [...]int16{
		s0.word, s1.word, s2.word,
		b0.word, ahead(1), ahead(2),
		s0.l, s0.l2, s0.r, s1.l, s1.r, b0.l, b0.l2,
		ahead(3),
		m.closers[b0.word],
	}
	for i, w := range words {
		a.SetWord(i, &m.tokens[w])
	}
	a.SetValues(0,
		m.gap(s0, b0), m.gap(s1, s0),
		m.agreement(s0, b0), m.agreement(s1, s0),
		s0.count(), s1.count(),
		feature.Number(s0.leftTags), feature.Number(s0.rightTags),
		feature.Number(s1.leftTags), feature.Number(s1.rightTags),
		feature.Number(b0.leftTags))
}

// gap is the atom for the distance between two words, which is 0 if either is absent.
func (m *machine) gap(a, b *node) uint32 {
	distance := 0
	if a.word <= m.n && b.word <= m.n {
		distance = feature.Distance(int(b.word - a.word))
	}
	return feature.Number(distance)
}

func (m *machine) agreement(a, b *node) uint32 {
	return feature.Agreement(&m.tokens[a.word], &m.tokens[b.word])
}

// count is the atom for the number of dependents on each side, in three bits each, and whether n has its head.
func (n *node) count() uint32 {
	return feature.Number(int(n.lefts) | int(n.rights)<<3 | one(n.attached)<<6)
}

// easyLayout names what easy-first sees of a pair of partial parses.
var easyLayout = feature.Layout{
	Words: []string{
		"a", "b", // the pair
		"p", "n", "p2", "n2", // the parses before and after it, and the next ones out
		"al", "ar", "bl", "br", "nl", "pr", // outermost dependents, on the left and right
	},
	WordAtoms: feature.TokenAtoms,
	Values: []string{
		"gap", "agree", // the distance between a and b, and the FEATS that they share
		"acount", "bcount", // how many dependents each has
		"alefts", "arights", "blefts", "brights", // the sets of their tags
		"ngap", // the distance from b to n
	},
}

const easyTemplates = `
# the pair
a.word a.tag, b.word b.tag, a.tag b.tag, a.word b.word, a.word b.tag, a.tag b.word, a.end a.tag b.tag
a.tag b.end b.tag, a.last b.last a.tag b.tag
# distance
a.tag b.tag gap, a.word gap, b.word gap, a.tag b.tag n.tag gap ngap
# the parses around it
p.tag a.tag b.tag, a.tag b.tag n.tag, p.tag a.tag b.tag n.tag, p2.tag p.tag a.tag b.tag, a.tag b.tag n.tag n2.tag
p.word a.tag b.tag, a.tag b.tag n.word, p.tag a.word b.tag, a.tag b.word n.tag, a.word b.tag n.tag
p.tag a.tag b.word, p.word a.word, b.word n.word, a.tag b.tag n2.word
# the neighbouring words
a.before a.tag b.tag b.after, a.tag a.after b.before b.tag, a.before a.tag a.after b.tag, a.tag b.before b.tag b.after
# dependents
a.tag al.tag b.tag, a.tag ar.tag b.tag, a.tag b.tag bl.tag, a.tag b.tag br.tag, a.tag ar.tag b.tag bl.tag
a.tag al.tag b.tag bl.tag
a.word bl.word, a.tag bl.word b.tag, a.tag bl.word b.word, al.word a.tag b.tag, al.word bl.word a.tag b.tag
p.word bl.word, p.tag a.tag bl.word
a.tag b.tag n.tag nl.tag, a.tag b.tag nl.word, b.word nl.word, a.word nl.word, a.tag b.tag bl.tag n.tag nl.tag
pr.tag p.tag a.tag b.tag, b.tag bl.word n.tag nl.word
a.word acount, b.word bcount, a.tag acount b.tag bcount, a.tag alefts b.tag, a.tag arights b.tag, a.tag b.tag blefts
a.tag b.tag brights, a.tag alefts b.tag blefts, b.tag blefts n.tag
# where the data has them
a.fine b.fine, p.fine a.fine b.fine, a.fine b.fine n.fine, a.fine b.fine bl.fine
a.lemma b.tag, a.tag b.lemma, a.lemma b.lemma, a.lemma bl.lemma
a.feats a.tag b.tag, a.tag b.feats b.tag, a.feats b.feats, agree a.tag b.tag
`

// describePair fills in the atoms of easyLayout for the parses headed by the given words.
func (e *easy) describePair(first, second int) {
	a, b := &e.nodes[first], &e.nodes[second]
	before, after := e.prev[first], e.next[second]
	p, n := &e.nodes[before], &e.nodes[after]
	p2, n2 := &e.nodes[rowEnd], &e.nodes[rowEnd]
	if before != rowEnd {
		p2 = &e.nodes[e.prev[before]]
	}
	if after != rowEnd {
		n2 = &e.nodes[e.next[after]]
	}
	words := [...]int16{
		a.word, b.word,
		p.word, n.word, p2.word, n2.word,
		a.l, a.r, b.l, b.r, n.l, p.r,
	}
	for i, w := range words {
		e.atoms.SetWord(i, &e.tokens[w])
	}
	e.atoms.SetValues(0,
		e.gap(a, b), e.agreement(a, b),
		a.count(), b.count(),
		feature.Number(a.leftTags), feature.Number(a.rightTags),
		feature.Number(b.leftTags), feature.Number(b.rightTags),
		e.gap(b, n))
}
