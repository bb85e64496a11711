package parser

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"treegraft/internal/model"
	"treegraft/lib/tree"
)

const (
	// More labels than this mean that the column holds something else.
	maxLabels = 2000
	// Noisy trees give hundreds of labels with lifting marks, and each label
	// slows parsing. Past this many, the rarer ones lose their marks.
	maxMarkedLabels = 24
)

// An arcKind tells arcs from the root from arcs between words. Each kind has its own labels.
type arcKind int

const (
	wordArc arcKind = iota
	rootArc
	arcKinds
)

func kindOf(head int) arcKind {
	if head == 0 {
		return rootArc
	}
	return wordArc
}

const rootLabel = "root"

// fallbackLabels are for a kind of arc that the training data never labels.
var fallbackLabels = [arcKinds]string{wordArc: "dep", rootArc: rootLabel}

// A labelSet numbers the labels, and knows which go on each kind of arc.
type labelSet struct {
	names   []string
	allowed [arcKinds][]int
	ids     map[string]int // by the label in the training data; not saved
}

// newLabelSet numbers the known labels, the commonest first.
func newLabelSet(examples []*Example) (*labelSet, error) {
	counts := map[string]int{}
	used := [arcKinds]map[string]bool{{}, {}}
	for _, ex := range examples {
		for d, label := range ex.labels {
			if ex.teachesLabel(d) {
				counts[label]++
				used[kindOf(ex.Heads[d])][label] = true
			}
		}
	}
	commonestFirst := func(a, b string) int { return cmp.Or(counts[b]-counts[a], strings.Compare(a, b)) }

	set := &labelSet{ids: map[string]int{}}
	marked := 0
	for _, label := range slices.SortedFunc(maps.Keys(counts), commonestFirst) {
		name := label
		if plain := tree.Unmarked(label); plain != label {
			marked++
			if marked > maxMarkedLabels {
				name = plain
			}
		}
		for kind := range arcKinds {
			if used[kind][label] {
				set.add(label, name, kind)
			}
		}
		if len(set.names) > maxLabels {
			return nil, fmt.Errorf(
				"the training data is over the limit of %d different labels; check its DEPREL column", maxLabels)
		}
	}
	for kind := range arcKinds {
		if len(set.allowed[kind]) == 0 {
			set.add(fallbackLabels[kind], fallbackLabels[kind], kind)
		}
	}
	return set, nil
}

// add has a label of the training data learnt under the given name, on one kind of arc.
func (s *labelSet) add(label, name string, kind arcKind) {
	id := slices.Index(s.names, name)
	if id < 0 {
		id = len(s.names)
		s.names = append(s.names, name)
	}
	s.ids[label] = id
	if !slices.Contains(s.allowed[kind], id) {
		s.allowed[kind] = append(s.allowed[kind], id)
	}
}

func (s *labelSet) encode(e *model.Encoder) {
	e.Strings(s.names)
	for _, ids := range s.allowed {
		e.Int(len(ids))
		for _, id := range ids {
			e.Int(id)
		}
	}
}

func decodeLabelSet(d *model.Decoder) *labelSet {
	s := &labelSet{names: d.Strings()}
	for kind := range s.allowed {
		for range d.Int(len(s.names)) {
			s.allowed[kind] = append(s.allowed[kind], d.Int(len(s.names)-1))
		}
		d.Require(len(s.allowed[kind]) > 0)
	}
	return s
}
