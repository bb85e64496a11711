package aligner

import "treegraft/lib/stream"

// placeSlips notes in each fit the offset of its pair. Lengths find the slips, to within some lines, and then
// the trained lexicon finds the very line at which each starts and ends.
func (t *training) placeSlips(fits []Fit) {
	var finder slipFinder
	for n, fit := range fits {
		finder.add(fit, stretchOf(fit, n, stream.Position{}))
		fits[n].placed = true
	}
	for _, s := range finder.slips() {
		first := t.placeChange(s.First, 0, s.Offset)
		end := len(fits)
		if s.Last+1 < len(fits) {
			end = t.placeChange(s.Last+1, s.lastOffset, 0) + max(s.lastOffset, 0)
		}
		for n := first; n < min(end, len(fits)); n++ {
			fits[n].offset = int8(s.Offset)
		}
	}
}

// placeChange returns the first source sentence that no longer has the earlier offset, somewhere near a guess.
// It tries each in turn, for the most evidence from the pairs before it and after it.
func (t *training) placeChange(guess, earlier, later int) int {
	const reach = 2 * farthestSlip
	// Where the target lacks lines, as many source sentences have no translation.
	untranslated := max(earlier-later, 0)
	sh := &sheet{Model: t.model}
	best := max(guess-reach, 0)
	var gain, most float32
	for n := best; n < min(guess+reach, t.Len()); n++ {
		// To put the change after n is to win one pair at the earlier offset, and lose one at the later.
		gain += t.evidenceAt(sh, n, earlier) - t.evidenceAt(sh, n+untranslated, later)
		if gain > most {
			best, most = n+1, gain
		}
	}
	return best
}

// evidenceAt is how well the nth source sentence fits the target that is so many lines later,
// by what the other pairs have taught. Where there is no such pair, it is that of a middling decoy.
func (t *training) evidenceAt(sh *sheet, n, offset int) float32 {
	j := &t.model.judge
	pairs := [2]int{n, n + offset}
	for _, at := range pairs {
		if at >= 0 && at < t.Len() {
			t.tokens(&sh.words, at)
		}
		if at < 0 || at >= t.Len() || len(sh.words[source]) == 0 {
			return j.decoys[len(j.decoys)/2]
		}
	}
	if offset == 0 {
		sh.lookUp(t.depth, t.own[n])
	} else {
		t.lookUpDecoy(sh, pairs, func(n int) []share { return t.own[n] })
	}
	return j.total(sh.evidence(j.lengthRatio))
}
