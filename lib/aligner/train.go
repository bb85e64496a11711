package aligner

import (
	"errors"
	"io"
	"math"
	"slices"
	"time"

	"treegraft/internal/model"
	"treegraft/lib/stream"
)

// A schedule is the number of rounds of each model.
type schedule struct{ model1, hmm int }

var usualSchedule = schedule{model1: 3, hmm: 4}

// Links less likely than leastShare are not counted, which keeps the lexicon small.
const leastShare = 0.02

// jumpPairs is about how many pairs the jump model learns from; it has few parameters.
const jumpPairs = 4000

var (
	// ErrNoWords is the error for a corpus with nothing to learn from.
	ErrNoWords = errors.New("there is nothing to learn from; give sentence pairs with words on both sides")
	// ErrNoTrees is the error for a corpus that should UseTrees and has none.
	ErrNoTrees = errors.New("the source has no trees to reorder; give it as parsed CoNLL, or leave out --reorder")
)

// Train learns a model: IBM model 1 and then an HMM, both directions counting only
// the links that they agree on (Liang et al. 2006). It uses nothing random, and log may be nil.
func Train(c *Corpus, jobs int, log func(format string, args ...any)) (*Model, error) {
	return usualSchedule.train(c, jobs, log)
}

func (s schedule) train(c *Corpus, jobs int, log func(format string, args ...any)) (*Model, error) {
	m := &Model{languages: c.languages}
	m.countWords(c)
	if m.size[source] == 0 {
		return nil, ErrNoWords
	}
	if c.UseTrees && !c.hasArcs() {
		return nil, ErrNoTrees
	}
	for d := range m.jumps {
		m.leanings[d] = m.findLeanings(c, d)
		m.jumps[d] = firstJumps()
	}
	m.install(m.newTally())
	untaught := *m

	t := training{Corpus: c, model: m, jobs: jobs, own: make([][]share, len(c.pairs)), depth: roughDepth}
	rounds := s.model1 + s.hmm
	for number := 1; number <= rounds; number++ {
		start := time.Now()
		r := round{useHMM: number > s.model1, inFull: number >= s.model1}
		linked := t.run(r)
		if number == 1 {
			m.fits = t.judgeCorpus(&untaught)
		}
		if c.UseTrees && r.inFull {
			m.syntax = t.learnSyntax()
		}
		if log != nil {
			log("round %d of %d (%s): %.1f%% of target words linked, %.1f s",
				number, rounds, r.name(), 100*linked/float64(m.size[target]), time.Since(start).Seconds())
		}
	}
	m.judge = t.weighDecoys(func(n int) []share { return t.own[n] }) // for new text
	if m.CanJudge() {
		t.placeSlips(m.fits)
	}
	return m, nil
}

// firstJumps is the guess that training starts from: a step to the next word is likeliest.
func firstJumps() (table jumpTable) {
	const decay = -1.5
	for i := range table {
		distance := math.Abs(float64(i - jumpIndex(1)))
		table[i] = float32(math.Pow(1+distance, decay))
	}
	return table
}

// countWords fills size, and seen for every class. It counts in integers, since a float32 stops at 16 million.
func (m *Model) countWords(c *Corpus) {
	var words [2][]token
	var sizes [2]int
	var counts [2][levels][]int
	for d := range counts {
		for k := range levels {
			counts[d][k] = make([]int, len(m.languages[d][k].names))
		}
	}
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
	m.trained = []model.Training{{Sentences: c.Len(), Words: sizes[source], TargetWords: sizes[target]}}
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
	pairs  [levels]pairCounts
	jumps  [2]jumpCounts
	linked float64 // target words
}

func (m *Model) newTally() *tally {
	t := new(tally)
	for k := range t.pairs {
		t.pairs[k] = make(pairCounts, len(m.languages[source][k].names))
	}
	return t
}

// add counts one pair's links at the first depth levels.
func (t *tally) add(e *expectation, depth int) {
	for k := range depth {
		for _, s := range e.shares {
			t.pairs[k][e.words[source][s.s].class[k]].add(e.words[target][s.t].class[k], s.p)
		}
	}
	t.linked += e.linked
	if e.jumps == nil {
		return
	}
	for d := range t.jumps {
		for i, n := range e.jumps[d] {
			t.jumps[d][i] += n
		}
	}
}

// install makes a tally the model's lexicon.
func (m *Model) install(t *tally) {
	m.pairs = t.pairs
	for k, rows := range m.pairs {
		sources := make([]float32, len(rows))
		targets := make([]float32, len(m.languages[target][k].names))
		for s := range rows {
			for _, c := range rows[s].cells {
				sources[s] += c.count
				targets[c.class] += c.count
			}
		}
		m.languages[source][k].linked = sources
		m.languages[target][k].linked = targets
	}
}

