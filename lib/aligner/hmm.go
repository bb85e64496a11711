package aligner

import (
	"math"

	"treegraft/internal/linear/kernel"
)

// Jumps of up to maxJump words either way have a probability each; longer ones share that of the longest.
const (
	maxJump  = 32
	jumpSpan = 2*maxJump + 1
)

// A jumpTable has the weight of each jump, at its jumpIndex. A jump of 1 is to the next word.
type jumpTable [jumpSpan]float32

// jumpCounts is a jumpTable for sums over a corpus.
type jumpCounts [jumpSpan]float64

func jumpIndex(jump int) int { return min(max(jump, -maxJump), maxJump) + maxJump }

// layOut spreads the table out for kernel.Convolve over the given number of places. Convolving values with these
// taps gives each place the sum of the values at all places, each times the weight of the jump from there to it.
// With the direction backward, the jump is from it to there.
func (t *jumpTable) layOut(taps []float32, places, direction int) {
	for k := range taps {
		taps[k] = t[jumpIndex(direction*(k-places+1))]
	}
}

// The directions of layOut.
const forward, backward = 1, -1

// tiny keeps a sum that is divided by from being 0.
const tiny = 1e-30

// floor keeps probabilities out of the denormal range, where arithmetic is very slow.
func floor(p float32) float32 { return p + 1e-15 }

// hmmSpace is the scratch space of model1 and hmm. Its matrices have a row for each word and a column for each state.
type hmmSpace struct {
	place []float32 // model 1's

	taps, backTaps []float32 // the jumps, laid out in each direction
	leave          []float32 // for each state, 1 over the total weight of the jumps from it

	at     []float32 // row j is the probability of each state before word j, given the words before it
	linked []float32 // row j is the weight of word j's link to each state, given the words up to it
	scales []float32 // what each word's weights were multiplied by, to sum to 1

	beta     []float32 // for each state, the weight of the words still to come
	arriving []float32 // for each state, the weight of linking the present word to it, and of the words to come
	leaving  []float32 // for each state, its probability times leave
	sum      []float32
	wide     []float32
}

// diagonal is how strongly model 1 prefers links between words at the same relative place.
const diagonal = 3

// model1 turns odds into probabilities as IBM model 1 does, with a mild liking for the diagonal: a link's prior is
// exp(-diagonal * distance), where the distance is between the two words' places as shares of their sentences.
func (sh *sheet) model1(d int) {
	// The prior is the ratio of two such numbers, which takes one Exp for each word, and not for each link.
	placeOf := func(i, words int) float32 {
		return float32(math.Exp(diagonal * (float64(i) + 0.5) / float64(words)))
	}
	w := &sh.chain
	w.place = zeroed(w.place, len(sh.words[1-d]))
	for i := range w.place {
		w.place[i] = placeOf(i, len(w.place))
	}
	for j := range sh.words[d] {
		here, odds := placeOf(j, len(sh.words[d])), sh.row(d, j)
		var priors, sum float32
		for i, there := range w.place {
			prior := min(here, there) / max(here, there)
			odds[i+1] *= prior
			priors += prior
			sum += odds[i+1]
		}
		scale := 1 / (sum + float32(priors*odds[0]) + tiny)
		for i := range odds {
			odds[i] *= scale
		}
	}
}

// hmm turns odds into probabilities by the forward-backward algorithm.
//
// The model goes through the words of side d. Its state is the position of the last link on the other side, counted
// from 1, and 0 before the first. A word either jumps to a position and links to the word there, or has no link and
// leaves the state as it was. The sentence ends with a jump to just past the other side's last word.
func (sh *sheet) hmm(d int) {
	sh.layJumps(d)
	sh.goForward(d)
	sh.goBackward(d)
}

