package aligner

import (
	"errors"
	"io"
	"math"
	"slices"
	"time"

	"treegraft/lib/stream"
)

const (
	model1Rounds = 3
	hmmRounds    = 4
	// Links less likely than this are not counted, which keeps the lexicon small.
	leastShare = 0.02
)

// jumpPairs is about how many pairs the jump model learns from; it has few parameters.
const jumpPairs = 4000

// ErrNoWords is the error for a corpus with nothing to learn from.
var ErrNoWords = errors.New("there is nothing to learn from; give sentence pairs with words on both sides")

// Train learns a model: IBM model 1 and then an HMM, both directions counting only
// the links that they agree on (Liang et al. 2006). It uses nothing random, and log may be nil.
func Train(c *Corpus, jobs int, log func(format string, args ...any)) (*Model, error) {
	m := &Model{languages: c.languages}
	if m.countWords(c); m.size[source] == 0 {
		return nil, ErrNoWords
	}
	for d := range m.jumps {
		m.leanings[d] = m.findLeanings(c, d)
		for i := range m.jumps[d] {
			m.jumps[d][i] = float32(math.Pow(1+math.Abs(float64(i-maxJump-1)), -1.5))
		}
	}
	m.install(m.newTally())
	t := training{Corpus: c, model: m, jobs: jobs, own: make([][]share, len(c.pairs)), depth: shortLevel + 1}
	for round := range model1Rounds + hmmRounds {
		start, name := time.Now(), "HMM"
		if round < model1Rounds {
			name = "model 1"
		}
		linked := t.round(round)
		if log != nil {
			log("round %d of %d (%s): %.1f%% of target words linked, %.1f s", round+1, model1Rounds+hmmRounds, name, 100*linked/m.size[target], time.Since(start).Seconds())
		}
	}
	return m, nil
}

func (m *Model) countWords(c *Corpus) {
	var words [2][]token
	var counts [2][levels][]int
	for d := range counts {
		for k := range levels {
			counts[d][k] = make([]int, len(m.languages[d][k].names))
		}
	}
	var sizes [2]int
	for n := range c.pairs {
		c.tokens(&words, n)
		for d := range words {
			sizes[d] += len(words[d])
			for _, t := range words[d] {
				for k, id := range t.class {
					counts[d][k][id]++
				}
			}
		}
	}
	for d := range counts {
		m.size[d] = float32(sizes[d])
		for k := range levels {
			for _, n := range counts[d][k] {
				m.languages[d][k].seen = append(m.languages[d][k].seen, float32(n))
			}
		}
	}
}

// A tally is the counts of one round.
type tally struct {
	pairs [levels]pairCounts
	jumps [2][jumpSpan]float64
}

func (m *Model) newTally() *tally {
	t := new(tally)
	for k := range t.pairs {
		t.pairs[k] = make(pairCounts, len(m.languages[source][k].names))
	}
	return t
}

// install makes a tally the model's lexicon, and returns its number of links.
func (m *Model) install(t *tally) (links float32) {
	m.pairs = t.pairs
	for k, rows := range m.pairs {
		sources, targets := make([]float32, len(rows)), make([]float32, len(m.languages[target][k].names))
		for s := range rows {
			for _, c := range rows[s].cells {
				sources[s] += c.count
				targets[c.target] += c.count
			}
		}
		m.languages[source][k].linked, m.languages[target][k].linked = sources, targets
	}
	for _, n := range m.languages[source][kindLevel].linked {
		links += n
	}
	return links
}

type training struct {
	*Corpus
	model *Model
	jobs  int
	depth int       // how many levels have counts
	own   [][]share // each pair's part in them
}

type expectation struct {
	n      int
	words  [2][]token
	shares []share
	jumps  *[2][jumpSpan]float64
}

// round is one step of EM. The counts are added in corpus order, so their rounding does not depend on the number of jobs.
func (t *training) round(round int) (links float32) {
	useHMM, keep := round >= model1Rounds, round+1 >= model1Rounds
	depth := shortLevel + 1
	if keep {
		depth = levels
	}
	next, n := t.model.newTally(), 0
	_ = stream.Map[expectation]{ // none of its functions fails
		Jobs: t.jobs,
		Read: func(e *expectation) (int, error) {
			if n == len(t.pairs) {
				return 0, io.EOF
			}
			e.n, n = n, n+1
			return len(t.pairs[e.n][source]), nil
		},
		Worker: func() func(*expectation) {
			sh := &sheet{Model: t.model}
			return func(e *expectation) {
				if e.jumps = nil; useHMM && e.n%(1+len(t.pairs)/jumpPairs) == 0 {
					e.jumps = new([2][jumpSpan]float64)
				}
				t.tokens(&e.words, e.n)
				sh.words, sh.jumpCount = e.words, e.jumps
				if e.shares = sh.expect(e.shares[:0], t.depth, t.own[e.n], useHMM); keep {
					t.own[e.n] = slices.Clone(e.shares)
				}
			}
		},
		Emit: func(e *expectation) error {
			next.add(e, depth)
			return nil
		},
	}.Run()
	if t.depth = depth; useHMM {
		t.model.learnJumps(next)
	}
	return t.model.install(next)
}

// expect appends the links on which the directions agree.
func (sh *sheet) expect(dst []share, depth int, own []share, useHMM bool) []share {
	if len(sh.words[source]) == 0 {
		return dst
	}
	sh.lookUp(depth, own)
	for d := range sh.odds {
		if useHMM {
			sh.hmm(d)
		} else {
			sh.model1(d)
		}
	}
	for i := range sh.words[source] {
		for j := range sh.words[target] {
			p := sh.odds[source][i*sh.stride[source]+1+j] * sh.odds[target][j*sh.stride[target]+1+i]
			// Model 1 spreads its probability too thin for the product to survive the cut, so it takes the geometric mean.
			if useHMM && p > leastShare {
				dst = append(dst, share{uint16(i), uint16(j), p})
			} else if !useHMM && p > leastShare*leastShare {
				dst = append(dst, share{uint16(i), uint16(j), float32(math.Sqrt(float64(p)))})
			}
		}
	}
	return dst
}

func (t *tally) add(e *expectation, depth int) {
	for k := range depth {
		for _, s := range e.shares {
			t.pairs[k][e.words[source][s.s].class[k]].add(e.words[target][s.t].class[k], s.p)
		}
	}
	if e.jumps != nil {
		for d := range t.jumps {
			for i, n := range e.jumps[d] {
				t.jumps[d][i] += n
			}
		}
	}
}

func (m *Model) learnJumps(t *tally) {
	for d, counts := range t.jumps {
		total := 0.0
		for _, n := range counts {
			total += n
		}
		// The old distribution is worth a few dozen jumps, which is what a tiny corpus leans on.
		for i, n := range counts {
			m.jumps[d][i] = float32((n+20*float64(m.jumps[d][i]))/(total+20) + 1e-4)
		}
	}
}
