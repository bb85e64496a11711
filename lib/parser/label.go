package parser

import (
	"math/rand/v2"
	"slices"

	"treegraft/lib/conll"
	"treegraft/lib/internal/feature"
	"treegraft/lib/internal/weights"
)

// The labeller sees a dependent d, its head h and grandparent g, its outermost
// children l and r and second child l2, its siblings p and n on either side, and its neighbours.
var labelLayout = feature.Layout{
	Words:     []string{"d", "h", "g", "l", "l2", "r", "p", "n", "d-1", "d+1", "hl"},
	WordAtoms: feature.TokenAtoms,
	// kids and sisters are the sets of tags under d and h; previous and given are the labels that d's left siblings got.
	Values: []string{"side", "distance", "kids", "sisters", "previous", "given", "agree"},
}

const labelTemplates = `
d.tag h.tag side, d.tag h.tag side distance, d.word side, d.word d.tag h.tag side, h.word d.tag side, h.word d.word
d.end d.tag h.tag, h.end h.tag d.tag side, d.word h.tag side distance
d.tag h.tag g.tag side, d.tag h.tag kids side, d.tag h.tag sisters side, d.word sisters side
l.word d.tag h.tag side, l.tag l2.tag d.tag h.tag side, l2.word d.tag side, l.word l2.word side, l.word h.word, l.word d.word
r.word d.tag h.tag, r.tag l.tag d.tag side, h.word kids d.tag
p.tag n.tag d.tag h.tag side, p.word d.tag side, n.word d.tag side, h.word n.tag d.tag side, hl.word h.tag d.tag side
d.before d.tag d.after h.tag, d-1.word d.tag h.tag, d+1.word d.tag side, d.word d.after side, h.before h.tag h.after d.tag
previous d.tag h.tag side, given d.tag h.tag side, given l.word side, given d.word
d.fine h.fine side, d.fine l.fine side, d.fine h.tag kids, d.fine h.fine given side, d.word h.fine side
d.lemma h.tag side, h.lemma d.tag side, h.lemma l.lemma, h.lemma d.lemma
d.feats d.tag h.tag side, h.feats d.tag side, l.feats d.tag h.tag, agree d.tag h.tag side
`

const (
	labelEpochs  = 5
	labelMargin  = 20 // in units of one update to one feature
	labelDropout = 0.1
)

// A labeller names the arcs of a finished tree from left to right.
type labeller struct {
	*labelSet
	templates *feature.Templates
	weights   weights.Scorer
}

// family is where a word stands in the tree; absent words are the token after the last.
type family struct {
	first, second, last, before, after int
	kids, given                        uint32
	previous                           int
}

// labelling is one goroutine's use of a labeller.
type labelling struct {
	*labeller
	atoms    feature.Atoms
	keys     []uint32
	scores   []float32
	families []family
}

func (l *labeller) start() *labelling {
	return &labelling{labeller: l, scores: weights.Row(len(l.names))}
}

// each calls choose for every attached word, with l.keys set to its features, and takes the label chosen.
func (l *labelling) each(tokens []feature.Token, heads []int, choose func(d int, allowed []int) int) {
	none := len(heads)
	l.families = l.families[:0]
	for range none {
		l.families = append(l.families, family{first: none, second: none, last: none, before: none, after: none, previous: -1})
	}
	for d, h := range heads {
		if h == conll.Unknown {
			continue
		}
		f := &l.families[h]
		if l.families[d].before = f.last; f.last == none {
			f.first = d
		} else if l.families[f.last].after = d; f.second == none {
			f.second = d
		}
		f.last, f.kids = d, f.kids|feature.Bit(tokens[d][feature.Tag])
	}
	for d, h := range heads {
		if h == conll.Unknown {
			continue
		}
		f, hf := &l.families[d], &l.families[h]
		g := heads[h]
		if g == conll.Unknown {
			g = none
		}
		for i, w := range [...]int{d, h, g, f.first, f.second, f.last, f.before, f.after, d - 1, d + 1, hf.first} {
			l.atoms.SetWord(i, &tokens[w])
		}
		l.atoms.SetValues(0, feature.Number(isRoot(max(h-d, 0))), feature.Number(feature.Distance(h-d)), feature.Number(f.kids), feature.Number(hf.kids),
			feature.Number(hf.previous), feature.Number(hf.given), feature.Agreement(&tokens[d], &tokens[h]))
		l.keys = l.templates.Keys(l.keys[:0], &l.atoms)
		hf.previous = choose(d, l.allowed[isRoot(h)])
		hf.given |= 1 << (hf.previous % 32)
	}
}

// best returns the highest scoring of the allowed labels other than except, or -1.
func (l *labelling) best(allowed []int, except int) int {
	best, top := -1, float32(0)
	for _, id := range allowed {
		if score := l.scores[id]; (score > top || best < 0) && id != except {
			best, top = id, score
		}
	}
	return best
}

// label returns the labels by word ID, reusing dst.
func (l *labelling) label(dst []string, tokens []feature.Token, heads []int) []string {
	dst = slices.Grow(dst[:0], len(heads))[:len(heads)]
	l.each(tokens, heads, func(d int, allowed []int) int {
		id := allowed[0]
		if len(allowed) > 1 {
			l.weights.Rows(l.scores, l.keys)
			id = l.best(allowed, -1)
		}
		dst[d] = l.names[id]
		return id
	})
	return dst
}

// trainLabeller learns the known arcs' labels, in the context of trees if those are given.
func trainLabeller(data *Data, set *labelSet, trees [][]int) *labeller {
	learner := weights.NewLearner(len(set.names), 32*data.Words, 22)
	l := (&labeller{set, labelLayout.Compile(labelTemplates, data.Without), learner}).start()
	rng, dropout := rand.New(rand.NewPCG(data.Seed, 2)), feature.NewDropout(labelDropout, data.Seed)
	for range labelEpochs {
		for _, i := range rng.Perm(len(data.Examples)) {
			ex := data.Examples[i]
			heads := ex.Heads
			if trees != nil {
				heads = trees[i]
			}
			l.each(ex.Tokens, heads, func(d int, allowed []int) int {
				dropout.Redraw()
				keys := dropout.Thin(l.keys)
				learner.Rows(l.scores, keys)
				if gold, ok := set.ids[ex.labels[d]]; ok && ex.Heads[d] != conll.Unknown {
					if rival := l.best(allowed, gold); rival >= 0 && l.scores[gold] < l.scores[rival]+labelMargin {
						learner.Add(keys, gold, 1)
						learner.Add(keys, rival, -1)
					}
					learner.Step()
				}
				return l.best(allowed, -1)
			})
		}
	}
	l.weights = learner.Average()
	return l.labeller
}
