package aligner

import (
	"math"
	"slices"

	"treegraft/lib/stream"
)

// judgeCorpus returns the fit of every pair. It comes right after the first round, and untaught is the model from
// before that round.
//
// Only then can a pair be left out of the counts exactly. Later, its links have shaped those of other pairs, which
// vouch for it in turn, and even unrelated texts look like translations.
func (t *training) judgeCorpus(untaught *Model) []Fit {
	// firstShares works out again what the first round counted for the nth pair.
	firstShares := func(sh *sheet, dst []share, n int) []share {
		t.tokens(&sh.words, n)
		if len(sh.words[source]) == 0 {
			return dst
		}
		sh.lookUp(roughDepth, nil)
		sh.model1(source)
		sh.model1(target)
		return sh.appendAgreed(dst, false)
	}
	before := &sheet{Model: untaught}
	t.model.judge = t.weighDecoys(func(n int) []share { return firstShares(before, nil, n) })

	type worker struct {
		before, after sheet
		own           []share
	}
	workers := make([]worker, max(t.jobs, 1))
	fits := make([]Fit, t.Len())
	stream.Each(len(workers), len(fits), func(job, n int) {
		w := &workers[job]
		w.before.Model, w.after.Model = untaught, t.model
		w.own = firstShares(&w.before, w.own[:0], n)
		w.after.words = w.before.words
		if len(w.after.words[source]) > 0 {
			w.after.lookUp(roughDepth, w.own)
			fits[n] = w.after.judgePair()
		}
	})
	return fits
}

const (
	// mostDecoys is enough for a score to be right within a few hundredths.
	mostDecoys = 600
	// A decoy's target is up to decoyReach pairs away. Pairs so near share names and topics, as those of a corpus
	// that has slipped do. And in such a corpus few decoys hit on the true translation.
	decoyReach = 12
)

// weighDecoys returns a judge for the present lexicon. sharesOf gives the nth pair's part in its counts.
func (t *training) weighDecoys(sharesOf func(n int) []share) (j judge) {
	sh := &sheet{Model: t.model}
	var usable []int
	var letters [2]int
	for n := range t.pairs {
		t.tokens(&sh.words, n)
		if len(sh.words[source]) > 0 {
			usable = append(usable, n)
			letters[source] += letterCount(sh.words[source])
			letters[target] += letterCount(sh.words[target])
		}
	}
	j.lengthRatio = float32(letters[target]+1) / float32(letters[source]+1)

	count := min(mostDecoys, decoyReach*(len(usable)-1))
	var words, lengths []float32
	for k := range count {
		at := k * len(usable) / count
		distance := 1 + k%min(decoyReach, len(usable)-1)
		pairs := [2]int{usable[at], usable[(at+distance)%len(usable)]}
		if t.shareASentence(pairs) {
			continue // it would be a true pair again
		}
		t.lookUpDecoy(sh, pairs, sharesOf)
		e := sh.evidence(j.lengthRatio)
		words, lengths = append(words, e.words), append(lengths, e.length)
	}
	j.wordsUnit, j.lengthUnit = deviation(words), deviation(lengths)
	for k := range words {
		j.decoys = append(j.decoys, j.total(evidence{words[k], lengths[k]}))
	}
	slices.Sort(j.decoys)
	return j
}

func (c *Corpus) shareASentence(pairs [2]int) bool {
	a, b := c.pairs[pairs[0]], c.pairs[pairs[1]]
	return slices.Equal(a[source], b[source]) || slices.Equal(a[target], b[target])
}

// lookUpDecoy fills the odds for the source of one pair with the target of another. As for a true pair, what
// each sentence put into the counts is left out.
func (t *training) lookUpDecoy(sh *sheet, pairs [2]int, sharesOf func(n int) []share) {
	var words [2][2][]token
	for d, n := range pairs {
		t.tokens(&words[d], n)
		sh.words[d] = words[d][d]
	}
	sh.startOdds(nil)
	w := &sh.lexicon
	for _, l := range sharesOf(pairs[source]) {
		w.ownTotal[source][l.s] += l.p
	}
	for _, l := range sharesOf(pairs[target]) {
		w.ownTotal[target][l.t] += l.p
	}
	sh.fillOdds(t.depth)
}

// deviation is the standard deviation, but never so small that dividing by it would blow up rounding errors.
func deviation(values []float32) float32 {
	const least = 0.05
	var sum, squares float64
	for _, v := range values {
		sum += float64(v)
		squares += float64(v * v)
	}
	n := float64(max(len(values), 1))
	variance := squares/n - float64(sum/n*sum/n)
	return float32(math.Sqrt(max(variance, least*least)))
}