// layJumps fills taps, backTaps and leave.
func (sh *sheet) layJumps(d int) {
	w, states, stride := &sh.chain, len(sh.words[1-d])+1, sh.stride[d]
	w.taps = zeroed(w.taps, states+stride)
	w.backTaps = zeroed(w.backTaps, states+stride)
	sh.jumps[d].layOut(w.taps, states, forward)
	sh.jumps[d].layOut(w.backTaps, states, backward)

	w.arriving = zeroed(w.arriving, states)
	fill(w.arriving[1:], 1) // no jump leads to state 0
	w.leave = zeroed(w.leave, stride)
	kernel.Convolve(w.leave, w.arriving, w.backTaps)
	for i := range states {
		w.leave[i] = 1 / w.leave[i]
	}
}

// goForward fills at, linked and scales, from the first word to the last.
func (sh *sheet) goForward(d int) {
	w, rows, states, stride := &sh.chain, len(sh.words[d]), len(sh.words[1-d])+1, sh.stride[d]
	w.at = zeroed(w.at, (rows+1)*stride)
	w.linked = zeroed(w.linked, rows*stride)
	w.scales = zeroed(w.scales, rows)
	w.leaving = zeroed(w.leaving, states)
	w.at[0] = 1
	for j := range rows {
		odds, linked := sh.row(d, j)[:states], w.linked[j*stride:][:stride]
		before, after := w.at[j*stride:][:states], w.at[(j+1)*stride:][:states]
		for i, p := range before {
			w.leaving[i] = p * w.leave[i]
		}
		kernel.Convolve(linked, w.leaving, w.taps)
		linked[0] = 0
		total := float32(tiny)
		for i := range after {
			linked[i] *= odds[i]
			stayed := float32(before[i] * odds[0])
			after[i] = linked[i] + stayed
			total += after[i]
		}
		w.scales[j] = 1 / total
		for i := range after {
			after[i] = floor(after[i] * w.scales[j])
		}
	}
}

// goBackward goes from the last word to the first, and replaces each word's odds with its probabilities.
func (sh *sheet) goBackward(d int) {
	w, rows, states, stride := &sh.chain, len(sh.words[d]), len(sh.words[1-d])+1, sh.stride[d]
	w.beta = zeroed(w.beta, states)
	w.sum = zeroed(w.sum, stride)
	var total float32
	for i, p := range w.at[rows*stride:][:states] {
		w.beta[i] = sh.jumps[d][jumpIndex(states-i)] // the jump that ends the sentence
		total += float32(p * w.beta[i])
	}
	for i := range w.beta {
		w.beta[i] /= total
	}
	for j := rows - 1; j >= 0; j-- {
		odds, linked, scale := sh.row(d, j)[:states], w.linked[j*stride:][:states], w.scales[j]
		stay := odds[0] * scale
		for i, beta := range w.beta {
			w.arriving[i] = beta * odds[i] * scale
			odds[i] = linked[i] * beta * scale
		}
		w.arriving[0] = 0
		if sh.jumpCount != nil {
			sh.countJumps(d, w.at[j*stride:][:states])
		}
		kernel.Convolve(w.sum, w.arriving, w.backTaps)
		for i, beta := range w.beta {
			w.beta[i] = floor(float32(w.sum[i]*w.leave[i]) + float32(beta*stay))
		}
	}
}

// countJumps adds the expected jumps into the present word of goBackward, given the states before that word.
func (sh *sheet) countJumps(d int, before []float32) {
	w, states := &sh.chain, len(before)
	// With leaving reversed, the convolution's output c is the sum over i of leaving[i] * arriving[i+c-maxJump].
	for i, p := range before {
		w.leaving[states-1-i] = p * w.leave[i]
	}
	width := kernel.Padded(jumpSpan)
	w.wide = zeroed(w.wide, 2*width+states)
	out, padded := w.wide[:width], w.wide[width:]
	copy(padded[maxJump:], w.arriving)
	kernel.Convolve(out, w.leaving, padded)
	for c, weight := range sh.jumps[d] {
		sh.jumpCount[d][c] += float64(out[c] * weight)
	}
}
