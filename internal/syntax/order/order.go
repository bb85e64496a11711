// Package order learns the word order of a target language from aligned sentences, and puts source trees in that order.
//
// A head and its dependents make a family. For each two members of a family, a logistic regression gives the
// probability that their translations come in the opposite order. Its features run from the general (the two labels)
// to the particular (their tags, the head's tag, a member's word). All of them are added, so a case that is rare
// falls back on the general features, and with no evidence at all a word keeps its place.
//
// To reorder a tree, each family is put in the order that is expected to have the most pairs right. A dependent
// moves with all its descendants, so the result is projective. Labels, tags and words are only ever hashed: nothing
// here knows a language or an annotation scheme.
package order

import (
	"slices"
	"strings"

	"treegraft/internal/base/spelling"
	"treegraft/internal/linear/feature"
	"treegraft/lib/conll"
)

// A Node is what the model sees of one source word. A tree is a slice of them, in source order, with no cycle.
type Node struct {
	// Head is the index of the word's head in the tree, or NoHead.
	Head int32
	// Label, Tag and Word are hashes.
	Label, Tag, Word uint32
}

// NoHead is the Head of a root, and of a word whose head is unknown.
const NoHead = -1

// NewNode describes a word, as a model with those rules spells it.
func NewNode(w *conll.Word, rules spelling.Rules) Node {
	n := Node{Tag: feature.Hash(w.Tag()), Word: feature.Hash(rules.Lower(w.Form))}
	n.SetArc(w.Head, w.Label)
	return n
}

// SetArc gives the node a head and a label, as a conll.Word has them.
func (n *Node) SetArc(head int, label string) {
	n.Head = int32(max(head-1, NoHead))
	n.Label = feature.Hash(label)
}

// AppendTree appends a node for each word of s.
func AppendTree(dst []Node, s *conll.Sentence, rules spelling.Rules) []Node {
	for i := range s.Words {
		dst = append(dst, NewNode(&s.Words[i], rules))
	}
	return dst
}

// families lists for each word itself and its dependents, in source order.
type families [][]int

// gather fills f from a tree, and reuses its memory.
func (f *families) gather(tree []Node) {
	*f = slices.Grow((*f)[:0], len(tree))[:len(tree)]
	members := *f
	for i := range members {
		members[i] = members[i][:0]
	}
	for i, node := range tree {
		members[i] = append(members[i], i)
		if node.Head != NoHead {
			members[node.Head] = append(members[node.Head], i)
		}
	}
}

// largestFamily bounds the work, which grows with the square of a family's size.
// A larger family, which can only be a long list, teaches nothing and keeps its order.
const largestFamily = 40

// A Sorter applies a model. It keeps scratch space, so each goroutine needs its own.
type Sorter struct {
	Model *Model

	families families
	// gain[a][b] is the probability that member a of a family goes before member b, less that of the opposite.
	gain   [largestFamily][largestFamily]float32
	places []int
}

// Append appends the indexes of the tree's words in the target's order. Roots and fragments keep their own order.
func (s *Sorter) Append(dst []int, tree []Node) []int {
	s.families.gather(tree)
	for head, members := range s.families {
		if len(members) > 1 && len(members) <= largestFamily {
			s.sortFamily(tree, head, members)
		}
	}
	for i, node := range tree {
		if node.Head == NoHead {
			dst = s.appendSubtree(dst, i)
		}
	}
	return dst
}

func (s *Sorter) appendSubtree(dst []int, head int) []int {
	for _, member := range s.families[head] {
		if member == head {
			dst = append(dst, head)
		} else {
			dst = s.appendSubtree(dst, member)
		}
	}
	return dst
}

// sortFamily climbs from the source's order: it moves one member at a time to its best place, until no move helps.
func (s *Sorter) sortFamily(tree []Node, head int, members []int) {
	s.places = s.places[:0]
	for a := range members {
		s.places = append(s.places, a)
		for b := a + 1; b < len(members); b++ {
			keys := features(tree, head, members[a], members[b])
			swap := s.Model.swapProbability(&keys)
			s.gain[a][b] = 1 - 2*swap
			s.gain[b][a] = 2*swap - 1
		}
	}
	for s.makeBestMove() {
	}
	for k, a := range s.places {
		s.places[k] = members[a]
	}
	copy(members, s.places)
}

// leastGain is what a move must bring. It is above rounding error, so the climb ends.
const leastGain = 0.01

// makeBestMove makes the one move that gains most, and reports whether there was one.
func (s *Sorter) makeBestMove() bool {
	bestFrom, bestTo, bestGain := 0, 0, float32(leastGain)
	for from, mover := range s.places {
		for _, step := range [2]int{-1, 1} {
			var gain float32
			for to := from + step; to >= 0 && to < len(s.places); to += step {
				if step < 0 {
					gain += s.gain[mover][s.places[to]]
				} else {
					gain += s.gain[s.places[to]][mover]
				}
				if gain > bestGain {
					bestFrom, bestTo, bestGain = from, to, gain
				}
			}
		}
	}
	mover := s.places[bestFrom]
	s.places = slices.Insert(slices.Delete(s.places, bestFrom, bestFrom+1), bestTo, mover)
	return bestFrom != bestTo
}

// Apply puts the words of s in the given order, which lists their indexes, and renumbers the heads.
// What depends on the old order goes: ranges, empty nodes, DEPS, SpaceAfter and the "# text" comment.
func Apply(s *conll.Sentence, order []int) {
	if slices.IsSorted(order) {
		return
	}
	newID := make([]int, len(order)+1)
	for place, i := range order {
		newID[i+1] = place + 1
	}
	words := make([]conll.Word, len(order))
	for place, i := range order {
		w := s.Words[i]
		if w.Head != conll.Unknown {
			w.Head = newID[w.Head]
		}
		w.Misc = withoutSpacing(w.Misc)
		words[place] = w
	}
	s.Words = nil // so that ReplaceWords sees a change even where only equal forms have moved
	s.ReplaceWords(words)
}

func withoutSpacing(misc string) string {
	if !strings.Contains(misc, "Space") {
		return misc
	}
	items := slices.DeleteFunc(strings.Split(misc, "|"), func(item string) bool {
		name, _, _ := strings.Cut(item, "=")
		return name == "SpaceAfter" || name == "SpacesAfter" || name == "SpacesBefore"
	})
	if len(items) == 0 {
		return conll.None
	}
	return strings.Join(items, "|")
}
