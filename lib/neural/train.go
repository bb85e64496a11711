package neural

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"treegraft/internal/model"
	"treegraft/internal/nn/encoded"
	"treegraft/internal/nn/network"
	"treegraft/lib/conll"
)

// Options say how to train. The zero value is the default.
type Options struct {
	// Epochs is the number of passes over the trees; 0 chooses it from their size.
	Epochs int
	Seed   uint64
	Jobs   int
	// From, if set, is a model to fine-tune: training starts from its weights. It is not changed.
	From *Model
	// Encoder, if set, makes a new model a teacher. Each file that the trees came from counts as a language.
	// With From it must be nil: a teacher brings its own.
	Encoder *Encoder
	// UseTags makes the given tags an input. Delexicalize makes them the only one.
	UseTags, Delexicalize bool
	// Noisy is for annotation that is often wrong, as projected trees are. It makes fewer passes, since
	// the network learns the regular things first and the mistakes later.
	Noisy bool
	// SwapPhrases makes new trees for each epoch, by swapping phrases between those given. It helps where they are few.
	SwapPhrases bool
	// Dev, if given, is scored after each epoch. The best epoch is kept, and its confidence is fitted to these trees.
	Dev []*conll.Sentence
	// Log, if set, gets a line for each epoch, and Progress the share of the work that is done after each step.
	Log      func(format string, args ...any)
	Progress func(done float64)
	// Encoding, if set, gets the share of the words that a teacher's encoder has read, before any training.
	Encoding func(done float64)
}

// fillIn gives the hooks that are not set something to call.
func (o *Options) fillIn() {
	if o.Log == nil {
		o.Log = func(string, ...any) {}
	}
	if o.Encoding == nil {
		o.Encoding = func(float64) {}
	}
}

func (o *Options) trainsTeacher() bool {
	return o.Encoder != nil || o.From != nil && o.From.teacher != nil
}

// check refuses options that do not go together, or that the corpus cannot serve.
func (o *Options) check(c *Corpus) error {
	describesWords := c.tagged > 0 || len(c.examples.List) > 0
	switch {
	case c.arcs == 0 && (o.From == nil || !describesWords):
		return errNothing
	case o.From != nil && o.Encoder != nil:
		return errors.New("a model cannot be given an encoder once it is trained; train a new one")
	case o.Delexicalize && (o.Encoder != nil || o.From != nil && !o.From.delexicalized):
		return errors.New("a model that reads words cannot be delexicalized; train a new one, without an encoder")
	case (o.UseTags || o.Delexicalize) && c.tagged == 0:
		return errors.New("there are no tags to use; tag the sentences, or train from their words alone")
	case o.trainsTeacher() && (c.textWords > 0 || c.vectors.width > 0):
		return errors.New("a teacher learns nothing from raw text or word vectors; adapt it to the text instead")
	}
	return nil
}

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

// training is one run of Train.
type training struct {
	Options
	model   *Model
	corpus  *Corpus
	plan    plan
	rng     *rand.Rand
	trainer *network.Trainer
	phrases phraseBook
	// encoded is nil unless the model is a teacher. Source is then the one that it had before training.
	encoded *encodedTrees
	source  *encoded.Source
	// textBatches are those that are left of the present pass over the raw text.
	textBatches [][]network.Sentence
	// These count the words that have been learnt from.
	treeWords, textWords int
}

// encodeTrees has a teacher's encoder read the trees, once for all epochs.
func (t *training) encodeTrees() (err error) {
	teacher := t.model.teacher
	if teacher == nil {
		return nil
	}
	if t.From == nil {
		if dropped := t.corpus.dropLocalSubtypes(); dropped > 0 {
			t.Log("dropping %d subtypes of labels, which not all of the %d files have", dropped, len(t.corpus.files))
		}
	}
	start := time.Now()
	t.encoded, err = t.model.readTrees(t.corpus, t.Options)
	if err != nil {
		return err
	}
	t.Log("read %d words through %s, %.1f s", t.corpus.words, teacher.name, time.Since(start).Seconds())
	// The dev trees are parsed after every epoch.
	t.source, teacher.source = teacher.source, teacher.source.Remembering()
	return nil
}

