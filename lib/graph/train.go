package graph

import (
	"fmt"
	"slices"

	"treegraft/internal/linear/feature"
	"treegraft/internal/linear/weights"
	"treegraft/lib/conll"
	"treegraft/lib/parser"
	"treegraft/lib/stream"
)

const (
	// batchSize sentences are decoded in parallel with the same weights, and then
	// learnt from in order. It is fixed, so the model does not depend on the number of jobs.
	batchSize = 16
	// dropout is the share of features left out of each training sentence.
	dropout = 0.1
	// maxStep is MIRA's C, which keeps one sentence from moving the weights far.
	maxStep      = 0.005
	maxNoisyStep = 0.002
	// headMargin is the loss for one wrong head, and so the unit of all scores.
	headMargin = 1
	// The table grows with the data, so that features seldom share a cell, up to 8 MB of trained weights.
	cellsPerWord = 128
	maxTableBits = 23
)

type trainer struct {
	attacher
	data     *parser.Data
	learner  *weights.Learner
	decoders []*decoder // one for each job
	// candidates holds each example's, packed. The pruner is trained first, so they never change.
	candidates [][]int16
	updates    []update // one for each sentence of a batch
}

// NewTrainer implements parser.Method. It trains the pruner.
func (o Options) NewTrainer(data *parser.Data) parser.Trainer {
	t := &trainer{
		data:       data,
		learner:    weights.NewLearner(spans, cellsPerWord*data.Words, maxTableBits),
		candidates: make([][]int16, len(data.Examples)),
		updates:    make([]update, batchSize),
	}
	t.attacher = attacher{Options: o, templates: compile(data.Without), weights: t.learner}
	t.pruner = trainPruner(data, t.templates)
	for range data.Jobs {
		t.decoders = append(t.decoders, newDecoder(&t.attacher))
	}
	stream.Each(data.Jobs, len(data.Examples), func(worker, i int) {
		t.candidates[i] = t.prune(t.decoders[worker], data.Examples[i]).pack()
	})
	return t
}

// prune returns an example's candidates: those that parsing would have, and enough for a tree with all the known arcs.
func (t *trainer) prune(d *decoder, ex *parser.Example) candidates {
	const free = true
	d.start(ex.Tokens)
	d.candidates = d.pruner.candidates(d.candidates, ex.Heads, free, t.Projective())
	d.lattice.build(d.candidates)
	d.lattice.ban(ex.Heads)
	if len(d.best(1)) == 0 {
		widen(d.candidates, ex.Heads, t.Projective())
	}
	return d.candidates
}

func (t *trainer) Epoch(epoch int, order []int) string {
	limit := float32(maxStep)
	if t.Noisy {
		limit = maxNoisyStep
	}
	known, wrong := 0, 0
	for batch := range slices.Chunk(order, batchSize) {
		stream.Each(t.data.Jobs, len(batch), func(worker, i int) {
			t.examine(t.decoders[worker], &t.updates[i], batch[i], epoch)
		})
		for i := range batch {
			u := &t.updates[i]
			u.apply(t.learner, limit)
			t.learner.Step()
			known += u.known
			wrong += u.wrong
		}
	}
	return fmt.Sprintf("%.1f%% of known heads right with a margin", 100-100*float64(wrong)/float64(max(known, 1)))
}

func (t *trainer) Snapshot() parser.Attacher {
	a := t.attacher
	a.weights = t.learner.Average()
	return &a
}

// examine scores an example's lattice, and sets u to what it has to teach.
func (t *trainer) examine(d *decoder, u *update, example, epoch int) {
	ex := t.data.Examples[example]
	// The features left out depend on the example and epoch, and not on which job has them.
	draw := feature.Number(example) ^ feature.Number(-epoch)
	d.dropout = feature.NewDropout(dropout, t.data.Seed<<32+uint64(draw))
	d.start(ex.Tokens)
	d.candidates = d.candidates.unpack(t.candidates[example])
	d.score(d.candidates)
	t.constrain(d, u, ex.Heads)
}

