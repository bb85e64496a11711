package network

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"treegraft/internal/nn/matrix"
)

const testVectorWidth = 5

var testShape = Shape{Layers: 2, Atoms: 20, Tags: 4, Labels: 70}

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

// randomBatch has every kind of gap: unknown tags, heads and labels, and words with no hint or vector.
func randomBatch(rng *rand.Rand, lengths ...int) (batch []Sentence) {
	for _, n := range lengths {
		var s Sentence
		for i := range n {
			form := &Form{Atoms: []int32{rng.Int32N(10), rng.Int32N(20)}, Class: rng.Int32N(Classes)}
			for range testVectorWidth * rng.IntN(2) {
				form.Vector = append(form.Vector, rng.Float32())
			}
			word := Word{Form: form, Hint: rng.Int32N(3) - 1, Tag: int16(rng.IntN(5) - 1), Head: int16(rng.IntN(i + 1))}
			word.Label = int16(rng.IntN(71) - 1)
			if rng.IntN(4) == 0 {
				word.Head, word.Label = Unknown, Unknown
			}
			s = append(s, word)
		}
		batch = append(batch, s)
	}
	return batch
}

// recorder is an optimizer that moves nothing, and keeps the gradient of each weight.
type recorder map[*float32]float32

func (r recorder) Apply(weights, _, _, gradient []float32) {
	for i, g := range gradient {
		r[&weights[i]] = g
	}
}

// checkGradient moves some weights a little each way along their gradient, and compares the change in the loss.
func checkGradient(t *testing.T, name string, weights []float32, gradient recorder, loss func() float64) {
	t.Helper()
	norm := 0.0
	for i := range weights {
		norm += math.Pow(float64(gradient[&weights[i]]), 2)
	}
	norm = math.Sqrt(norm)
	const step = 0.004
	original := slices.Clone(weights)
	lossAt := func(distance float64) float64 {
		for i := range weights {
			weights[i] = original[i] + float32(distance/norm)*gradient[&weights[i]]
		}
		return loss()
	}
	slope := (lossAt(step) - lossAt(-step)) / (2 * step)
	copy(weights, original)
	if !(math.Abs(slope-norm) < 0.02*norm+0.01) {
		t.Errorf("%s: the gradient's length is %.4f, but the loss rises by %.4f along it", name, norm, slope)
	}
}

func TestGradientsMatchFiniteDifferences(t *testing.T) {
	useFloat32(t)
	for _, name := range []string{"trees", "raw text"} {
		t.Run(name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 2))
			settings := Settings{Dropout: 0.2, AtomDropout: 0.2, LooseDiscount: 1, VectorWidth: testVectorWidth}
			trainer := NewTrainer(New(testShape, rng), settings, rng)
			batch := randomBatch(rng, 3, 1, 7, 4)
			trainer.LearnText(batch, 0)
			layers := append(trainer.net.layers(), trainer.adapter, trainer.guesser)
			for _, layer := range layers {
				layer.randomize(rng)
			}
			for i := range trainer.net.atoms.Data {
				trainer.net.atoms.Data[i] = rng.Float32() - 0.5
			}
			pass, lessons := trainer.trees, trainer.treeLessons
			if name == "raw text" {
				pass, lessons = trainer.guess, trainer.textLessons
			}
			var changed *dense
			loss := func() float64 {
				if changed != nil {
					changed.pack()
				}
				trainer.noise.step = 7
				trainer.start(batch)
				trainer.eachShard(pass)
				return trainer.total().Sum
			}
			loss()
			gradient := recorder{}
			trainer.learn(lessons(nil), optimizers{gradient, gradient})
			checkGradient(t, "atoms", trainer.net.atoms.Data, gradient, loss)
			for i, l := range append(lessons(nil), lesson{layer: trainer.adapter}) {
				changed = l.layer
				checkGradient(t, fmt.Sprint("lesson ", i), changed.panels[l.from].weights, gradient, loss)
				if changed != trainer.adapter { // whose bias is not used
					checkGradient(t, fmt.Sprint("bias of lesson ", i), changed.bias.weights, gradient, loss)
				}
				changed.pack()
			}
		})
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
	loss := NewTrainer(New(testShape, rng), Settings{LooseDiscount: discount}, rng).Learn([]Sentence{sentence}, 0)
	want := math.Log(2+math.Exp(-discount)) + smoothing*discount/3
	if math.Abs(loss.Sum-want) > 1e-4 {
		t.Errorf("the loss is %v, want %v", loss.Sum, want)
	}
}

func TestTrainingDoesNotDependOnJobs(t *testing.T) {
	train := func(jobs int) (weights []float32) {
		rng := rand.New(rand.NewPCG(1, 2))
		n := New(testShape, rng)
		settings := Settings{Jobs: jobs, Dropout: 0.3, AtomDropout: 0.2}
		trainer := NewTrainer(n, settings, rng)
		for range 3 {
			trainer.Learn(randomBatch(rng, 5, 9, 1, 3, 18, 2, 7), 0.01)
			trainer.LearnText(randomBatch(rng, 4, 3, 3), 0.01)
		}
		for _, layer := range n.layers() {
			for _, p := range layer.parameters() {
				weights = append(weights, p.weights...)
			}
		}
		return append(weights, n.atoms.Data...)
	}
	want := train(1)
	for _, jobs := range []int{2, 3, 16} {
		if !slices.Equal(train(jobs), want) {
			t.Errorf("%d jobs give other weights than one", jobs)
		}
	}
}
