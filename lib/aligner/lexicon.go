package aligner

import (
	"slices"

	"treegraft/lib/internal/kernel"
)

const source, target = 0, 1

const (
	// backOff is how many links' worth of trust each level puts in the one before.
	backOff = 10
	// cognate is the prior probability that a word is translated by one spelt alike.
	cognate = 0.1
	// unlinkedBackOff is the same as backOff, for how often a class goes without a link.
	unlinkedBackOff = 2
)

// A share is the probability of one link.
type share struct {
	s, t uint16
	p    float32
}

// A sheet is one goroutine's work on one sentence pair. Direction d explains
// the words of side d by those of the other side, and its matrices have a row for each word of side d.
type sheet struct {
	*Model
	words [2][]token
	// odds[d] says how much likelier a word is as the translation of another than at
	// random. Column 0 stands for no word. After a pass, the cells are probabilities of links.
	odds   [2][]float32
	stride [2]int

	own       []float32    // this pair's part of the counts, by source and target word
	ownTotal  [2][]float32 // the same, summed for each word
	rarity    [2][]float32
	trust     [2][]float32
	keys      []key
	work      hmmSpace
	jumpCount *[2][jumpSpan]float64
}

// A key is a target class with its places in a row.
type key struct {
	class int32
	a, b  uint32
}

func zeroed(s []float32, n int) []float32 {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// lookUp fills odds from the first depth levels. It leaves out of the counts
// what this pair put in, so that a rare word cannot vouch for its own links.
func (sh *sheet) lookUp(depth int, own []share) {
	n, m := len(sh.words[source]), len(sh.words[target])
	sh.own = zeroed(sh.own, n*m)
	for d, words := range sh.words {
		sh.stride[d] = kernel.Padded(len(sh.words[1-d]) + 1)
		sh.odds[d] = zeroed(sh.odds[d], len(words)*sh.stride[d])
		sh.ownTotal[d], sh.rarity[d], sh.trust[d] = zeroed(sh.ownTotal[d], len(words)), zeroed(sh.rarity[d], len(words)), zeroed(sh.trust[d], len(words))
	}
	for _, o := range own {
		sh.own[int(o.s)*m+int(o.t)] = o.p
		sh.ownTotal[source][o.s] += o.p
		sh.ownTotal[target][o.t] += o.p
	}
	// Both directions are worked out in the source's layout; the target's is transposed at the end.
	sh.work.other = zeroed(sh.work.other, n*m)
	for i := range n {
		ofSource, ofTarget := sh.odds[source][i*sh.stride[source]+1:][:m], sh.work.other[i*m:][:m]
		for j := range ofSource {
			ofSource[j], ofTarget[j] = 1, 1
		}
	}
	for k := range depth {
		sh.weigh(k)
		if k == shortLevel {
			sh.addCognates()
		}
		sh.refine(k)
	}
	for i := range n {
		for j, odds := range sh.work.other[i*m:][:m] {
			sh.odds[target][j*sh.stride[target]+1+i] = odds
		}
	}
	for d, words := range sh.words {
		for i := range words {
			sh.odds[d][i*sh.stride[d]] = sh.unlinkedOdds(d, i, depth)
		}
	}
}

// weigh finds for each word the inverse of its class's frequency, and of its class's links.
func (sh *sheet) weigh(k int) {
	for d, words := range sh.words {
		c := &sh.languages[d][k]
		for i := range words {
			id := words[i].class[k]
			sh.rarity[d][i] = sh.size[d] / max(c.seen[id], 1)
			sh.trust[d][i] = 1 / (max(c.linked[id]-sh.ownTotal[d][i], 0) + backOff)
		}
	}
}

func (sh *sheet) addCognates() {
	m := len(sh.words[target])
	for i := range sh.words[source] {
		for j := range sh.words[target] {
			if like := likeness(sh.words[source][i].spelling, sh.words[target][j].spelling); like > 0 {
				sh.odds[source][i*sh.stride[source]+1+j] += float32(like * cognate * sh.rarity[source][i])
				sh.work.other[i*m+j] += float32(like * cognate * sh.rarity[target][j])
			}
		}
	}
}

var emptyRow = row{cells: make([]cell, 1)}

// refine mixes level k's counts into the odds.
func (sh *sheet) refine(k int) {
	sh.keys = sh.keys[:0]
	for _, t := range sh.words[target] {
		a, b := places(t.class[k])
		sh.keys = append(sh.keys, key{t.class[k], a, b})
	}
	keys := sh.keys
	m := len(keys)
	rarity, trust := sh.rarity[target][:m], sh.trust[target][:m]
	for i := range sh.words[source] {
		r := &sh.pairs[k][sh.words[source][i].class[k]]
		if r.used == 0 {
			r = &emptyRow
		}
		ofSource, ofTarget, own := sh.odds[source][i*sh.stride[source]+1:][:m], sh.work.other[i*m:][:m], sh.own[i*m:][:m]
		sourceRarity, sourceTrust := sh.rarity[source][i], sh.trust[source][i]
		for j := range keys {
			count := r.count(keys[j].class, keys[j].a, keys[j].b) - own[j]
			ofSource[j] = (float32(count*sourceRarity) + float32(backOff*ofSource[j])) * trust[j]
			ofTarget[j] = (float32(count*rarity[j]) + float32(backOff*ofTarget[j])) * sourceTrust
		}
	}
}

// unlinkedOdds is the weight of leaving a word without a link, which grows with how often its classes go without.
func (sh *sheet) unlinkedOdds(d, i, depth int) float32 {
	rate := float32(0.2)
	for k := range depth {
		c, id := &sh.languages[d][k], sh.words[d][i].class[k]
		others := max(c.seen[id]-1, 0)
		rate = (max(others-max(c.linked[id]-sh.ownTotal[d][i], 0), 0) + float32(unlinkedBackOff*rate)) / (others + unlinkedBackOff)
	}
	return (rate + 0.01) / 2
}
