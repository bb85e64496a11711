package network

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"treegraft/internal/model"
	"treegraft/internal/nn/matrix"
)

const testVectorWidth = 5

// testShape has every kind of layer, and widths that all differ, so that no layer can use one for another.
var testShape = Shape{
	Widths: Widths{Layers: 2, Word: 192, State: 64, Role: 128, Encoded: 40, ArcsSeeWords: true},
	Atoms:  20, Tags: 4, Labels: 70, Features: []int16{0, 0, 2, 0, 4, 2}, Rules: 40,
}

var testSettings = Settings{
	Dropout: 0.2, AtomDropout: 0.2, LooseDiscount: 1, VectorWidth: testVectorWidth,
	MorphologyWeight: 0.5, MorphologySpeed: 2,
}

// waves is an encoder whose vectors follow from a word's place.
type waves struct{}

func (waves) Fill(dst []float32, place int32) {
	for i := range dst {
		dst[i] = float32(math.Sin(float64(place) * float64(i+1)))
	}
}

// useFloat32 picks the fastest kernel that does not round its operands.
func useFloat32(t *testing.T) {
	before := matrix.Kernel()
	t.Cleanup(func() { _ = matrix.Use(before) })
	for _, name := range matrix.Kernels() {
		if name != "avx512-bf16" {
			_ = matrix.Use(name)
		}
	}
}

// randomBatch has every kind of gap: unknown tags, heads, labels and morphology, and words with no hint or vector.
func randomBatch(rng *rand.Rand, lengths ...int) (batch []Sentence) {
	for _, n := range lengths {
		var s Sentence
		for i := range n {
			form := &Form{Atoms: []int32{rng.Int32N(10), rng.Int32N(20)}, Class: rng.Int32N(Classes)}
			form.Rules = [LemmaChoices][]int32{{4, 5 + rng.Int32N(15), 20 + rng.Int32N(20)}, {0, 1}}
			for range testVectorWidth * rng.IntN(2) {
				form.Vector = append(form.Vector, rng.Float32())
			}
			word := Word{Form: form, Hint: rng.Int32N(3) - 1, Tag: int16(rng.IntN(5) - 1), Head: int16(rng.IntN(i + 1))}
			word.Label, word.Place = int16(rng.IntN(71)-1), rng.Int32N(1000)
			if rng.IntN(4) == 0 {
				word.Head, word.Label = Unknown, Unknown
			}
			if word.Head != Unknown && rng.IntN(3) == 0 {
				word.Alternatives = &Alternatives{
					Tags: []Chance{{1, 0.5}, {3, 0.3}}, Heads: []Chance{{int16(n - 1), 0.2}, {0, 0.7}}, Labels: []Chance{{9, 0.4}},
				}
			}
			if rng.IntN(4) > 0 {
				word.Morphology = &Morphology{
					Values:      [][]int16{nil, {1}, {3, 5}, {0, 2, 4}}[rng.IntN(4)],
					HasFeatures: rng.IntN(4) > 0,
					Rules:       [LemmaChoices]int32{form.Rules[0][rng.IntN(3)], rng.Int32N(3) - 1},
				}
			}
			s = append(s, word)
		}
		batch = append(batch, s)
	}
	return batch
}

// scrambled returns a network in which no weight is zero, so that every path carries a gradient.
func scrambled(shape Shape, rng *rand.Rand) *Network {
	n := blank(shape)
	for _, t := range shape.tensors() {
		if !t.isTable {
			n.denses[t.name].randomize(rng)
			continue
		}
		for i := range n.tables[t.name].weights {
			n.tables[t.name].weights[i] = (rng.Float32() - 0.5) / 4
		}
	}
	return n
}

// recorder is an optimizer that moves nothing, and keeps the gradient of each weight.
type recorder map[*float32]float32

func (r recorder) update(p parameter, gradient []float32, _ pace) {
	for i, g := range gradient {
		r[&p.weights[i]] = g
	}
}

// checkGradient moves some weights a little each way along their gradient, and compares the change in the loss.
func checkGradient(t *testing.T, name string, weights []float32, gradient recorder, loss func() float64) {
	t.Helper()
	direction := make([]float32, len(weights))
	norm := 0.0
	for i := range weights {
		direction[i] = gradient[&weights[i]]
		norm += float64(direction[i] * direction[i])
	}
	norm = math.Sqrt(norm)
	const step = 0.004
	original := slices.Clone(weights)
	lossAt := func(distance float64) float64 {
		for i := range weights {
			weights[i] = original[i] + float32(distance/norm)*direction[i]
		}
		return loss()
	}
	slope := (lossAt(step) - lossAt(-step)) / (2 * step)
	copy(weights, original)
	if !(math.Abs(slope-norm) < 0.02*norm+0.01) {
		t.Errorf("%s: the gradient's length is %.4f, but the loss rises by %.4f along it", name, norm, slope)
	}
}

