package neural

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"treegraft/internal/nn/network"
)

// These were chosen on dev files of English, and of languages unlike it with projected trees.
const (
	dropout     = 0.33
	atomDropout = 0.28
	decay       = 0.02
	// looseDiscount makes a word that projection left loose count as about a twelfth of a rival for the head.
	looseDiscount = 2.5
)

// The sizes of a new network.
var (
	smallWidths   = network.Widths{Layers: 3, Word: 128, State: 128, Role: 128}
	wideWidths    = network.Widths{Layers: 3, Word: 192, State: 192, Role: 128}
	teacherWidths = network.Widths{Layers: 2, Word: 256, State: 128, Role: 128, ArcsSeeWords: true}
)

// These were chosen on the dev files of nine languages that the teacher was not trained on.
const (
	// A new teacher carries over to other languages best if it is held back by small weights, and not by dropout.
	teacherDropout, teacherDecay = 0.1, 1
	// teacherAtomDropout is low because a teacher's word has one vector, and without that is hidden entirely.
	teacherAtomDropout = 0.15
	// In fine-tuning, a teacher has little to learn and much to forget. Its rate is the small parser's over this.
	teacherSlowness     = 5
	tunedTeacherDropout = 0.2
	// A new parser that learns a teacher's alternatives has less to learn by heart, and lies between the two.
	taughtDropout, taughtDecay = 0.2, 0.3
)

const (
	// morphologyWeight lets lemmas and features pull less than the tree does on the layers that they share.
	morphologyWeight = 0.25
	// In fine-tuning, their own weights mostly start from nothing and have a few hundred steps, so they learn faster.
	morphologySpeed, fineTuningMorphologySpeed = 1, 4
)

// A pace is how long and how fast to learn from one kind of data.
type pace struct {
	// words is how many to learn from in all, as far as the limits on the epochs allow.
	words, minEpochs, maxEpochs int
	rate                        float32
	// textShare is how many words of raw text to read for each word of a tree.
	textShare float64
	// sharpness is the model's if there are no dev trees to fit it to. Label smoothing leaves a model
	// too doubtful of what it has learnt well, but about right where its teaching was poor.
	sharpness float32
}

var (
	cleanPace = pace{words: 9_000_000, minEpochs: 4, maxEpochs: 60, rate: 0.003, textShare: 1, sharpness: 1.15}
	noisyPace = pace{words: 1_000_000, minEpochs: 1, maxEpochs: 20, rate: 0.003, textShare: 2.5, sharpness: 1}
	// taughtPace is for trees with another model's alternatives.
	taughtPace  = pace{words: 3_500_000, minEpochs: 4, maxEpochs: 50, rate: 0.003, textShare: 1, sharpness: 1}
	teacherPace = pace{words: 3_000_000, minEpochs: 3, maxEpochs: 30, rate: 0.002, sharpness: 1}
	// fineTuningPace is gentle enough that ten sentences teach without undoing what the model knew.
	fineTuningPace = pace{words: 400_000, minEpochs: 2, maxEpochs: 40, rate: 0.0015, textShare: 1, sharpness: 1}
)

// swappingRate is for fine-tuning with swapped phrases. Trees that are always new keep pulling at the
// model, where repeated ones would soon be learnt and stop, so at the usual rate it would forget more.
const swappingRate = 0.0009

const (
	// Large batches are faster, but a short run needs small ones to make about wantedSteps steps.
	wantedSteps                  = 2000
	minBatchWords, maxBatchWords = 200, 800
	textBatchWords               = 600
	// maskedBatches is the share of the batches of raw text that are read again with some words masked, if any are.
	maskedBatches = 0.5
	// These limit the passes over the raw text.
	minTextPasses, maxTextPasses = 1, 20
)

// A plan is the pace for one corpus.
type plan struct {
	epochs, batchWords int
	rate, sharpness    float32
	// treeWords is how many words of the trees to learn from in all. The last epoch may reach it early.
	treeWords int
	// textFirst is the number of words of raw text to read before the trees, and textBetween among them.
	textFirst, textBetween int
	settings               network.Settings
}

func clamp(n, low, high int) int { return max(low, min(n, high)) }

