package neural

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"treegraft/internal/model"
	"treegraft/internal/nn/network"
)

var (
	errNothing  = errors.New("there is nothing to train on; give sentences with at least one known head")
	errDiverged = errors.New("training diverged, and its numbers are no longer finite; try another --seed")
)

// Train makes a model, and uses up the corpus. The same corpus and seed give the same model for any number of jobs.
func Train(c *Corpus, o Options) (*Model, error) {
	if err := o.check(c); err != nil {
		return nil, err
	}
	o.fillIn()
	t := &training{Options: o, model: startingModel(o), corpus: c, plan: newPlan(c, o)}
	t.rng = rand.New(rand.NewPCG(o.Seed, 1))
	if err := t.encodeTrees(); err != nil {
		return nil, err
	}
	if err := t.model.makeRoom(c, o, t.rng); err != nil {
		return nil, err
	}
	t.trainer = network.NewTrainer(t.model.net, t.plan.settings, t.encoded, t.rng)
	if o.SwapPhrases {
		t.phrases = newPhraseBook(c.trees)
	}
	m, err := t.run()
	if err != nil {
		return nil, err
	}
	if m.teacher != nil {
		m.teacher.source = t.source
	}
	m.Summary = c.summary(m)
	m.trained = append(slices.Clone(m.trained), model.Training{
		FineTuned: o.From != nil, Sentences: len(c.trees), Words: c.words,
		KnownTags: c.tagged, KnownArcs: c.arcs, RawWords: c.textWords,
	})
	return m, nil
}

// summary says what a model has learnt from the corpus.
func (c *Corpus) summary(m *Model) string {
	text := fmt.Sprintf("trained on %d sentences, %d words, %d known tags, %d known arcs",
		len(c.trees), c.words, c.tagged, c.arcs)
	if !m.delexicalized && len(c.examples.List) > 0 {
		text += fmt.Sprintf(", %d known lemmas, %d known sets of features", c.examples.Lemmas, c.examples.Features)
	}
	if c.withAlternatives > 0 {
		text += fmt.Sprintf(", %d words with alternatives", c.withAlternatives)
	}
	return text
}

// startingModel returns a model with no network yet, or a copy of the one to fine-tune.
func startingModel(o Options) *Model {
	m := &Model{delexicalized: o.Delexicalize, spelling: model.Version}
	if o.From != nil {
		m = o.From.clone()
	}
	if o.Encoder != nil {
		m.teacher = newTeacher(o.Encoder)
	}
	m.usesTags = m.usesTags || o.UseTags || o.Delexicalize
	return m
}

// makeRoom gives the model all that the corpus has, and a network with room for that.
func (m *Model) makeRoom(c *Corpus, o Options, rng *rand.Rand) error {
	if m.spelling != model.Version {
		c.vectors.respell(m.spelling)
	}
	m.takeForms(c, o.From != nil)
	if err := m.takeNames(c); err != nil {
		return err
	}
	m.takeMorphology(c)
	switch {
	case o.From != nil:
		m.net.Grow(m.shape(m.net.Widths))
		m.inheritLabels(len(o.From.labels.list))
	case m.teacher != nil:
		widths := teacherWidths
		widths.Encoded = m.teacher.source.Width()
		m.net = network.New(m.shape(widths), rng)
	case o.Wide:
		m.net = network.New(m.shape(wideWidths), rng)
	default:
		m.net = network.New(m.shape(smallWidths), rng)
	}
	return nil
}

// inheritLabels starts each new subtype, such as nmod:poss, as a copy of its type. The first labels are the old ones.
func (m *Model) inheritLabels(old int) {
	for label := old; label < len(m.labels.list); label++ {
		name, _, _ := strings.Cut(m.labels.list[label], ":")
		if parent, known := m.labels.numbers[name]; known && parent < old {
			m.net.CopyLabel(label, parent)
		}
	}
}
