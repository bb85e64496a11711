package graph

import (
	"math"
	"math/rand/v2"
	"slices"

	"treegraft/internal/linear/weights"
	"treegraft/lib/conll"
	"treegraft/lib/parser"
	"treegraft/lib/stream"
)

const (
	// The pruner need only rank the right head among the first few, which so small a model soon learns.
	// It stops after this many epochs, or this many words if that is sooner.
	pruneEpochs = 2
	pruneWords  = 400000
	pruneRate   = 0.08
	// pruneBatch sentences have their gradients found in parallel. It is fixed, as batchSize is.
	pruneBatch = 32
	// A head whose probability is within this of what it should be gets no update, which spares most of them.
	negligibleError = 0.003
	// The pruner has few templates, so its table is an eighth the size of the main one, and at most 2 MB.
	pruneCellsPerWord = 16
	maxPruneTableBits = 21
	// pruneOrderStream keeps these random numbers apart from the seed's other uses.
	pruneOrderStream = 4
)

// A gradient is one sentence's changes to the pruner: for each arc, a key for each template, a span and a step.
type gradient struct {
	keys  []uint32
	spans []int
	steps []float32
}

// trainPruner makes each known head likely among all of its word's possible heads, by stochastic gradient descent.
func trainPruner(data *parser.Data, t templates) *weights.Table {
	learner := weights.NewLearner(spans, pruneCellsPerWord*data.Words, maxPruneTableBits)
	pruners := make([]pruner, data.Jobs)
	for i := range pruners {
		pruners[i] = pruner{extractor: &extractor{templates: t}, batch: weights.Batch{Scorer: learner}}
	}
	rng := rand.New(rand.NewPCG(data.Seed, pruneOrderStream))
	var order []int
	for range pruneEpochs {
		order = append(order, rng.Perm(len(data.Examples))...)
	}
	enough := 1 + len(data.Examples)*pruneWords/data.Words
	order = order[:min(len(order), enough)]

	gradients := make([]gradient, pruneBatch)
	for batch := range slices.Chunk(order, pruneBatch) {
		stream.Each(data.Jobs, len(batch), func(worker, i int) {
			gradients[i].find(&pruners[worker], data.Examples[batch[i]])
		})
		for i := range batch {
			gradients[i].apply(learner, t[prunePart].Len())
			learner.Step()
		}
	}
	return learner.Average()
}

func (g *gradient) find(p *pruner, ex *parser.Example) {
	g.keys, g.spans, g.steps = g.keys[:0], g.spans[:0], g.steps[:0]
	p.start(ex.Tokens)
	for d, gold := range ex.Heads {
		if gold == conll.Unknown {
			continue
		}
		p.scoreHeads(d)
		softmax(p.scores)
		p.scores[gold]-- // each score is now a head's probability less what that should be
		for h, excess := range p.scores {
			if excess > negligibleError || excess < -negligibleError {
				span := p.setHead(h, d)
				p.pruning()
				g.keys = append(g.keys, p.keys...)
				g.spans = append(g.spans, span)
				g.steps = append(g.steps, -excess*pruneRate)
			}
		}
	}
}

func (g *gradient) apply(learner *weights.Learner, keysPerArc int) {
	for i, step := range g.steps {
		keys := g.keys[i*keysPerArc:][:keysPerArc]
		learner.Add(keys, anySpan, step)
		learner.Add(keys, g.spans[i], step)
	}
}

// softmax turns scores into probabilities.
func softmax(scores []float32) {
	top, sum := slices.Max(scores), float32(0)
	for i, score := range scores {
		scores[i] = float32(math.Exp(float64(score - top)))
		sum += scores[i]
	}
	for i := range scores {
		scores[i] /= sum
	}
}
