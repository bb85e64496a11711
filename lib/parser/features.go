package parser

import (
	"treegraft/internal/linear/feature"
	"treegraft/lib/conll"
)

// labelLayout names what the labeller sees of an arc.
var labelLayout = feature.Layout{
	Words: []string{
		"d", "h", "g", // the dependent, its head and its grandparent
		"l", "l2", "r", // d's first, second and last dependents
		"p", "n", // d's previous and next siblings
		"d-1", "d+1", // d's neighbours
		"hl", // h's first dependent
	},
	WordAtoms: feature.TokenAtoms,
	Values: []string{
		"previous", "given", // the label of d's previous sibling, and the set of all its earlier siblings' labels
		"side", "distance", // of the arc
		"kids", "sisters", // the sets of tags under d and under h
		"agree", // the FEATS that d and h share
	},
}

// historyAtoms are the first of those values. They depend on the labels chosen so far.
var historyAtoms = []string{"previous", "given"}

const labelTemplates = `
d.tag h.tag side, d.tag h.tag side distance, d.word side, d.word d.tag h.tag side, h.word d.tag side, h.word d.word
d.end d.tag h.tag, h.end h.tag d.tag side, d.word h.tag side distance
d.tag h.tag g.tag side, d.tag h.tag kids side, d.tag h.tag sisters side, d.word sisters side
l.word d.tag h.tag side, l.tag l2.tag d.tag h.tag side, l2.word d.tag side, l.word l2.word side
l.word h.word, l.word d.word
r.word d.tag h.tag, r.tag l.tag d.tag side, h.word kids d.tag
p.tag n.tag d.tag h.tag side, p.word d.tag side, n.word d.tag side, h.word n.tag d.tag side, hl.word h.tag d.tag side
d.before d.tag d.after h.tag, d-1.word d.tag h.tag, d+1.word d.tag side, d.word d.after side
h.before h.tag h.after d.tag
previous d.tag h.tag side, given d.tag h.tag side, given l.word side, given d.word
d.fine h.fine side, d.fine l.fine side, d.fine h.tag kids, d.fine h.fine given side, d.word h.fine side
d.lemma h.tag side, h.lemma d.tag side, h.lemma l.lemma, h.lemma d.lemma
d.feats d.tag h.tag side, h.feats d.tag side, l.feats d.tag h.tag, agree d.tag h.tag side
`

// A family is where a word stands in the tree. An absent word is the token after the last.
type family struct {
	first, second, last int    // dependents
	before, after       int    // siblings
	kids                uint32 // the set of the dependents' tags
	given               uint32 // the set of the dependents' labels so far
	previous            int    // the latest of those labels
}

// findFamilies sets l.families, with no labels given yet.
func (l *labelling) findFamilies(tokens []feature.Token, heads []int) {
	none := len(heads)
	alone := family{first: none, second: none, last: none, before: none, after: none, previous: noLabel}
	l.families = l.families[:0]
	for range heads {
		l.families = append(l.families, alone)
	}
	for d, h := range heads {
		if h == conll.Unknown {
			continue
		}
		f := &l.families[h]
		l.families[d].before = f.last
		if f.last == none {
			f.first = d
		} else {
			l.families[f.last].after = d
			if f.second == none {
				f.second = d
			}
		}
		f.last = d
		f.kids |= feature.Bit(tokens[d][feature.Tag])
	}
}

// describe fills in the atoms of labelLayout for the arc into d, other than the historyAtoms.
func (l *labelling) describe(a *feature.Atoms, tokens []feature.Token, heads []int, d int) {
	h := heads[d]
	g := heads[h]
	if g == conll.Unknown {
		g = len(heads)
	}
	own, head := &l.families[d], &l.families[h]
	words := [...]int{
		d, h, g,
		own.first, own.second, own.last,
		own.before, own.after,
		d - 1, d + 1,
		head.first,
	}
	for i, w := range words {
		a.SetWord(i, &tokens[w])
	}
	side := 0
	if h < d {
		side = 1
	}
	a.SetValues(len(historyAtoms),
		feature.Number(side), feature.Number(feature.Distance(h-d)),
		feature.Number(own.kids), feature.Number(head.kids),
		feature.Agreement(&tokens[d], &tokens[h]))
}

// describeHistory fills in the historyAtoms for the next of f's dependents.
func (f *family) describeHistory(a *feature.Atoms) {
	a.SetValue(0, feature.Number(f.previous))
	a.SetValue(1, feature.Number(f.given))
}

// record notes the label that the next of f's dependents got.
func (f *family) record(label int) {
	f.previous = label
	f.given |= 1 << (label % 32)
}
