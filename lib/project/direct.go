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
	words  int
	heads  []int
	labels []string
	source []int // the word that each node stands for, or 0
	gone   []bool
}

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
		below := d.dependents(dummy)
		// The best heir is a word linked to the DUMMY's source word, and strongly so if one is.
		heir := slices.Index(below, p.toTarget[d.source[dummy]])
		if heir < 0 {
			heir = slices.IndexFunc(below, func(w int) bool { return d.source[w] == 0 })
		}
		switch {
		case len(below) == 1:
			d.replace(dummy, below[0])
		case !p.RemoveDummies:
		case heir >= 0:
			d.replace(dummy, below[heir])
		case len(below) > 0 && d.heads[dummy] == 0:
			d.replace(dummy, below[0])
		default:
			d.remove(dummy, d.heads[dummy])
		}
	}
	for t := 1; t <= d.words; t++ {
		w := &p.target.Words[t-1]
		if d.source[t] == 0 && p.RemoveDummies {
			d.labels[t] = fillerLabel
		}
		if w.Tag() != conll.None {
			continue
		}
		if d.source[t] != 0 {
			w.CPOS, w.POS = p.source.Words[d.source[t]-1].CPOS, p.source.Words[d.source[t]-1].POS
		} else if !p.RemoveDummies && d.heads[t] != conll.Unknown {
			w.CPOS, w.POS = dummyLabel, dummyLabel
		}
	}
	if p.RemoveDummies {
		copy(p.heads, d.heads)
		copy(p.labels, d.labels)
	} else {
		p.rewriteTarget(d)
	}
}

// applyRules gives every source word exactly one node, and copies the arcs.
func (p *Projector) applyRules() *draft {
	d := &draft{words: len(p.target.Words)}
	for range d.words + 1 {
		d.add(0)
	}
	heads := p.source.Heads(nil)
	linked, node := make([][]int, len(heads)), make([]int, len(heads))
	for _, l := range p.grown() {
		linked[l.S+1] = append(linked[l.S+1], int(l.T+1))
	}
	depth := func(s int) (n int) {
		for ; s > 0; s = heads[s] {
			n++
		}
		return n
	}
	for s, targets := range linked {
		if len(targets) > 1 { // one to many
			node[s] = d.add(s)
			for _, t := range targets {
				d.heads[t], d.labels[t] = node[s], dummyLabel
			}
		} else if len(targets) == 1 { // many to one: the highest source word wins
			if rival := d.source[targets[0]]; rival == 0 || depth(s) < depth(rival) {
				node[rival], node[s], d.source[targets[0]] = 0, targets[0], s
			}
		}
	}
	for s := 1; s < len(node); s++ {
		if node[s] == 0 { // unaligned source
			node[s] = d.add(s)
		}
	}
	for s := 1; s < len(node); s++ {
		if d.heads[node[s]], d.labels[node[s]] = conll.Unknown, p.source.Words[s-1].Label; heads[s] != conll.Unknown {
			d.heads[node[s]] = node[heads[s]]
		}
	}
	return d
}

// rewriteTarget removes the unaligned words and puts the DUMMY nodes in: one
// after the words that it groups, any other beside its head on the side that the source has it.
func (p *Projector) rewriteTarget(d *draft) {
	children := tree.Children(d.heads)
	var place func(w int) float64
	place = func(w int) float64 {
		if w <= d.words {
			return float64(max(w, 0))
		}
		for _, c := range slices.Backward(children[w]) {
			if d.source[c] == 0 {
				return float64(c) + 0.25
			}
		}
		if d.source[w] < p.source.Words[d.source[w]-1].Head {
			return place(d.heads[w]) - 1.0/1024
		}
		return place(d.heads[w]) + 1.0/1024
	}
	var order []int
	places := make([]float64, len(d.heads))
	for w := 1; w < len(d.heads); w++ {
		if !d.gone[w] && (d.source[w] != 0 || d.heads[w] != conll.Unknown) {
			order, places[w] = append(order, w), place(w)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(places[a], places[b]), cmp.Compare(d.source[a], d.source[b]))
	})
	ids := make([]int, len(d.heads))
	for i, w := range order {
		ids[w] = i + 1
	}
	words := make([]conll.Word, len(order))
	p.heads, p.labels = filled(p.heads, len(order)+1, conll.Unknown), filled(p.labels, len(order)+1, "")
	for i, w := range order {
		if w <= d.words {
			words[i] = p.target.Words[w-1]
		} else {
			from := &p.source.Words[d.source[w]-1]
			words[i] = conll.NewWord(dummyForm)
			words[i].CPOS, words[i].POS = from.CPOS, from.POS
		}
		if d.heads[w] != conll.Unknown {
			p.heads[i+1], p.labels[i+1] = ids[d.heads[w]], d.labels[w]
		}
	}
	p.target.ReplaceWords(words)
}
