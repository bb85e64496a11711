package parser

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"treegraft/lib/conll"
	"treegraft/lib/internal/model"
	"treegraft/lib/tree"
)

const (
	maxLabels = 2000
	// Noisy trees give hundreds of labels with lifting marks, and each label
	// slows parsing. Past this many, the rarer ones lose their marks.
	maxMarkedLabels = 24
)

// A labelSet numbers the labels, and knows which go on root arcs and which on others.
type labelSet struct {
	names   []string
	allowed [2][]int // by isRoot
	ids     map[string]int
}

func isRoot(head int) int {
	if head == 0 {
		return 1
	}
	return 0
}

func newLabelSet(examples []*Example) (*labelSet, error) {
	counts, used := map[string]int{}, [2]map[string]bool{{}, {}}
	for _, ex := range examples {
		for d, label := range ex.labels {
			if ex.Heads[d] != conll.Unknown && label != conll.None && label != conll.Frag {
				counts[label]++
				used[isRoot(ex.Heads[d])][label] = true
			}
		}
	}
	set := &labelSet{ids: map[string]int{}}
	add := func(label, as string, kind int) {
		id := slices.Index(set.names, as)
		if id < 0 {
			id, set.names = len(set.names), append(set.names, as)
		}
		if set.ids[label] = id; !slices.Contains(set.allowed[kind], id) {
			set.allowed[kind] = append(set.allowed[kind], id)
		}
	}
	marked := 0
	for _, label := range slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], strings.Compare(a, b)) }) {
		as := label
		if plain := tree.Unmarked(label); plain != label {
			if marked++; marked > maxMarkedLabels {
				as = plain
			}
		}
		for kind := range used {
			if used[kind][label] {
				add(label, as, kind)
			}
		}
		if len(set.names) > maxLabels {
			return nil, fmt.Errorf("the training data is over the limit of %d different labels; check its DEPREL column", maxLabels)
		}
	}
	for kind, fallback := range []string{"dep", "root"} {
		if len(set.allowed[kind]) == 0 {
			add(fallback, fallback, kind)
		}
	}
	return set, nil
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