// Each layer that has a loss is tested on the layers that it needs, and no others, so that a
// large gradient from another cannot hide a mistake in its own. All the weights under it are checked.
func TestGradientsMatchFiniteDifferences(t *testing.T) {
	useFloat32(t)
	first, firstRecurrent := lstmNames(0)
	second, secondRecurrent := lstmNames(1)
	low := []string{atomsName, encodedName, "ready-made", first, firstRecurrent[0], firstRecurrent[1]}
	high := append(slices.Clone(low), second, secondRecurrent[0], secondRecurrent[1])
	on := func(t *Trainer, top ...layer) []layer { return append([]layer{t.stack.words, t.stack.context}, top...) }
	for name, c := range map[string]struct {
		layers  func(t *Trainer) []layer
		tensors []string
	}{
		"tags":     {func(t *Trainer) []layer { return on(t, t.stack.tags) }, append([]string{tagsName}, high...)},
		"features": {func(t *Trainer) []layer { return on(t, t.stack.features) }, []string{featuresName, second, atomsName}},
		"lemmas":   {func(t *Trainer) []layer { return on(t, t.stack.lemmas) }, []string{rulesName, second, atomsName}},
		"arcs": {
			func(t *Trainer) []layer { return on(t, t.stack.roles, t.stack.heads, t.stack.labels) },
			[]string{rolesName, queryName, labelsName, second, atomsName},
		},
		"together": {func(t *Trainer) []layer { return t.forTrees }, []string{second, encodedName}},
		"raw text": {func(t *Trainer) []layer { return t.forText }, append([]string{"gist", "guesses"}, low...)},
		"masked":   {func(t *Trainer) []layer { return t.forMasked }, append([]string{"unmasking"}, high...)},
	} {
		t.Run(name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 2))
			n := scrambled(testShape, rng)
			trainer := NewTrainer(n, testSettings, waves{}, rng)
			batch := randomBatch(rng, 3, 1, 7, 4)
			trainer.LearnText(batch, 0)
			guess := trainer.forText[1].(*guessLayer)
			n.denses["ready-made"], n.denses["gist"], n.denses["guesses"] = trainer.readyMade.weights, guess.narrow, guess.weights
			n.denses["ready-made"].randomize(rng)
			n.denses["guesses"].randomize(rng)
			if name == "masked" {
				trainer.LearnMasked(batch, 0)
				n.denses["unmasking"] = trainer.forMasked[2].(*maskLayer).weights
				n.denses["unmasking"].randomize(rng)
				batch = maskSome(batch, rng)
			}

			layers, gradient := c.layers(trainer), recorder{}
			loss := func() float64 { return trainer.propagate(layers, batch).Sum }
			loss()
			trainer.learn(layers, gradient)
			for _, name := range c.tensors {
				if table := n.tables[name]; table != nil {
					checkGradient(t, name, table.weights, gradient, loss)
					continue
				}
				d := n.denses[name]
				for _, i := range []int{0, len(d.panels) / 2, len(d.panels) - 1} {
					checkGradient(t, name, d.panels[i].weights, gradient, func() float64 { d.pack(); return loss() })
					d.pack()
				}
				if isProjection := name == encodedName || name == "ready-made"; !isProjection {
					checkGradient(t, name+"'s bias", d.bias.weights, gradient, loss)
				}
			}
		})
	}
}

func TestOnlyMaskedWordsAreGuessedAndNothingGivesThemAway(t *testing.T) {
	const words = 400
	form := &Form{Atoms: []int32{1}, Vector: []float32{1}, Class: 7}
	sentence := slices.Repeat(Sentence{{Form: form, Hint: Unknown}}, words)
	rng := rand.New(rand.NewPCG(1, 2))
	for _, word := range maskSome([]Sentence{sentence}, rng)[0] {
		if word.masked && (word.Atoms != nil || word.Vector != nil || word.Class != form.Class) {
			t.Fatalf("a masked word has the form %+v", word.Form)
		}
	}
	loss := NewTrainer(New(testShape, rng), Settings{}, waves{}, rng).LearnMasked([]Sentence{sentence}, 0)
	if loss.Count < words/5 || loss.Count > words/3 {
		t.Errorf("%d words of %d were guessed", loss.Count, words)
	}
	if slices.ContainsFunc(sentence, func(w Word) bool { return w.Form != form }) {
		t.Error("the sentence was changed")
	}
}

func TestALooseWordIsAWeakRival(t *testing.T) {
	word := func(head int16) Word {
		return Word{Form: &Form{}, Hint: Unknown, Tag: Unknown, Head: head, Label: Unknown}
	}
	// An untrained network scores all heads alike. The first word may hang from the root, its head or the loose word.
	sentence := Sentence{word(2), word(Unknown), word(Unknown)}
	const discount = 2
	rng := rand.New(rand.NewPCG(1, 2))
	loss := NewTrainer(New(testShape, rng), Settings{LooseDiscount: discount}, waves{}, rng).Learn([]Sentence{sentence}, 0)
	want := math.Log(2+math.Exp(-discount)) + smoothing*discount/3
	if math.Abs(loss.Sum-want) > 1e-4 {
		t.Errorf("the loss is %v, want %v", loss.Sum, want)
	}
}

