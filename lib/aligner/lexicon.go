package aligner

import "treegraft/internal/linear/kernel"

// The lexicon gives the odds of word b as the translation of word a: P(b | a) / P(b). They start at 1, and each
// level of classes, from the coarsest to the words themselves, refines the odds of the level before:
//
//	odds = (links(a, b) / P(b) + backOff * odds) / (links(a) + backOff)
//
// So a class with many links speaks for itself, and one with few is judged by the coarser classes.

const (
	// backOff is how many links' worth of trust each level puts in the one before.
	backOff = 10
	// cognate is the prior probability that a word is translated by one spelt alike.
	cognate = 0.1

	// unlinkedPrior is the share of words taken to go without a link, before any are counted.
	unlinkedPrior = 0.2
	// unlinkedBackOff is the same as backOff, for how often a class goes without a link.
	unlinkedBackOff = 2
	// unlinkedFloor lets even a word that always had a link go without one.
	unlinkedFloor = 0.01
)

// lexiconSpace is lookUp's scratch space. Its matrices have a row for each source word.
type lexiconSpace struct {
	// ofTarget is the target direction's odds. They are worked out beside the source's, and transposed at the end.
	ofTarget []float32
	own      []float32    // this pair's part of the counts
	ownTotal [2][]float32 // the same, summed for each word
	rarity   [2][]float32 // for each word, 1 / P(class) at the present level
	trust    [2][]float32 // for each word, 1 / (links(class) + backOff)
	keys     []key        // of the target words
}

// lookUp fills odds from the first depth levels. It leaves out of the counts
// what this pair put in, which is own, so that a rare word cannot vouch for its own links.
func (sh *sheet) lookUp(depth int, own []share) {
	sh.startOdds(own)
	sh.fillOdds(depth)
}

func (sh *sheet) fillOdds(depth int) {
	withTags := sh.UsesTrees()
	for k := range depth {
		sh.weighClasses(k)
		if k == shortLevel {
			sh.addCognates()
		}
		sh.refine(k)
		if k == kindLevel && withTags {
			sh.refineByTails()
		}
	}
	if withTags {
		sh.favourUsualTags()
	}
	for i := range sh.words[source] {
		_, ofTarget := sh.oddsWith(i)
		for j, odds := range ofTarget {
			sh.odds[target][j*sh.stride[target]+1+i] = odds
		}
	}
	for d, words := range sh.words {
		for i := range words {
			sh.row(d, i)[0] = sh.unlinkedOdds(d, i, depth)
		}
	}
}

// startOdds makes room for this pair, sets all odds to 1, and lays out its own counts.
func (sh *sheet) startOdds(own []share) {
	w := &sh.lexicon
	n, m := len(sh.words[source]), len(sh.words[target])
	for d, words := range sh.words {
		sh.stride[d] = kernel.Padded(len(sh.words[1-d]) + 1)
		sh.odds[d] = zeroed(sh.odds[d], len(words)*sh.stride[d])
		w.ownTotal[d] = zeroed(w.ownTotal[d], len(words))
		w.rarity[d] = zeroed(w.rarity[d], len(words))
		w.trust[d] = zeroed(w.trust[d], len(words))
	}
	w.ofTarget = zeroed(w.ofTarget, n*m)
	for i := range n {
		ofSource, ofTarget := sh.oddsWith(i)
		fill(ofSource, 1)
		fill(ofTarget, 1)
	}
	w.own = zeroed(w.own, n*m)
	for _, o := range own {
		w.own[int(o.s)*m+int(o.t)] = o.p
		w.ownTotal[source][o.s] += o.p
		w.ownTotal[target][o.t] += o.p
	}
}

// oddsWith returns, by target word, the odds of source word i given that word, and of that word given source word i.
func (sh *sheet) oddsWith(i int) (ofSource, ofTarget []float32) {
	m := len(sh.words[target])
	return sh.row(source, i)[1:], sh.lexicon.ofTarget[i*m:][:m]
}

// otherLinks is how many links the class of word i has at level k, without those of that word itself.
func (sh *sheet) otherLinks(d, i, k int) float32 {
	id := sh.words[d][i].class[k]
	return max(sh.languages[d][k].linked[id]-sh.lexicon.ownTotal[d][i], 0)
}

// weighClasses finds each word's rarity and trust at level k.
func (sh *sheet) weighClasses(k int) {
	for d, words := range sh.words {
		seen := sh.languages[d][k].seen
		for i := range words {
			sh.lexicon.rarity[d][i] = sh.size[d] / max(seen[words[i].class[k]], 1)
			sh.lexicon.trust[d][i] = 1 / (sh.otherLinks(d, i, k) + backOff)
		}
	}
}

// addCognates raises the odds of words that are spelt alike, and most for rare ones, such as names.
func (sh *sheet) addCognates() {
	rarity := &sh.lexicon.rarity
	for i := range sh.words[source] {
		ofSource, ofTarget := sh.oddsWith(i)
		letters := sh.words[source][i].letterPairs
		for j := range sh.words[target] {
			like := likeness(letters, sh.words[target][j].letterPairs)
			if like > 0 {
				ofSource[j] += float32(like * cognate * rarity[source][i])
				ofTarget[j] += float32(like * cognate * rarity[target][j])
			}
		}
	}
}

// refine mixes level k's counts into the odds, by the formula at the top of this file.
func (sh *sheet) refine(k int) {
	w := &sh.lexicon
	w.keys = w.keys[:0]
	for j := range sh.words[target] {
		w.keys = append(w.keys, keyOf(sh.words[target][j].class[k]))
	}
	// Cutting every slice to the one length m spares the inner loop its bounds checks.
	keys, m := w.keys, len(w.keys)
	targetRarity, targetTrust := w.rarity[target][:m], w.trust[target][:m]
	for i := range sh.words[source] {
		counts := sh.pairs[k][sh.words[source][i].class[k]].readable()
		ofSource, ofTarget := sh.oddsWith(i)
		ofSource, ofTarget = ofSource[:m], ofTarget[:m]
		own := w.own[i*m:][:m]
		sourceRarity, sourceTrust := w.rarity[source][i], w.trust[source][i]
		for j := range keys {
			links := counts.count(keys[j]) - own[j]
			ofSource[j] = (float32(links*sourceRarity) + float32(backOff*ofSource[j])) * targetTrust[j]
			ofTarget[j] = (float32(links*targetRarity[j]) + float32(backOff*ofTarget[j])) * sourceTrust
		}
	}
}

// unlinkedOdds is the weight of leaving a word without a link, which grows with how often its classes go without.
func (sh *sheet) unlinkedOdds(d, i, depth int) float32 {
	rate := float32(unlinkedPrior)
	for k := range depth {
		others := max(sh.languages[d][k].seen[sh.words[d][i].class[k]]-1, 0)
		unlinked := max(others-sh.otherLinks(d, i, k), 0)
		rate = (unlinked + float32(unlinkedBackOff*rate)) / (others + unlinkedBackOff)
	}
	// Only agreed links are counted, so the rate is too high for one direction alone; hence the half.
	return (rate + unlinkedFloor) / 2
}