// constrain finds the trees that most violate the margin, and how their features differ from the target's.
// It spoils the lattice.
func (t *trainer) constrain(d *decoder, u *update, known []int) {
	// With a head start for each wrong arc, a wrong tree comes first unless the right ones win by the margin.
	d.lattice.addToWrongArcs(known, headMargin)
	guesses := d.best(max(t.K, 1))
	u.reset()
	for _, h := range known {
		if h != conll.Unknown {
			u.known++
		}
	}
	var target []int
	for rank, found := range guesses {
		guess := d.lattice.heads(found)
		loss := missed(guess, known)
		if rank == 0 {
			u.wrong = loss
		}
		if loss == 0 {
			continue
		}
		if t.Omit {
			t.difference(d, u, patched(guess, known), guess, known)
			u.close(float32(loss * headMargin))
			continue
		}
		if target == nil {
			target = t.target(d, known)
		}
		// A noisy target may itself lack known arcs, and must win only by what it has over the guess.
		loss -= missed(target, known)
		if loss > 0 {
			t.difference(d, u, target, guess, nil)
			u.close(float32(loss * headMargin))
		}
	}
}

// target is the tree to learn toward. The lattice's wrong arcs must have their head start.
func (t *trainer) target(d *decoder, known []int) []int {
	switch {
	case t.Noisy:
		// The head start becomes a handicap: a known arc gives way only to one that beats it by the margin.
		const undoHeadStart, handicap = -headMargin, -headMargin
		d.lattice.addToWrongArcs(known, undoHeadStart+handicap)
	case slices.Contains(known[1:], conll.Unknown):
		d.lattice.ban(known)
	default:
		return known
	}
	return d.lattice.heads(d.best(1)[0])
}

// missed counts the known arcs that a tree lacks.
func missed(heads, known []int) int {
	n := 0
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

// innerSiblings gives each word's nearest sibling toward its head, or noSibling.
func innerSiblings(heads []int) []int {
	inner := make([]int, len(heads))
	latest := make([]int, len(heads)) // by head, the last dependent passed on the way out from it
	for d := 1; d < len(heads); d++ {
		if h := heads[d]; d > h {
			inner[d], latest[h] = latest[h], d
		}
	}
	clear(latest)
	for d := len(heads) - 1; d > 0; d-- {
		if h := heads[d]; d < h {
			inner[d], latest[h] = latest[h], d
		}
	}
	return inner
}

// difference adds to u the features of target's parts, and subtracts those of guess's. Parts that both have
// would cancel, and are skipped. With known it also skips those of the words whose head is unknown: fMST's rule.
func (t *trainer) difference(d *decoder, u *update, target, guess, known []int) {
	targetInner, guessInner := innerSiblings(target), innerSiblings(guess)
	for w := 1; w < len(target); w++ {
		if known != nil && known[w] == conll.Unknown {
			continue
		}
		headDiffers := target[w] != guess[w]
		siblingDiffers := targetInner[w] != guessInner[w]
		addParts := func(heads, inner []int, plus bool) {
			h := heads[w]
			span := d.setHead(h, w)
			if headDiffers {
				d.arc(h, w)
				t.addPart(d, u, span, plus)
			}
			if t.FirstOrder || h == 0 {
				return
			}
			if headDiffers || siblingDiffers {
				span := d.sibling(h, inner[w], w)
				t.addPart(d, u, span, plus)
			}
			grandparentDiffers := target[h] != guess[h]
			if headDiffers || grandparentDiffers {
				span := d.grand(heads[h], h, w)
				t.addPart(d, u, span, plus)
			}
		}
		d.setDependent(w)
		addParts(target, targetInner, true)
		addParts(guess, guessInner, false)
	}
}

// addPart counts both weights of each feature of the part whose keys were extracted last.
func (t *trainer) addPart(d *decoder, u *update, span int, plus bool) {
	for _, key := range d.dropout.Thin(d.keys) {
		u.add(t.learner.Cell(key, anySpan), plus)
		u.add(t.learner.Cell(key, span), plus)
	}
}
