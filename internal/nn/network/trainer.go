package network

import (
	"math"
	"math/rand/v2"

	"treegraft/internal/nn/matrix"
	"treegraft/lib/stream"
)

// Settings say how a Trainer learns.
type Settings struct {
	Jobs int
	// Dropout and AtomDropout are the shares of units and of atoms that each step leaves out.
	Dropout, AtomDropout float32
	// LooseDiscount is taken off the score of a loose word as a head; see discountLoose.
	LooseDiscount float32
	// VectorWidth is the length of the forms' ready-made vectors, or 0.
	VectorWidth int
}

const (
	// beta1 and beta2 are how much of the gradient's running mean, and mean square, remains at each step.
	beta1, beta2 = 0.9, 0.98
	// decay shrinks the layers' weights at each step by this times the rate.
	decay = 0.02
	// atomRate multiplies the rate for the atoms, each of which is updated only now and then.
	atomRate = 2
)

// A Trainer changes a network, one batch at a step. A step has two halves, each on all cores.
// First the sentences are divided, and the gradient is taken through the network. Then the
// weights are divided, and each piece sums its gradient over the whole batch and is updated.
// No sum is ever split between cores, so the result does not depend on their number.
type Trainer struct {
	Settings
	*pass
	gradients
	workers []worker
	atoms   atomTable
	steps   int
	// losses has one for each sentence of the batch.
	losses []Loss

	// These learn from raw text and from ready-made vectors; see text.go.
	guesser, adapter *dense
	guesses, vectors matrix.Matrix
}

// NewTrainer prepares a network for training.
func NewTrainer(n *Network, s Settings, rng *rand.Rand) *Trainer {
	t := &Trainer{Settings: s, pass: newPass(n), workers: make([]worker, max(s.Jobs, 1))}
	t.noise = newNoise(s.Dropout, s.AtomDropout, rng)
	t.atoms.prepare(n.atoms)
	for _, layer := range n.layers() {
		layer.prepare()
	}
	if s.VectorWidth > 0 {
		t.adapter = newDense(padded(s.VectorWidth), Width)
		t.adapter.prepare()
	}
	return t
}

// Learn takes one step on whatever is known of the sentences.
func (t *Trainer) Learn(sentences []Sentence, rate float32) Loss {
	t.start(sentences)
	t.eachShard(t.trees)
	t.learn(t.treeLessons(nil), t.adam(rate))
	return t.total()
}

func (t *Trainer) trees(w *worker, s shard) {
	t.embedWithVectors(w, s)
	t.encode(w, s)
	t.scoreLabels(w, s)
	t.treesBack(w, s)
}

func (t *Trainer) start(sentences []Sentence) {
	t.pass.start(sentences)
	t.gradients.resize(t.batch.end())
	if t.adapter != nil {
		t.vectors.Resize(t.batch.end(), t.adapter.in)
	}
	t.losses = append(t.losses[:0], make([]Loss, len(sentences))...)
	t.noise.step++
}

func (t *Trainer) eachShard(work func(*worker, shard)) {
	shards := t.batch.divide(len(t.workers))
	stream.Each(len(t.workers), len(shards), func(w, i int) { work(&t.workers[w], shards[i]) })
}

func (t *Trainer) total() (sum Loss) {
	for _, loss := range t.losses {
		sum.Add(loss)
	}
	return sum
}

// optimizers are those of one step.
type optimizers struct{ layers, atoms optimizer }

func (t *Trainer) adam(rate float32) optimizers {
	t.steps++
	// Both running averages start at zero, and are too small until they have filled.
	filled := func(beta float32) float64 { return 1 - math.Pow(float64(beta), float64(t.steps)) }
	corrected := rate * float32(math.Sqrt(filled(beta2))/filled(beta1))
	return optimizers{
		layers: matrix.AdamStep{Rate: corrected, Keep: 1 - float32(rate*decay), Beta1: beta1, Beta2: beta2},
		atoms:  matrix.AdamStep{Rate: corrected * atomRate, Keep: 1, Beta1: beta1, Beta2: beta2},
	}
}

// learn is the second half of a step.
func (t *Trainer) learn(lessons []lesson, o optimizers) {
	if t.adapter != nil {
		lessons = t.adapter.lessons(lessons, t.vectors, t.ofWords)
	}
	groups := len(t.workers)
	stream.Each(len(t.workers), groups+len(lessons), func(w, i int) {
		if i < groups {
			t.learnAtoms(&t.workers[w], i, groups, o.atoms)
		} else {
			lessons[i-groups].learn(&t.workers[w], o.layers)
		}
	})
}

// An atomTable is the atoms' vectors in training. Only the rows that a batch has used are updated.
type atomTable struct {
	parameter
	// slots says where a row's gradient is being summed, counting from 1; it is 0 between steps.
	slots []int32
}

func (a *atomTable) prepare(atoms matrix.Matrix) {
	a.weights, a.slots = atoms.Data, make([]int32, atoms.Rows)
	a.parameter.prepare()
}

// learnAtoms updates one of several groups of atoms. Runs of atoms go together, so that cores share no cache line of slots.
func (t *Trainer) learnAtoms(w *worker, group, groups int, o optimizer) {
	const run = 16
	w.usedAtoms, w.atomSums = w.usedAtoms[:0], w.atomSums[:0]
	for row, word := range t.batch.words() {
		for atom := range t.noise.atoms(row, word) {
			if int(atom)/run%groups != group {
				continue
			}
			slot := &t.atoms.slots[atom]
			if *slot == 0 {
				w.usedAtoms = append(w.usedAtoms, atom)
				w.atomSums = append(w.atomSums, noState...)
				*slot = int32(len(w.usedAtoms))
			}
			matrix.AddScaled(w.atomSums[(*slot-1)*Width:][:Width], t.ofWords.Row(row), t.noise.atomScale())
		}
	}
	for i, atom := range w.usedAtoms {
		t.atoms.update(o, int(atom)*Width, w.atomSums[i*Width:][:Width])
		t.atoms.slots[atom] = 0
	}
}
