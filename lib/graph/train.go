package graph

import (
	"fmt"
	"slices"

	"treegraft/lib/conll"
	"treegraft/lib/internal/feature"
	"treegraft/lib/internal/weights"
	"treegraft/lib/parser"
	"treegraft/lib/stream"
)

const (
	// batchSize sentences are decoded in parallel with the same weights, and then
	// learnt from in order. It is fixed, so the model does not depend on the number of jobs.
	batchSize = 16
	dropout   = 0.1
	// maxStep is MIRA's C, which keeps one sentence from moving the weights far.
	maxStep      = 0.005
	maxNoisyStep = 0.002
)

type trainer struct {
	attacher
	data     *parser.Data
	learner  *weights.Learner
	decoders []*decoder
	// candidates holds, for each example, each word's heads and then -1.
	candidates [][]int16
	updates    []update
}

// NewTrainer implements parser.Method. It trains the pruner.
func (o Options) NewTrainer(data *parser.Data) parser.Trainer {
	t := &trainer{data: data, learner: weights.NewLearner(spans, 128*data.Words, 23), updates: make([]update, batchSize)}
	t.attacher = attacher{Options: o, templates: compile(data.Without), weights: t.learner}
	t.pruner = trainPruner(data, t.templates)
	for range data.Jobs {
		t.decoders = append(t.decoders, newDecoder(&t.attacher))
	}
	t.candidates = make([][]int16, len(data.Examples))
	stream.Each(data.Jobs, len(data.Examples), func(worker, i int) { t.prune(t.decoders[worker], i) })
	return t
}

// prune fixes an example's candidates, among which some tree has all its known arcs.
func (t *trainer) prune(d *decoder, i int) {
	ex := t.data.Examples[i]
	d.start(ex.Tokens)
	d.candidates = d.pruner.candidates(d.candidates, ex.Heads, true, t.Projective())
	d.lattice.build(d.candidates)
	if d.lattice.ban(ex.Heads); len(d.best(1)) == 0 {
		widen(d.candidates, ex.Heads, t.Projective())
	}
	var packed []int16
	for _, heads := range d.candidates {
		packed = append(append(packed, heads...), -1)
	}
	t.candidates[i] = slices.Clone(packed)
}

func unpack(c candidates, packed []int16) candidates {
	for c = c[:0]; len(packed) > 0; {
		end := slices.Index(packed, -1)
		c, packed = append(c, packed[:end:end]), packed[end+1:]
	}
	return c
}

func (t *trainer) Epoch(epoch int, order []int) string {
	known, wrong, limit := 0, 0, float32(maxStep)
	if t.Noisy {
		limit = maxNoisyStep
	}
	for batch := range slices.Chunk(order, batchSize) {
		stream.Each(t.data.Jobs, len(batch), func(worker, i int) { t.examine(t.decoders[worker], &t.updates[i], batch[i], epoch) })
		for i := range batch {
			u := &t.updates[i]
			u.apply(t.learner, limit)
			t.learner.Step()
			known, wrong = known+u.known, wrong+u.wrong
		}
	}
	return fmt.Sprintf("%.1f%% of known heads right with a margin", 100-100*float64(wrong)/float64(max(known, 1)))
}

// examine finds the trees that most violate the margin, and how their features differ from the target's.
func (t *trainer) examine(d *decoder, u *update, example, epoch int) {
	ex, l := t.data.Examples[example], &d.lattice
	d.dropout = feature.NewDropout(dropout, uint64(feature.Number(example)^feature.Number(-epoch))+t.data.Seed<<32)
	d.start(ex.Tokens)
	d.candidates = unpack(d.candidates, t.candidates[example])
	d.score(d.candidates)
	l.favourErrors(ex.Heads, 1)
	guesses := d.best(max(t.K, 1))
	u.reset()
	for _, h := range ex.Heads {
		if h != conll.Unknown {
			u.known++
		}
	}
	var target []int
	for rank, found := range guesses {
		guess := l.heads(found)
		loss := missed(guess, ex.Heads)
		if rank == 0 {
			u.wrong = loss
		}
		if loss == 0 {
			continue
		}
		if t.Omit {
			t.difference(d, u, patched(guess, ex.Heads), guess, ex.Heads)
			u.close(float32(loss))
			continue
		}
		if target == nil {
			target = t.target(d, ex.Heads)
		}
		if loss -= missed(target, ex.Heads); loss > 0 {
			t.difference(d, u, target, guess, nil)
			u.close(float32(loss))
		}
	}
}

// target is the tree to learn toward. It spoils the lattice.
func (t *trainer) target(d *decoder, known []int) []int {
	switch {
	case t.Noisy:
		d.lattice.favourErrors(known, -2) // from a bonus of 1 to a penalty of 1
	case slices.Contains(known[1:], conll.Unknown):
		d.lattice.ban(known)
	default:
		return known
	}
	return d.lattice.heads(d.best(1)[0])
}

// missed counts the known arcs that a tree lacks.
func missed(heads, known []int) (n int) {
	for w, h := range known {
		if h != conll.Unknown && h != heads[w] {
			n++
		}
	}
	return n
}

// patched returns heads with the known arcs written over them, which need not be a tree.
func patched(heads, known []int) []int {
	heads = slices.Clone(heads)
	for w, h := range known {
		if h != conll.Unknown {
			heads[w] = h
		}
	}
	return heads
}

// innerSiblings gives each word's nearest sibling toward its head, or 0.
func innerSiblings(heads []int) []int {
	inner, last := make([]int, len(heads)), make([]int, len(heads))
	for d := 1; d < len(heads); d++ {
		if h := heads[d]; d > h {
			inner[d], last[h] = last[h], d
		}
	}
	clear(last)
	for d := len(heads) - 1; d > 0; d-- {
		if h := heads[d]; d < h {
			inner[d], last[h] = last[h], d
		}
	}
	return inner
}

// difference adds the features of target's parts and subtracts those of guess's,
// for every word or only for those with a known head.
func (t *trainer) difference(d *decoder, u *update, target, guess, known []int) {
	trees, inner := [2][]int{target, guess}, [2][]int{innerSiblings(target), innerSiblings(guess)}
	for w := 1; w < len(target); w++ {
		if known != nil && known[w] == conll.Unknown {
			continue
		}
		moved := target[w] != guess[w]
		d.setDependent(w)
		for i, heads := range trees {
			h := heads[w]
			add := func(span int) {
				for _, key := range d.dropout.Thin(d.keys) {
					u.add(t.learner.Cell(key, 0), i == 0)
					u.add(t.learner.Cell(key, span), i == 0)
				}
			}
			if span := d.setHead(h, w); moved {
				d.arc(h, w)
				add(span)
			}
			if t.FirstOrder || h == 0 {
				continue
			}
			if moved || inner[0][w] != inner[1][w] {
				add(d.sibling(h, inner[i][w], w))
			}
			if moved || target[h] != guess[h] {
				add(d.grand(heads[h], h, w))
			}
		}
	}
}

func (t *trainer) Snapshot() parser.Attacher {
	a := t.attacher
	a.weights = t.learner.Average()
	return &a
}
