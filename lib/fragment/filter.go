// Package fragment measures, filters, samples and alters partly attached sentences.
package fragment

import (
	"hash/maphash"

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

	heads, tops, sizes []int
}

// measure returns the shape of s.
func (f *Filter) measure(s *conll.Sentence) outline {
	f.heads = s.Heads(f.heads)
	f.tops = tree.Tops(f.heads, f.tops)
	f.sizes = append(f.sizes[:0], make([]int, len(f.heads))...)
	shape := outline{Words: len(s.Words)}
	for w := 1; w < len(f.heads); w++ {
		top := f.tops[w]
		if f.sizes[top]++; f.sizes[top] == 1 {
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

// A fingerprint is wide enough that two different sentences never share one in practice.
type fingerprint [2]uint64

var seeds = [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}

func fingerprintOf(text []byte) fingerprint {
	return fingerprint{maphash.Bytes(seeds[0], text), maphash.Bytes(seeds[1], text)}
}

// Seen counts sentences by their words, in about 50 bytes for each distinct one.
type Seen struct {
	counts map[fingerprint]int32
	text   []byte
}

// Add returns how often the words of s have now been seen.
func (d *Seen) Add(s *conll.Sentence) int {
	if d.counts == nil {
		d.counts = map[fingerprint]int32{}
	}
	d.text = s.AppendText(d.text[:0])
	key := fingerprintOf(d.text)
	d.counts[key]++
	return int(d.counts[key])
}
