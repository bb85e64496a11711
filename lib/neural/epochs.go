package neural

import (
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"treegraft/internal/nn/encoded"
	"treegraft/internal/nn/network"
)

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
	loss := t.trainer.LearnText(batch, rate)
	if t.MaskWords && t.rng.Float64() < maskedBatches {
		loss.Add(t.trainer.LearnMasked(batch, rate))
	}
	return t.stepped(loss)
}

// epoch makes one pass over the trees, or what the plan has left of one, with its share of the raw text in between.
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
		done := (float64(t.treeWords) + float64(words)/2) / float64(t.plan.treeWords)
		if done >= 1 {
			break
		}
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
		textCost := 0.4 // of a word of raw text, against one in a tree
		if t.MaskWords {
			textCost += maskedBatches
		}
		done := float64(t.treeWords) + textCost*float64(t.textWords)
		all := float64(t.plan.treeWords) + textCost*float64(t.plan.textFirst+t.plan.textBetween)
		t.Progress(min(1, done/all))
	}
	return nil
}
