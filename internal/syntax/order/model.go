package order

import (
	"math"

	"treegraft/internal/linear/feature"
	"treegraft/internal/model"
)

// Features are hashed into a table of this many weights. Rare ones may share a weight, and do little harm.
const (
	tableBits = 18
	tableSize = 1 << tableBits
)

// A Model gives the probability that two members of a family change places. The zero Model moves nothing.
type Model struct {
	weights [tableSize]float32
}

// keepBias is the log odds of a swap before any evidence: with none, the source's order stands.
const keepBias = -1

const featureCount = 9

// keys are the places of one pair's features in the table.
type keys [featureCount]uint32

// features describes two members of head's family, of which first comes first in the source.
// Saved models depend on this list.
func features(tree []Node, head, first, second int) keys {
	a, b, h := tree[first], tree[second], tree[head]
	// Within its own family the head has no label, which also tells the features which member it is.
	if first == head {
		a.Label = 0
	}
	if second == head {
		b.Label = 0
	}
	// Two dependents on one side of their head are a different case from two that have it between them.
	var sides uint32
	if first < head {
		sides++
	}
	if second < head {
		sides++
	}
	labels := mix(a.Label, b.Label, sides)
	return keys{
		slot(1, labels),
		slot(2, labels, h.Tag),
		slot(3, labels, a.Tag, b.Tag),
		slot(4, labels, h.Tag, h.Label),
		slot(5, labels, a.Word),
		slot(6, labels, b.Word),
		slot(7, a.Label, sides, h.Tag),
		slot(8, b.Label, sides, h.Tag),
		slot(9, labels, a.Tag, b.Tag, h.Tag, h.Label),
	}
}

func mix(values ...uint32) (hash uint32) {
	for _, v := range values {
		hash = feature.Number(hash + v)
	}
	return hash
}

func slot(values ...uint32) uint32 { return mix(values...) >> (32 - tableBits) }

// swapProbability uses an algebraic sigmoid in place of the logistic function: math.Exp differs between processors
// in its last bit, and the same input must give the same order everywhere.
func (m *Model) swapProbability(k *keys) float32 {
	score := float32(keepBias)
	for _, key := range k {
		score += m.weights[key]
	}
	return 0.5 + score/(2*squareRoot(4+float32(score*score)))
}

func squareRoot(x float32) float32 { return float32(math.Sqrt(float64(x))) }

// Encode writes the model.
func (m *Model) Encode(e *model.Encoder) {
	for _, w := range &m.weights {
		e.Float(w)
	}
}

// Decode reads what Encode wrote.
func Decode(d *model.Decoder) *Model {
	m := new(Model)
	for i := range m.weights {
		m.weights[i] = d.Float()
	}
	return m
}

// An Anchor says where a source word's translation stands in the target sentence.
type Anchor struct {
	Place int
	// Trust is the probability of that link, and 0 for a word that has none.
	Trust float32
}

// A Learner trains a model by AdaGrad, one sentence at a time.
type Learner struct {
	Model Model

	squares  [tableSize]float32 // each weight's squared gradients so far
	families families
}

const (
	learningRate = 0.2
	// damping keeps the first steps of a rare feature small.
	damping = 1
	// leastTrust is the probability that both links of a pair must reach for it to be learnt from.
	leastTrust = 0.1
)

// Add learns from one tree, given an anchor for each of its words.
func (l *Learner) Add(tree []Node, anchors []Anchor) {
	l.families.gather(tree)
	for head, members := range l.families {
		if len(members) > largestFamily {
			continue
		}
		for k, first := range members {
			for _, second := range members[k+1:] {
				a, b := anchors[first], anchors[second]
				trust := a.Trust * b.Trust
				if trust >= leastTrust && a.Place != b.Place {
					l.update(features(tree, head, first, second), a.Place > b.Place, trust)
				}
			}
		}
	}
}

func (l *Learner) update(k keys, swapped bool, trust float32) {
	miss := -l.Model.swapProbability(&k)
	if swapped {
		miss++
	}
	gradient := float32(miss * trust)
	for _, key := range k {
		l.squares[key] += float32(gradient * gradient)
		l.Model.weights[key] += learningRate * gradient / squareRoot(damping+l.squares[key])
	}
}
