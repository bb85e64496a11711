package parser

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"treegraft/internal/linear/feature"
	"treegraft/internal/model"
	"treegraft/internal/syntax/score"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
	"treegraft/lib/tree"
)

// Options are those that both parsers take.
type Options struct {
	Epochs int // 0 is the parser's default
	Seed   uint64
	Jobs   int
	// Delexicalize leaves forms and lemmas out of the features.
	Delexicalize bool
	Marking      tree.Marking
	// Dev, if given, is scored after each epoch, and the best epoch is kept.
	Dev []*conll.Sentence
	// Log, if set, gets a line for each epoch.
	Log func(format string, args ...any)
}

// Data is what a Method trains on.
type Data struct {
	Examples []*Example
	Words    int
	// Without lists the atoms that templates must leave out.
	Without []string
	Seed    uint64
	Jobs    int
}

// A Method is a way to learn heads: the options of package transition or graph.
type Method interface {
	Projective() bool
	DefaultEpochs() int
	NewTrainer(*Data) Trainer
}

// A Trainer learns heads. Its result must not depend on Data.Jobs.
type Trainer interface {
	// Epoch learns from the examples in the given order, and says how that went.
	Epoch(epoch int, order []int) string
	Snapshot() Attacher
}

// An Attacher is the trained part of a model that finds heads.
type Attacher interface {
	// Kind is the tool that the model belongs to.
	Kind() string
	Projective() bool
	NewDecoder() Decoder
	Encode(*model.Encoder)
}

// A Decoder serves one goroutine.
type Decoder interface {
	// Attach returns a tree with one root, valid until the next call, with as many as it can of
	// the known arcs. Those may be nil, and are projective for a projective Attacher.
	Attach(tokens []feature.Token, known []int) []int
}

// errNoArcs is the error for a corpus with nothing to learn from.
var errNoArcs = errors.New("there is nothing to train on; give sentences with at least one known head")

// Each use of the seed draws from a stream of its own. The methods number theirs on from these.
const (
	headOrderStream  = 1
	labelOrderStream = 2
)

// With this share of its heads known, a corpus is as good as whole for training the labeller.
const wholePercent = 99

// Train makes a model, and uses up the corpus. The same corpus and seed give the same model for any number of jobs.
func Train(c *Corpus, method Method, o Options) (*Model, error) {
	if c.arcs == 0 {
		return nil, errNoArcs
	}
	if o.Log == nil {
		o.Log = func(string, ...any) {}
	}
	if o.Epochs == 0 {
		o.Epochs = method.DefaultEpochs()
	}
	m := &Model{version: model.Version, columns: c.columns, tags: slices.Sorted(maps.Keys(c.tags))}
	if o.Delexicalize {
		m.columns &^= hasForm | hasLemma
	}
	c.prepare(method.Projective(), o.Marking)
	data := &Data{
		Examples: c.examples,
		Words:    c.words,
		Without:  m.columns.unusable(),
		Seed:     o.Seed,
		Jobs:     max(o.Jobs, 1),
	}
	labels, err := newLabelSet(c.examples)
	if err != nil {
		return nil, err
	}

	// The labeller reads whole trees. Given those it trains beside the attacher; given fragments it must wait.
	whole := c.arcs >= c.words*wholePercent/100
	var labelling sync.WaitGroup
	if whole {
		labelling.Go(func() { m.labeller = trainLabeller(data, labels, nil) })
	}
	trainer := method.NewTrainer(data)
	m.Attacher = runEpochs(trainer, data, o)
	if !whole {
		m.labeller = trainLabeller(data, labels, complete(m.Attacher, data))
	}
	labelling.Wait()
	m.trained = []model.Training{{Sentences: len(c.examples), Words: c.words, KnownArcs: c.arcs}}
	m.Summary = summary(c, trainer)
	return m, nil
}

func summary(c *Corpus, trainer Trainer) string {
	text := fmt.Sprintf("trained on %d sentences, %d words, %d known arcs", len(c.examples), c.words, c.arcs)
	if t, ok := trainer.(interface{ Note() string }); ok {
		text += t.Note()
	}
	if len(c.tags) == 1 && c.tags[conll.None] {
		text += " and no tags, which ftag could supply"
	}
	return text
}

// runEpochs returns the attacher of the last epoch, or of the one that does best on the development trees.
func runEpochs(t Trainer, data *Data, o Options) Attacher {
	rng := rand.New(rand.NewPCG(o.Seed, headOrderStream))
	var best Attacher
	bestScore, bestEpoch := -1.0, 0
	for epoch := 1; epoch <= o.Epochs; epoch++ {
		start := time.Now()
		line := t.Epoch(epoch, rng.Perm(len(data.Examples)))
		if len(o.Dev) > 0 {
			now := t.Snapshot()
			uas := devScore(now, o.Dev, data.Jobs)
			line += fmt.Sprintf(", dev UAS %.2f", uas)
			if uas >= bestScore {
				best, bestScore, bestEpoch = now, uas, epoch
			}
		}
		o.Log("epoch %d of %d: %s, %.1f s", epoch, o.Epochs, line, time.Since(start).Seconds())
	}
	if best == nil {
		return t.Snapshot()
	}
	o.Log("keeping epoch %d, with dev UAS %.2f", bestEpoch, bestScore)
	return best
}

// complete returns for each example a whole tree that has all its known arcs.
func complete(a Attacher, data *Data) [][]int {
	trees := make([][]int, len(data.Examples))
	attachAll(a, data.Jobs, len(trees), func(d Decoder, i int) {
		ex := data.Examples[i]
		guess := d.Attach(ex.Tokens, ex.Heads)
		trees[i] = slices.Clone(tree.Graft(ex.Heads, guess))
	})
	return trees
}

// attachAll calls f for each i below n, in parallel, with a decoder that no other goroutine is using.
func attachAll(a Attacher, jobs, n int, f func(d Decoder, i int)) {
	decoders := make([]Decoder, jobs)
	for i := range decoders {
		decoders[i] = a.NewDecoder()
	}
	stream.Each(jobs, n, func(worker, i int) { f(decoders[worker], i) })
}

// devScore is the percentage of known heads found, punctuation aside, before any lifted arc is lowered.
func devScore(a Attacher, dev []*conll.Sentence, jobs int) float64 {
	rules := score.Rules{Partial: true}
	counts := make([]score.Counts, len(dev))
	attachAll(a, jobs, len(dev), func(decoder Decoder, i int) {
		heads := decoder.Attach(feature.Tokens(nil, dev[i], model.Version), nil)
		for d, parsed := range dev[i].Words {
			parsed.Head = heads[d+1]
			counts[i].Add(rules.Word(&dev[i].Words[d], &parsed))
		}
	})
	var all score.Counts
	for _, c := range counts {
		all.Add(c)
	}
	return all.UAS().Percent()
}
