// Package fragment measures, filters, samples and alters partly attached sentences.
//
// Projection leaves many words without a head. Each such word, with all that hangs from it, is a fragment of the
// true tree. A sentence in a few large fragments was translated closely, so its arcs are mostly right; one in many
// small fragments was not. A Filter keeps the first kind, and Stats shows what that does to a corpus. DropArcs and
// FillRandom make fragments out of trees and trees out of fragments, for controlled experiments.
package fragment

import (
	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// outline is how a sentence falls into fragments. All that hangs from true
// roots is one fragment, so a complete tree has one.
type outline struct{ Words, Attached, Fragments, Largest int }

// A Filter holds the conditions that a sentence must meet; a nil or zero one
// is no condition. It keeps scratch space, so each goroutine needs its own copy.
type Filter struct {
	Complete                                 bool
	MaxFragments, MaxWords, MaxNonProjective *int
	MinLargest, MinWords                     int
	MinAverageSize, MinAttached              float64

	// By word ID: its head, the top of its fragment, and the size of the fragment that it tops.
	heads, tops, sizes []int
}

// measure returns the outline of s.
func (f *Filter) measure(s *conll.Sentence) outline {
	f.heads = s.Heads(f.heads)
	f.tops = tree.Tops(f.heads, f.tops)
	f.sizes = append(f.sizes[:0], make([]int, len(f.heads))...)
	shape := outline{Words: len(s.Words)}
	for w := 1; w < len(f.heads); w++ {
		top := f.tops[w]
		f.sizes[top]++
		if f.sizes[top] == 1 {
			shape.Fragments++
		}
		if top != w {
			shape.Attached++
		}
		shape.Largest = max(shape.Largest, f.sizes[top])
	}
	return shape
}

// Failure returns the first condition that s fails, in words, or "".
func (f *Filter) Failure(s *conll.Sentence) string {
	shape := f.measure(s)
	const slack = 1e-9 // so that 3 of 5 meets 0.6
	switch {
	case shape.Words < f.MinWords:
		return "too short"
	case f.MaxWords != nil && shape.Words > *f.MaxWords:
		return "too long"
	case f.Complete && shape.Attached < shape.Words:
		return "incomplete"
	case f.MaxFragments != nil && shape.Fragments > *f.MaxFragments:
		return "with too many fragments"
	case float64(shape.Words) < f.MinAverageSize*float64(shape.Fragments)-slack:
		return "with small fragments"
	case shape.Largest < f.MinLargest:
		return "with no large fragment"
	case float64(shape.Attached) < f.MinAttached*float64(shape.Words)-slack:
		return "with too few words attached"
	case f.MaxNonProjective != nil && len(tree.NonProjective(f.heads)) > *f.MaxNonProjective:
		return "too non-projective"
	}
	return ""
}