// length returns the epochs for a corpus of so many words, and the words in all of them. It rounds to the nearest
// number of epochs. Rounding up would add as much as a third to the time, so the last epoch then stops early.
func (p pace) length(corpusWords int) (epochs, words int) {
	epochs = clamp((p.words+corpusWords/2)/corpusWords, p.minEpochs, p.maxEpochs)
	return epochs, clamp(p.words, p.minEpochs*corpusWords, epochs*corpusWords)
}

func newPlan(c *Corpus, o Options) plan {
	pace := cleanPace
	taught := 2*c.withAlternatives > c.words
	if taught {
		pace = taughtPace
	}
	if o.Encoder != nil {
		pace = teacherPace
	}
	if o.Noisy {
		pace = noisyPace
	}
	if o.From != nil {
		pace = fineTuningPace
	}
	if o.From != nil && o.SwapPhrases {
		pace.rate = swappingRate
	}
	p := plan{epochs: o.Epochs, treeWords: o.Epochs * c.words, rate: pace.rate, sharpness: pace.sharpness}
	if p.epochs == 0 {
		p.epochs, p.treeWords = pace.length(c.words)
	}
	p.batchWords = clamp(p.treeWords/wantedSteps, minBatchWords, maxBatchWords)
	textWords := clamp(int(pace.textShare*float64(p.treeWords)), minTextPasses*c.textWords, maxTextPasses*c.textWords)
	// Text alone, before the trees, would lead a trained model away from what its upper layers expect.
	if o.From == nil {
		p.textFirst = textWords / 2
	}
	p.textBetween = textWords - p.textFirst
	p.settings = network.Settings{Jobs: o.Jobs, VectorWidth: c.vectors.width}
	p.settings.Dropout, p.settings.AtomDropout, p.settings.Decay = dropout, atomDropout, decay
	p.settings.MorphologyWeight, p.settings.MorphologySpeed = morphologyWeight, morphologySpeed
	if taught && o.From == nil {
		p.settings.Dropout, p.settings.Decay = taughtDropout, taughtDecay
	}
	if o.From != nil {
		p.settings.MorphologySpeed = fineTuningMorphologySpeed
	}
	if o.Noisy {
		p.settings.LooseDiscount = looseDiscount
	}
	if o.trainsTeacher() {
		p.suitTeacher(o.From != nil)
	}
	return p
}

// suitTeacher changes the plan of a small parser to that of a teacher.
func (p *plan) suitTeacher(fineTuning bool) {
	p.settings.AtomDropout = teacherAtomDropout
	if !fineTuning {
		p.settings.Dropout, p.settings.Decay = teacherDropout, teacherDecay
		return
	}
	p.settings.Dropout = tunedTeacherDropout
	p.rate /= teacherSlowness
	p.settings.MorphologySpeed *= teacherSlowness // lemmas and features have as much to learn as ever
}

// warmUp lets the optimizer's averages settle before the steps are large. Done is the share of the run that has passed.
func warmUp(done float64) float32 {
	const share = 0.03
	return float32(min(1, done/share))
}

// coolDown lowers the rate in a straight line to zero, which averages out the noise of the batches.
func coolDown(done float64) float32 {
	const share = 0.7
	return float32(min(1, (1-done)/share))
}

func countWords(sentences []network.Sentence) (words int) {
	for _, s := range sentences {
		words += len(s)
	}
	return words
}

// batches deals the sentences into batches of about so many words, in random order. The sentences
// of a batch are of similar length, so that the LSTMs have several words to read at every step.
func batches(sentences []network.Sentence, words int, rng *rand.Rand) [][]network.Sentence {
	const pool = 256 // sentences that are sorted together
	sentences = slices.Clone(sentences)
	rng.Shuffle(len(sentences), func(i, j int) { sentences[i], sentences[j] = sentences[j], sentences[i] })
	for some := range slices.Chunk(sentences, pool) {
		slices.SortStableFunc(some, func(a, b network.Sentence) int { return cmp.Compare(len(a), len(b)) })
	}
	var list [][]network.Sentence
	for len(sentences) > 0 {
		n := 0
		for size := 0; n < len(sentences) && size < words; n++ {
			size += len(sentences[n])
		}
		// An odd sentence would leave half of the cores waiting for it.
		n = min(n+n%2, len(sentences))
		list, sentences = append(list, sentences[:n]), sentences[n:]
	}
	rng.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	return list
}
