package tagger

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"treegraft/lib/conll"
	"treegraft/lib/internal/feature"
	"treegraft/lib/internal/weights"
)

const unknown = -1

// A regime is how hard training presses.
type regime struct {
	epochs  int
	margin  float32 // in units of one update to one feature
	dropout float64
}

// regimeFor learns noisy tags briefly and broadly, so that no word is learnt from its few errors.
func regimeFor(noisy bool, words int) regime {
	if noisy {
		return regime{epochs: min(max(1_000_000/words, 2), 8), margin: 200, dropout: 0.65}
	}
	return regime{epochs: 8, margin: 40, dropout: 0.2}
}

// A Corpus gathers training sentences.
type Corpus struct {
	examples []example
	tags     []string
	ids      map[string]int
	ownFine  bool
}

type example struct {
	tokens []feature.Token
	tags   []int16
}

// HasTags reports whether s has anything to learn from.
func HasTags(s *conll.Sentence) bool {
	return slices.ContainsFunc(s.Words, func(w conll.Word) bool { return w.Tag() != conll.None })
}

// Add takes in a copy of s. The tag "_" is unknown.
func (c *Corpus) Add(s *conll.Sentence) {
	if c.ids == nil {
		c.ids = map[string]int{conll.None: unknown}
	}
	ex := example{tokens(make([]feature.Token, 0, len(s.Words)+2*edge), s), make([]int16, len(s.Words))}
	for i := range s.Words {
		w := &s.Words[i]
		id, ok := c.ids[w.Tag()]
		if !ok && len(c.tags) <= maxTags {
			id, c.tags = len(c.tags), append(c.tags, strings.Clone(w.Tag()))
			c.ids[c.tags[id]] = id
		}
		ex.tags[i], c.ownFine = int16(id), c.ownFine || w.POS != conll.None && w.POS != w.Tag()
	}
	c.examples = append(c.examples, ex)
}

// Options control training.
type Options struct {
	Epochs int // 0 is the default
	Seed   uint64
	// Constrain cleans noisy tags: a word may have only the tags seen with it at least this share as
	// often as its commonest, and where its tag is missing or another, any of those counts as right
	// (Täckström et al. 2013). Nil means 0.1 if a twentieth of the tags are unknown, and else none.
	Constrain *float64
	// Log, if set, gets a line for each epoch.
	Log func(format string, args ...any)
}

// defaultConstraint suits projected tags.
const defaultConstraint = 0.1

// Train makes a model, an averaged perceptron with a margin.
func Train(c *Corpus, o Options) (*Model, error) {
	if len(c.tags) > maxTags {
		return nil, fmt.Errorf("the training data is over the limit of %d different tags; check its tag columns", maxTags)
	}
	lexicon, words, known := newLexicon(c.examples)
	if known == 0 {
		return nil, errors.New("there is nothing to train on; give sentences with at least one tag")
	}
	constraint := 0.0
	if o.Constrain != nil {
		constraint = *o.Constrain
	} else if 20*known < 19*words {
		constraint = defaultConstraint
	}
	learner := weights.NewLearner(len(c.tags), 32*words, 22)
	m := &Model{tags: c.tags, bothColumns: !c.ownFine, seen: map[uint32]uint32{}, templates: layout.Compile(templateText, nil), weights: learner}
	for word, e := range lexicon {
		if e.constrain(constraint); len(e.counts) > 0 {
			m.seen[word] = e.atom(unknown)
		}
	}
	r := regimeFor(constraint > 0, words)
	t := trainer{margin: r.margin, Tagger: m.NewTagger(), learner: learner, lexicon: lexicon, dropout: feature.NewDropout(r.dropout, o.Seed)}
	rng, epochs := rand.New(rand.NewPCG(o.Seed, 1)), cmp.Or(o.Epochs, r.epochs)
	for epoch := range epochs {
		start := time.Now()
		t.right, t.all = 0, 0
		for _, i := range rng.Perm(len(c.examples)) {
			t.learn(c.examples[i])
		}
		if o.Log != nil {
			o.Log("epoch %d of %d: %.1f%% of tags right, %.1f s", epoch+1, epochs, 100*float64(t.right)/float64(t.all), time.Since(start).Seconds())
		}
	}
	m.weights = learner.Average()
	return m, nil
}

type trainer struct {
	*Tagger
	learner    *weights.Learner
	lexicon    map[uint32]*entry
	dropout    feature.Dropout
	entries    []*entry
	margin     float32
	right, all int
}

func (t *trainer) learn(ex example) {
	t.tokens, t.entries = append(t.tokens[:0], ex.tokens...), t.entries[:0]
	for i, tag := range ex.tags {
		// Leaving this very word out of the lexicon makes a rare word look as a new one will.
		e := t.lexicon[t.tokens[edge+i][wordAtom]]
		t.tokens[edge+i][seenAtom], t.entries = e.atom(tag), append(t.entries, e)
	}
	t.each(t.tokens, func(i int) int {
		t.dropout.Redraw()
		keys := t.dropout.Thin(t.keys)
		t.learner.Rows(t.scores, keys)
		good := t.entries[i].allowed
		if len(good) == 0 && ex.tags[i] != unknown || slices.Contains(good, ex.tags[i]) {
			good = ex.tags[i : i+1]
		}
		want, rival := -1, -1
		for id, score := range t.scores[:len(t.model.tags)] {
			best := &rival
			if slices.Contains(good, int16(id)) {
				best = &want
			}
			if *best < 0 || score > t.scores[*best] {
				*best = id
			}
		}
		if want >= 0 {
			if t.all++; rival < 0 || t.scores[want] > t.scores[rival] {
				t.right++
			}
			if rival >= 0 && t.scores[want] < t.scores[rival]+t.margin {
				t.learner.Add(keys, want, 1)
				t.learner.Add(keys, rival, -1)
			}
			t.learner.Step()
		}
		return t.best()
	})
}