func TestARareFormOftenLosesItsOwnAtoms(t *testing.T) {
	const rows, shared, own = 2000, 1, 2
	n := newNoise(testShape.Widths, 0, 0, rand.New(rand.NewPCG(1, 2)))
	word := Word{Form: &Form{Atoms: []int32{shared, own}, Shared: 1, Rarity: 0.5}, Hint: Unknown}
	var uses [3]float64
	for row := range rows {
		for atom := range n.atoms(row, &word) {
			uses[atom]++
		}
	}
	if uses[shared] < 0.9*rows || math.Abs(uses[own]/uses[shared]-0.5) > 0.05 {
		t.Errorf("of %d rows, %v have the shared atom and %v the form's own", rows, uses[shared], uses[own])
	}
}

func allWeights(n *Network) (weights []float32) {
	for _, p := range n.parameters() {
		weights = append(weights, p.weights...)
	}
	return weights
}

func TestTrainingDoesNotDependOnJobs(t *testing.T) {
	train := func(jobs int) []float32 {
		rng := rand.New(rand.NewPCG(1, 2))
		n, settings := New(testShape, rng), testSettings
		settings.Jobs = jobs
		trainer := NewTrainer(n, settings, waves{}, rng)
		for range 3 {
			trainer.Learn(randomBatch(rng, 5, 9, 1, 3, 18, 2, 7), 0.01)
			trainer.LearnText(randomBatch(rng, 4, 3, 3), 0.01)
		}
		return allWeights(n)
	}
	want := train(1)
	for _, jobs := range []int{2, 3, 16} {
		if !slices.Equal(train(jobs), want) {
			t.Errorf("%d jobs give other weights than one", jobs)
		}
	}
}

func TestOneArcIsLabelledAsInItsBatch(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	r := scrambled(testShape, rng).NewReader(waves{})
	batch := randomBatch(rng, 2, 6)
	r.Read(batch)
	r.Label()
	for i, word := range batch[1] {
		if !slices.Equal(r.ArcLabels(1, i+1, int(word.Head)), r.Labels(1).Row(i)) {
			t.Errorf("word %d differs", i+1)
		}
	}
}

func TestWeightsAreSavedByNameAndShape(t *testing.T) {
	n := scrambled(testShape, rand.New(rand.NewPCG(1, 2)))
	var file bytes.Buffer
	if err := model.Write(&file, "net", n.Encode); err != nil {
		t.Fatal(err)
	}
	load := func(shape Shape) (loaded *Network, err error) {
		shape.Widths = Widths{}
		err = model.Read(bytes.NewReader(file.Bytes()), "net", func(d *model.Decoder) { loaded = Decode(d, shape) })
		return loaded, err
	}
	loaded, err := load(testShape)
	if err != nil || loaded.Widths != testShape.Widths {
		t.Fatal(err)
	}
	const halfAStep = 0.125 / byteRange / 2 * 1.01
	near := func(a, b float32) bool { return math.Abs(float64(a-b)) <= halfAStep }
	if !slices.EqualFunc(allWeights(loaded), allWeights(n), near) {
		t.Error("the weights have changed")
	}
	moreRules, noFeatures := testShape, testShape
	moreRules.Rules++
	noFeatures.Features = nil
	for _, other := range []Shape{moreRules, noFeatures} {
		if _, err := load(other); err == nil {
			t.Errorf("the weights were taken for those of %+v", other)
		}
	}
}

func TestDecayShrinksTheWeights(t *testing.T) {
	const rate = 0.1
	// With nothing known there is no gradient, and only the decay can move a weight.
	unknown := Sentence{{Form: &Form{}, Hint: Unknown, Tag: Unknown, Head: Unknown, Label: Unknown}}
	size := func(decay float32) (sum float64) {
		rng := rand.New(rand.NewPCG(1, 2))
		n := New(testShape, rng)
		NewTrainer(n, Settings{Decay: decay}, waves{}, rng).Learn([]Sentence{unknown}, rate)
		for _, d := range n.denses {
			for _, panel := range d.panels {
				for _, weight := range panel.weights {
					sum += math.Abs(float64(weight))
				}
			}
		}
		return sum
	}
	if got := size(1) / size(0); math.Abs(got-(1-rate)) > 0.02 {
		t.Errorf("the weights keep %v of their size, want %v", got, 1-rate)
	}
}

func TestGrowingCopiesTheAtomsOnlyToAddSome(t *testing.T) {
	n := scrambled(testShape, rand.New(rand.NewPCG(1, 2)))
	before := n.tables[atomsName].weights
	larger := testShape
	larger.Labels++
	n.Grow(larger)
	if &n.tables[atomsName].weights[0] != &before[0] {
		t.Error("the atoms were copied, although there are no more of them")
	}
	larger.Atoms++
	n.Grow(larger)
	if want := slices.Concat(before, make([]float32, larger.Word)); !slices.Equal(n.tables[atomsName].weights, want) {
		t.Error("the old atoms should stay, and the new one be zero")
	}
}
