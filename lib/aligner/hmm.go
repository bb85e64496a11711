package aligner

import (
	"math"

	"treegraft/lib/internal/kernel"
)

// Jumps of up to maxJump words either way have a probability each; longer ones share that of the longest.
const (
	maxJump  = 32
	jumpSpan = 2*maxJump + 1
)

// diagonal is how strongly model 1 prefers links between words at the same relative place.
const diagonal = 3

func jumpIndex(jump int) int { return min(max(jump, -maxJump), maxJump) + maxJump }

type hmmSpace struct {
	other                        []float32
	taps, backTaps, leave, place []float32
	at, linked, scales           []float32
	x, y, beta, sum, wide        []float32
}

// model1 turns odds into probabilities as IBM model 1 does, with a mild liking for the diagonal.
func (sh *sheet) model1(d int) {
	rows, n := len(sh.words[d]), len(sh.words[1-d])
	w := &sh.work
	w.place = zeroed(w.place, n)
	for i := range w.place {
		w.place[i] = float32(math.Exp(diagonal * (float64(i) + 0.5) / float64(n)))
	}
	for j := range rows {
		here := float32(math.Exp(diagonal * (float64(j) + 0.5) / float64(rows)))
		odds := sh.odds[d][j*sh.stride[d]:][:n+1]
		var priors, sum float32
		for i, there := range w.place {
			prior := min(here, there) / max(here, there)
			odds[i+1] *= prior
			priors, sum = priors+prior, sum+odds[i+1]
		}
		scale := 1 / (sum + float32(priors*odds[0]) + 1e-30)
		for i := range odds {
			odds[i] *= scale
		}
	}
}

// hmm turns odds into probabilities by the forward-backward algorithm. A state
// is the position of the last link, 0 before the first; a word without a link leaves it as it was.
func (sh *sheet) hmm(d int) {
	rows, states, stride := len(sh.words[d]), len(sh.words[1-d])+1, sh.stride[d]
	w := &sh.work
	sh.layJumps(d, states, stride)
	w.at, w.linked, w.scales = zeroed(w.at, (rows+1)*stride), zeroed(w.linked, rows*stride), zeroed(w.scales, rows)
	w.x, w.y, w.beta, w.sum = zeroed(w.x, states), zeroed(w.y, states), zeroed(w.beta, states), zeroed(w.sum, stride)
	w.at[0] = 1
	for j := range rows {
		odds, before, after, linked := sh.odds[d][j*stride:][:states], w.at[j*stride:][:states], w.at[(j+1)*stride:][:states], w.linked[j*stride:][:stride]
		for i, p := range before {
			w.x[i] = p * w.leave[i]
		}
		kernel.Convolve(linked, w.x, w.taps)
		linked[0] = 0
		total := float32(1e-30)
		for i := range after {
			linked[i] *= odds[i]
			after[i] = linked[i] + float32(before[i]*odds[0])
			total += after[i]
		}
		w.scales[j] = 1 / total
		for i := range after {
			after[i] = floor(after[i] * w.scales[j])
		}
	}
	var total float32
	for i, p := range w.at[rows*stride:][:states] {
		w.beta[i] = sh.jumps[d][jumpIndex(states-i)]
		total += float32(p * w.beta[i])
	}
	for i := range w.beta {
		w.beta[i] /= total
	}
	for j := rows - 1; j >= 0; j-- {
		odds, linked, scale := sh.odds[d][j*stride:][:states], w.linked[j*stride:][:states], w.scales[j]
		stay := odds[0] * scale
		for i, beta := range w.beta {
			w.y[i], odds[i] = beta*odds[i]*scale, linked[i]*beta*scale
		}
		if w.y[0] = 0; sh.jumpCount != nil {
			sh.countJumps(d, w.at[j*stride:][:states])
		}
		kernel.Convolve(w.sum, w.y, w.backTaps)
		for i, beta := range w.beta {
			w.beta[i] = floor(float32(w.sum[i]*w.leave[i]) + float32(beta*stay))
		}
	}
}

// floor keeps probabilities out of the denormal range, where arithmetic is very slow.
func floor(p float32) float32 { return p + 1e-15 }

// layJumps spreads the jump probabilities out for kernel.Convolve, and finds what normalizes those from each state.
func (sh *sheet) layJumps(d, states, stride int) {
	w := &sh.work
	w.taps, w.backTaps, w.leave = zeroed(w.taps, states+stride), zeroed(w.backTaps, states+stride), zeroed(w.leave, stride)
	for k := range w.taps {
		w.taps[k], w.backTaps[k] = sh.jumps[d][jumpIndex(k-states+1)], sh.jumps[d][jumpIndex(states-1-k)]
	}
	w.x = zeroed(w.x, states)
	for i := 1; i < states; i++ {
		w.x[i] = 1
	}
	kernel.Convolve(w.leave, w.x, w.backTaps)
	for i := range states {
		w.leave[i] = 1 / w.leave[i]
	}
}

// countJumps adds the expected jumps into one word, whose backward weights are in work.y.
func (sh *sheet) countJumps(d int, before []float32) {
	w, states := &sh.work, len(before)
	for i, p := range before {
		w.x[states-1-i] = p * w.leave[i]
	}
	// With x reversed, output c sums x[i]*y[i+c-maxJump].
	width := kernel.Padded(jumpSpan)
	w.wide = zeroed(w.wide, 2*width+states)
	out, padded := w.wide[:width], w.wide[width:]
	copy(padded[maxJump:], w.y)
	kernel.Convolve(out, w.x, padded)
	for c, jump := range sh.jumps[d] {
		sh.jumpCount[d][c] += float64(out[c] * jump)
	}
}