func (m *Model) learnJumps(t *tally) {
	const (
		oldWeight   = 20   // the old table is worth this many jumps, which is what a tiny corpus leans on
		leastLikely = 1e-4 // no jump is impossible
	)
	for d, counts := range t.jumps {
		total := 0.0
		for _, n := range counts {
			total += n
		}
		for i, n := range counts {
			m.jumps[d][i] = float32((n+oldWeight*float64(m.jumps[d][i]))/(total+oldWeight) + leastLikely)
		}
	}
}

type training struct {
	*Corpus
	model *Model
	jobs  int
	depth int       // how many levels have counts
	own   [][]share // each pair's part in them
}

// A round is one step of expectation maximization.
type round struct {
	useHMM bool
	// inFull counts at every level, and remembers each pair's part. The first rounds spread their probability over
	// so many links that this would take much memory, so they count only the first roughDepth levels.
	inFull bool
}

const roughDepth = shortLevel + 1

func (r round) name() string {
	if r.useHMM {
		return "HMM"
	}
	return "model 1"
}

// An expectation is what the model makes of the nth pair.
type expectation struct {
	n      int
	words  [2][]token
	shares []share
	jumps  *[2]jumpCounts // nil for most pairs of a large corpus
	linked float64        // target words
}

// run does a round, and returns how many target words it expects to have a link.
// The counts are added in corpus order, so their rounding does not depend on the number of jobs.
func (t *training) run(r round) (linked float64) {
	depth := roughDepth
	if r.inFull {
		depth = levels
	}
	next, n := t.model.newTally(), 0
	_ = stream.Map[expectation]{ // none of its functions fails
		Jobs: t.jobs,
		Read: func(e *expectation) (int, error) {
			if n == len(t.pairs) {
				return 0, io.EOF
			}
			e.n = n
			n++
			return len(t.pairs[e.n][source]), nil
		},
		Worker: func() func(*expectation) {
			sh := &sheet{Model: t.model}
			return func(e *expectation) { t.expect(e, sh, r) }
		},
		Emit: func(e *expectation) error {
			next.add(e, depth)
			return nil
		},
	}.Run()
	t.depth = depth
	if r.useHMM {
		t.model.learnJumps(next)
	}
	t.model.install(next)
	return next.linked
}

// expect fills in e for the pair that it names.
func (t *training) expect(e *expectation, sh *sheet, r round) {
	e.shares, e.jumps, e.linked = e.shares[:0], nil, 0
	t.tokens(&e.words, e.n)
	if len(e.words[source]) == 0 {
		return
	}
	countsJumps := e.n%(1+len(t.pairs)/jumpPairs) == 0
	if r.useHMM && countsJumps {
		e.jumps = new([2]jumpCounts)
	}
	sh.words, sh.jumpCount = e.words, e.jumps
	if sh.UsesTrees() {
		sh.tree = t.appendTree(sh.tree[:0], e.n)
	}
	sh.lookUp(t.depth, t.own[e.n])
	if r.useHMM {
		sh.weighPlaces()
	} else {
		sh.model1(source)
		sh.model1(target)
	}
	e.shares = sh.appendAgreed(e.shares, r.useHMM)
	e.linked = linkedTargets(e.shares)
	if r.inFull {
		t.own[e.n] = slices.Clone(e.shares)
	}
}

// appendAgreed appends, in source order, the links on which the directions agree. A link's share is the product of
// its two probabilities. Model 1 spreads its probability too thin for that to survive the cut, so it takes the root.
func (sh *sheet) appendAgreed(dst []share, useHMM bool) []share {
	least := float32(leastShare)
	if !useHMM {
		least = leastShare * leastShare
	}
	for i := range sh.words[source] {
		for j, ofSource := range sh.row(source, i)[1:] {
			p := ofSource * sh.odds[target][j*sh.stride[target]+1+i]
			if p > least {
				if !useHMM {
					p = squareRoot(p)
				}
				dst = append(dst, share{uint16(i), uint16(j), p})
			}
		}
	}
	return dst
}

// linkedTargets is the expected number of target words with a link. A word with several counts once.
func linkedTargets(shares []share) (linked float64) {
	var sums [MaxWords]float32
	for _, s := range shares {
		gain := min(s.p, 1-sums[s.t])
		sums[s.t] += gain
		linked += float64(gain)
	}
	return linked
}
