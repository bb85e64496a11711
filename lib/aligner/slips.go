package aligner

import (
	"math"
	"slices"
)

// A slip is a stretch in which the target has lost or gained lines, so that each sentence's translation is a few
// lines away. Where neighbouring sentences share a topic, such pairs may each look like translations. What gives them
// away is that other pairs, at a constant offset, fit better still.
type slip struct {
	Stretch
	// lastOffset is the Offset at the end of the stretch.
	lastOffset int
}

const (
	// farthestSlip is the greatest offset that is looked for. Beyond it the sides seem simply unrelated.
	farthestSlip = 16
	offsets      = 2*farthestSlip + 1

	// The states are the offsets, from the lowest, and then one for text in which no offset fits.
	inStep    = farthestSlip
	unmatched = offsets
	states    = offsets + 1

	// changeCost is the log odds against a change of state at any one pair.
	changeCost = 15
)

// A slipFinder follows the offset through a corpus by the sentences' lengths alone, which match in translations
// (Gale and Church 1993) and owe nothing to the topic. It is the Viterbi algorithm. It keeps only the points at which
// the best paths change state, so its memory does not grow with the corpus.
type slipFinder struct {
	// recent has the log lengths of the last pairs, the newest first, and 0 for a pair that has none.
	recent [farthestSlip + 1][2]float64
	// ratio is the log length of a target less that of its source, and scatter how far from that wrong pairs fall.
	// Both are running means, since a corpus may hold several kinds of text.
	ratio, scatter float64
	measured       int

	scores [states]float64
	paths  [states]*turn
	// seen is all the pairs so far.
	seen Stretch
}

// A turn is a change of state. The path before it is shared with other paths.
type turn struct {
	before *turn
	// from is the state that ends, and past is all the pairs up to there.
	from int
	past Stretch
	// next is the first pair in the new state.
	next Stretch
}

// add takes the fit of the next pair, which is described by a Stretch of its own.
func (f *slipFinder) add(fit Fit, pair Stretch) {
	if f.paths[inStep] == nil {
		start := &turn{next: pair}
		for state := range states {
			f.paths[state], f.scores[state] = start, -changeCost
		}
		f.scores[inStep] = 0
	}
	best := f.best()
	top, leaveBest := f.scores[best], &turn{before: f.paths[best], from: best, past: f.seen, next: pair}
	evidence := f.weigh(fit)
	for state := range states {
		score := f.scores[state] - top
		if score < -changeCost {
			score, f.paths[state] = -changeCost, leaveBest
		}
		f.scores[state] = score + evidence[state]
	}
	f.seen.extend(pair)
}

// best is the likeliest state, and among equals that of being in step.
func (f *slipFinder) best() int {
	best := inStep
	for state, score := range f.scores {
		if score > f.scores[best] {
			best = state
		}
	}
	return best
}

// weigh returns the log odds of each state against unmatched, from one more pair.
func (f *slipFinder) weigh(fit Fit) (evidence [states]float64) {
	if fit.placed {
		for state := range evidence {
			if state != inStep+int(fit.offset) {
				evidence[state] = math.Inf(-1)
			}
		}
		return evidence
	}
	copy(f.recent[1:], f.recent[:])
	f.recent[0] = [2]float64{}
	if !fit.Known {
		return evidence
	}
	const padding = 5 // letters, since the lengths of very short lines say little
	for d, letters := range fit.letters {
		f.recent[0][d] = math.Log(float64(letters + padding))
	}
	f.measured++
	const memory = 100 // pairs
	rate := 1 / float64(min(f.measured, memory))
	f.ratio += rate * (f.recent[0][target] - f.recent[0][source] - f.ratio)

	var sum, count float64
	for state := range offsets {
		// One of the two sentences is the newest, and the other is as far back as the offset says.
		offset := state - inStep
		s, t := f.recent[max(offset, 0)][source], f.recent[max(-offset, 0)][target]
		if s == 0 || t == 0 {
			continue
		}
		miss := math.Abs(t - s - f.ratio)
		if f.measured > farthestSlip { // until then, the means are unsure and some offsets have no pair
			evidence[state] = lengthOdds(miss, f.scatter)
		}
		sum, count = sum+miss, count+1
	}
	f.scatter += rate * (sum/count - f.scatter)
	return evidence
}

// lengthOdds is the log odds that two sentences are translations, if their log lengths miss each other by so much.
// The misses are taken to be exponential. Those of translations are closer, apart from a share of loose ones.
func lengthOdds(miss, scatter float64) float64 {
	const closer, loose, leastScatter = 3, 0.1, 0.05
	return math.Log(loose + (1-loose)*closer*math.Exp((1-closer)*miss/max(scatter, leastScatter)))
}

// slips returns those on the best path so far, in order. One that follows another directly is part of it.
func (f *slipFinder) slips() (found []slip) {
	state, end := f.best(), f.seen
	joins := false
	for t := f.paths[state]; t != nil; t = t.before {
		slipped := state != inStep && state != unmatched
		if slipped && !joins {
			found = append(found, slip{Stretch: Stretch{Last: end.Last}, lastOffset: state - inStep})
		}
		if slipped {
			s := &found[len(found)-1]
			s.First, s.Position, s.Offset = t.next.First, t.next.Position, state-inStep
			s.Pairs += end.Pairs - t.past.Pairs
		}
		state, end, joins = t.from, t.past, slipped
	}
	slices.Reverse(found)
	return found
}
