package project

import (
	"cmp"
	"slices"

	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

const (
	dummyForm  = "DUMMY"
	dummyLabel = "dummy" // also the tag of a word that only a DUMMY governs
)

// A draft is the target sentence with DUMMY nodes after its own words (Hwa et al. 2005; Tiedemann 2014, section 2).
type draft struct {
	words  int // the number of the target's own
	heads  []int
	labels []string
	source []int // the word that each node stands for, or 0
	gone   []bool
}

// add appends an unattached node that stands for a source word, and returns its ID.
func (d *draft) add(source int) int {
	d.heads, d.labels = append(d.heads, conll.Unknown), append(d.labels, "")
	d.source, d.gone = append(d.source, source), append(d.gone, false)
	return len(d.heads) - 1
}

// replace removes a DUMMY; heir, one of its dependents, takes over its arcs.
func (d *draft) replace(dummy, heir int) {
	if d.source[heir] == 0 || d.heads[dummy] == 0 {
		d.labels[heir] = d.labels[dummy]
	}
	d.source[heir] = cmp.Or(d.source[heir], d.source[dummy])
	d.heads[heir] = d.heads[dummy]
	d.remove(dummy, heir)
}

// remove takes out a DUMMY, and gives its dependents another head.
func (d *draft) remove(dummy, newHead int) {
	for w, h := range d.heads {
		if h == dummy {
			d.heads[w] = newHead
		}
	}
	d.heads[dummy], d.gone[dummy] = conll.Unknown, true
}

func (d *draft) dependents(h int) (found []int) {
	for w, head := range d.heads {
		if head == h {
			found = append(found, w)
		}
	}
	return found
}

func (p *Projector) direct() {
	if p.source.Empty() || p.target.Empty() {
		return
	}
	d := p.applyRules()
	for dummy := d.words + 1; dummy < len(d.heads); dummy++ {
		p.collapse(d, dummy)
	}
	p.nameWords(d)
	if p.RemoveDummies {
		copy(p.heads, d.heads)
		copy(p.labels, d.labels)
	} else {
		p.rewriteTarget(d)
	}
}

// collapse takes out a DUMMY that has one dependent, or with RemoveDummies any.
func (p *Projector) collapse(d *draft, dummy int) {
	below := d.dependents(dummy)
	if len(below) == 1 {
		d.replace(dummy, below[0])
		return
	}
	if !p.RemoveDummies {
		return
	}
	// The best heir is a word linked to the DUMMY's source word, and strongly so if one is.
	heir := slices.Index(below, p.toTarget[d.source[dummy]])
	if heir < 0 {
		heir = slices.IndexFunc(below, func(w int) bool { return d.source[w] == 0 })
	}
	isRoot := d.heads[dummy] == 0
	switch {
	case heir >= 0:
		d.replace(dummy, below[heir])
	case isRoot && len(below) > 0:
		d.replace(dummy, below[0])
	default:
		d.remove(dummy, d.heads[dummy])
	}
}

// nameWords gives the untagged words their source words' tags, and fillers to those that stand for no source word.
func (p *Projector) nameWords(d *draft) {
	for t := 1; t <= d.words; t++ {
		w := &p.target.Words[t-1]
		if d.source[t] == 0 && p.RemoveDummies {
			d.labels[t] = fillerLabel
		}
		if w.Tag() != conll.None {
			continue
		}
		if d.source[t] != 0 {
			from := &p.source.Words[d.source[t]-1]
			w.CopyTags(from)
		} else if !p.RemoveDummies && d.heads[t] != conll.Unknown {
			w.CPOS, w.POS = dummyLabel, dummyLabel
		}
	}
}

// applyRules gives every source word exactly one node, and copies the arcs.
func (p *Projector) applyRules() *draft {
	d := &draft{words: len(p.target.Words)}
	for range d.words + 1 {
		d.add(0)
	}
	heads := p.source.Heads(nil)
	node := make([]int, len(heads)) // by source word
	for s, targets := range p.bySource(p.grown()) {
		if len(targets) > 1 {
			// One to many: a DUMMY groups the target words.
			node[s] = d.add(s)
			for _, t := range targets {
				d.heads[t], d.labels[t] = node[s], dummyLabel
			}
		} else if len(targets) == 1 {
			// Many to one: the highest source word wins.
			t := targets[0]
			rival := d.source[t]
			if rival == 0 || depth(heads, s) < depth(heads, rival) {
				node[rival] = 0
				node[s], d.source[t] = t, s
			}
		}
	}
	// A source word that is unlinked, or has lost, becomes a DUMMY.
	for s := 1; s < len(node); s++ {
		if node[s] == 0 {
			node[s] = d.add(s)
		}
	}
	for s := 1; s < len(node); s++ {
		d.labels[node[s]] = p.source.Words[s-1].Label
		d.heads[node[s]] = conll.Unknown
		if heads[s] != conll.Unknown {
			d.heads[node[s]] = node[heads[s]]
		}
	}
	return d
}

// depth is the number of words from this one up to its root.
func depth(heads []int, word int) (n int) {
	for ; word > 0; word = heads[word] {
		n++
	}
	return n
}

// place says where a node goes, on the scale of the target's IDs. A DUMMY goes after the words that
// it groups, or else beside its head, on the side that the source has it.
func (p *Projector) place(d *draft, children [][]int, node int) float64 {
	// A DUMMY beside a DUMMY takes a second small step, and hundreds must fit before the next word.
	const afterGroup, besideHead = 0.25, 1.0 / 1024
	if node <= d.words {
		return float64(max(node, 0))
	}
	for _, child := range slices.Backward(children[node]) {
		if d.source[child] == 0 {
			return float64(child) + afterGroup
		}
	}
	head := p.place(d, children, d.heads[node])
	if s := d.source[node]; s < p.source.Words[s-1].Head {
		return head - besideHead
	}
	return head + besideHead
}

// rewriteTarget removes the unlinked words, and puts the DUMMY nodes in.
func (p *Projector) rewriteTarget(d *draft) {
	children := tree.Children(d.heads)
	var order []int
	places := make([]float64, len(d.heads))
	for w := 1; w < len(d.heads); w++ {
		isLinked := d.source[w] != 0 || d.heads[w] != conll.Unknown
		if isLinked && !d.gone[w] {
			order = append(order, w)
			places[w] = p.place(d, children, w)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(places[a], places[b]), cmp.Compare(d.source[a], d.source[b]))
	})
	newID := make([]int, len(d.heads))
	for i, w := range order {
		newID[w] = i + 1
	}
	words := make([]conll.Word, len(order))
	p.clearArcs(len(order))
	for i, w := range order {
		if w <= d.words {
			words[i] = p.target.Words[w-1]
		} else {
			from := &p.source.Words[d.source[w]-1]
			words[i] = conll.NewWord(dummyForm)
			words[i].CopyTags(from)
		}
		if d.heads[w] != conll.Unknown {
			p.heads[i+1], p.labels[i+1] = newID[d.heads[w]], d.labels[w]
		}
	}
	p.target.ReplaceWords(words)
}