func (t *training) run() (*Model, error) {
	t.model.sharpness = t.plan.sharpness
	if err := t.readFirst(); err != nil {
		return nil, err
	}
	var best *Model
	bestScore, bestEpoch := -1.0, 0
	for epoch := 1; epoch <= t.plan.epochs; epoch++ {
		start := time.Now()
		loss, err := t.epoch()
		if err != nil {
			return nil, err
		}
		line := fmt.Sprintf("loss %.3f", loss.Sum/float64(max(loss.Count, 1)))
		if len(t.Dev) > 0 {
			now := t.snapshot()
			score, err := now.score(t.Dev, t.Jobs)
			if err != nil {
				return nil, err
			}
			line += ", dev " + score.String()
			if score.merit() >= bestScore {
				best, bestScore, bestEpoch = now, score.merit(), epoch
			}
		}
		t.Log("epoch %d of %d: %s, %.1f s", epoch, t.plan.epochs, line, time.Since(start).Seconds())
	}
	if best == nil {
		best = t.snapshot()
	}
	if !best.net.Sound() {
		return nil, errDiverged
	}
	if len(t.Dev) > 0 {
		if err := best.calibrate(t.Dev, t.Jobs); err != nil {
			return nil, err
		}
		t.Log("keeping epoch %d, with its confidence fitted to the dev trees", bestEpoch)
	}
	return best, nil
}

// snapshot is the model as it stands, with the ready-made vectors turned into atoms.
func (t *training) snapshot() *Model {
	m := t.model.clone()
	vectors := &t.corpus.vectors
	for _, a := range vectors.order {
		m.vocabulary.add(a)
	}
	m.net.Grow(m.shape(m.net.Widths))
	for _, a := range vectors.order {
		t.trainer.Adopt(m.net, m.vocabulary.rows[a], vectors.byAtom[a])
	}
	return m
}

// readFirst learns from the raw text alone, before any tree.
func (t *training) readFirst() error {
	if t.plan.textFirst == 0 {
		return nil
	}
	start := time.Now()
	for t.textWords < t.plan.textFirst {
		done := float64(t.textWords) / float64(t.plan.textFirst)
		if err := t.readText(t.plan.rate * warmUp(done)); err != nil {
			return err
		}
	}
	t.Log("read %d words of raw text, %.1f s", t.textWords, time.Since(start).Seconds())
	return nil
}

func (t *training) readText(rate float32) error {
	if len(t.textBatches) == 0 {
		t.textBatches = batches(t.corpus.text, textBatchWords, t.rng)
	}
	batch := t.textBatches[0]
	t.textBatches = t.textBatches[1:]
	t.textWords += countWords(batch)
	return t.stepped(t.trainer.LearnText(batch, rate))
}

// epoch makes one pass over the trees, with its share of the raw text in between.
func (t *training) epoch() (sum network.Loss, err error) {
	if t.encoded != nil {
		t.encoded.deal(t.rng)
	}
	trees := t.corpus.trees
	if t.SwapPhrases {
		trees = t.phrases.vary(trees, t.rng)
	}
	// Swapping changes the number of words, but an epoch must count for what the plan gave it.
	weight := float64(t.corpus.words) / float64(countWords(trees))
	for _, batch := range batches(trees, t.plan.batchWords, t.rng) {
		words := int(weight * float64(countWords(batch)))
		done := (float64(t.treeWords) + float64(words)/2) / float64(t.plan.epochs*t.corpus.words)
		rate := t.plan.rate * warmUp(done) * coolDown(done)
		for t.textWords < t.plan.textFirst+int(done*float64(t.plan.textBetween)) {
			if err := t.readText(rate); err != nil {
				return sum, err
			}
		}
		t.treeWords += words
		loss := t.trainer.Learn(batch, rate)
		if err := t.stepped(loss); err != nil {
			return sum, err
		}
		sum.Add(loss)
	}
	return sum, nil
}

// stepped reports progress, and stops a run that has diverged.
func (t *training) stepped(loss network.Loss) error {
	if math.IsNaN(loss.Sum) || math.IsInf(loss.Sum, 0) {
		return errDiverged
	}
	if t.encoded != nil && t.encoded.Err() != nil {
		return t.encoded.Err()
	}
	if t.Progress != nil {
		const textCost = 0.4 // of a word of raw text, against one in a tree
		done := float64(t.treeWords) + textCost*float64(t.textWords)
		all := float64(t.plan.epochs*t.corpus.words) + textCost*float64(t.plan.textFirst+t.plan.textBetween)
		t.Progress(min(1, done/all))
	}
	return nil
}
