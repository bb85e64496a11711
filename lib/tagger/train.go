package tagger

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"treegraft/internal/linear/feature"
	"treegraft/internal/linear/weights"
	"treegraft/internal/model"
)

// Options control training.
type Options struct {
	Epochs int // 0 is the default
	Seed   uint64
	// Constrain cleans noisy tags: a word may have only the tags seen with it at least this share as
	// often as its commonest, and where its tag is missing or another, any of those counts as right
	// (Täckström et al. 2013). Nil means 0.1 if over a twentieth of the tags are unknown, and else none.
	Constrain *float64
	// Log, if set, gets a line for each epoch.
	Log func(format string, args ...any)
}

const (
	// Tags are taken to be projected, and get defaultConstraint, if more than one in this many is unknown.
	projectedOneIn    = 20
	defaultConstraint = 0.1

	// The weight table has this many cells for each training word, so that few features share a cell,
	// up to 2^maxTableBits, which keeps a model within 4 MiB.
	cellsPerWord = 32
	maxTableBits = 22
)

// constraint is the share that training uses, or 0 for none.
func (o Options) constraint(words, tagged int) float64 {
	switch {
	case o.Constrain != nil:
		return *o.Constrain
	case projectedOneIn*(words-tagged) > words:
		return defaultConstraint
	}
	return 0
}

// A regime is how hard training presses.
type regime struct {
	epochs  int
	margin  float32 // in units of one update to one feature
	dropout float64 // the share of the features that each update goes without
}

// regimeFor learns noisy tags briefly and broadly, so that no word is learnt from its few errors.
func regimeFor(noisy bool, words int) regime {
	const (
		mostEpochs, fewestEpochs = 8, 2
		noisyWordsInAll          = 1_000_000 // over all the epochs
	)
	if noisy {
		epochs := min(max(noisyWordsInAll/words, fewestEpochs), mostEpochs)
		return regime{epochs: epochs, margin: 200, dropout: 0.65}
	}
	return regime{epochs: mostEpochs, margin: 40, dropout: 0.2}
}

// Train makes a model, an averaged perceptron with a margin.
func Train(c *Corpus, o Options) (*Model, error) {
	if len(c.tags) > maxTags {
		const advice = "check its tag columns"
		return nil, fmt.Errorf("the training data is over the limit of %d different tags; %s", maxTags, advice)
	}
	words, tagged := c.size()
	if tagged == 0 {
		return nil, errors.New("there is nothing to train on; give sentences with at least one tag")
	}
	constraint := o.constraint(words, tagged)
	regime := regimeFor(constraint > 0, words)
	examples := c.listed.correct(c.examples)
	lexicon := newLexicon(examples, constraint)
	learner := weights.NewLearner(len(c.tags), cellsPerWord*words, maxTableBits)
	m := &Model{
		version:     model.Version,
		trained:     []model.Training{{Sentences: len(c.examples), Words: words, KnownTags: tagged}},
		tags:        c.tags,
		bothColumns: !c.ownFine,
		seen:        lexicon.atoms(),
		listed:      c.listed,
		templates:   layout.Compile(templateText, nil),
		weights:     learner,
	}
	t := trainer{
		Tagger:  m.NewTagger(),
		learner: learner,
		lexicon: lexicon,
		dropout: feature.NewDropout(regime.dropout, o.Seed),
		margin:  regime.margin,
	}
	rng := rand.New(rand.NewPCG(o.Seed, 1))
	epochs := cmp.Or(o.Epochs, regime.epochs)
	for epoch := range epochs {
		start := time.Now()
		t.right, t.all = 0, 0
		for _, i := range rng.Perm(len(examples)) {
			t.learn(examples[i])
		}
		if o.Log != nil {
			right := 100 * float64(t.right) / float64(t.all)
			o.Log("epoch %d of %d: %.1f%% of tags right, %.1f s", epoch+1, epochs, right, time.Since(start).Seconds())
		}
	}
	m.weights = learner.Average()
	return m, nil
}

// A trainer is a tagger that changes its weights as it goes.
type trainer struct {
	*Tagger
	learner *weights.Learner
	lexicon lexicon
	dropout feature.Dropout
	margin  float32

	entries    []*entry // of the present sentence's words
	right, all int      // words in this epoch
}

// learn tags one sentence and learns from it. Later words see the tagger's own guesses, as they will in use.
func (t *trainer) learn(ex example) {
	t.tokens = append(t.tokens[:0], ex.tokens...)
	t.entries = t.entries[:0]
	for i, tag := range ex.tags {
		token := &t.tokens[edge+i]
		e := t.lexicon[token[wordAtom]]
		// Leaving this very word out of the lexicon makes a rare word look as a new one will.
		token[seenAtom] = e.atom(tag)
		t.entries = append(t.entries, e)
	}
	t.walk(func(i int) int {
		t.dropout.Redraw()
		keys := t.dropout.Thin(t.keys)
		t.learner.Rows(t.scores, keys)
		listed := t.model.listed[ex.keys[i]]
		t.update(keys, goodTags(ex.tags[i:i+1], t.entries[i], listed))
		return t.best(listed)
	})
}

// goodTags returns the tags that count as right for a word, given its own tag, its entry in the lexicon
// and the tags that the word list allows. With none, nothing is learnt from the word.
func goodTags(own []int16, e *entry, listed []int16) []int16 {
	// If any listed tag were right, each untagged use would strengthen the one that is ahead, until the others
	// were never given. So the choice among them is learnt from the tagged uses alone, where there are some.
	taggedElsewhere := own[0] == unknown && len(e.counts) > 0
	if len(listed) > 1 && taggedElsewhere {
		return nil
	}
	allowed := e.allowed
	if len(listed) > 0 {
		allowed = listed
	}
	unconstrained := len(allowed) == 0 && own[0] != unknown
	if unconstrained || slices.Contains(allowed, own[0]) {
		return own
	}
	return allowed
}

// update moves the weights of keys towards the best of the good tags, unless that already wins by the margin.
func (t *trainer) update(keys []uint32, good []int16) {
	const none = -1
	want, rival := none, none
	for tag, score := range t.scores[:len(t.model.tags)] {
		best := &rival
		if slices.Contains(good, int16(tag)) {
			best = &want
		}
		if *best == none || score > t.scores[*best] {
			*best = tag
		}
	}
	if want == none {
		return
	}
	t.all++
	if rival == none || t.scores[want] > t.scores[rival] {
		t.right++
	}
	if rival != none && t.scores[want] < t.scores[rival]+t.margin {
		t.learner.Add(keys, want, 1)
		t.learner.Add(keys, rival, -1)
	}
	t.learner.Step()
}
