package tree

import (
	"slices"
	"strings"

	"treegraft/internal/base/choice"
	"treegraft/lib/conll"
)

// Marking is how labels record a lift (Nivre and Nilsson 2005).
type Marking int

// The markings. Baseline records nothing. Head adds the label of the true head to the lifted arc.
// Path marks the arcs that lead down to the true head. HeadPath does both.
const (
	Baseline Marking = iota
	Head
	Path
	HeadPath
)

// UnmarshalText accepts baseline, head, path and head+path.
func (m *Marking) UnmarshalText(text []byte) error {
	return choice.Set(m, text, Baseline, "baseline", "head", "path", "head+path")
}

// The marks follow a label in this order: coveredMark, liftMark with any true head's label, pathMark.
const (
	liftMark    = "↑"
	pathMark    = "↓"
	coveredMark = "⇡"
)

// Lift makes a tree projective by moving each non-projective arc up to the
// lowest ancestor where it is projective, and marks labels, which may be nil
// for Baseline. An arc that would have to rise past the top of its fragment stays there.
func Lift(heads []int, labels []string, marking Marking) {
	if plainlyProjective(heads) {
		return
	}
	original := slices.Clone(heads)
	l := newLayout(heads)
	// Lifting from h changes the descendants of h alone, so one pass from the leaves up is enough.
	for _, h := range slices.Backward(l.order) {
		if heads[h] > 0 {
			l.liftFrom(h)
		}
	}
	if marking != Baseline {
		mark(original, heads, labels, marking)
	}
}

// liftFrom hands h's non-projective dependents to its own head. The words that leave may make others so.
func (l *layout) liftFrom(h int) {
	up := l.heads[h]
	for {
		found := l.crossing(nil, h)
		if len(found) == 0 {
			return
		}
		for _, d := range found {
			l.heads[d] = up
			l.children[up] = append(l.children[up], d)
			l.cut(d, h)
		}
	}
}

// cut notes that w and its descendants no longer descend from h.
func (l *layout) cut(w, h int) {
	l.cutFrom[w] = h
	for _, d := range l.children[w] {
		if l.heads[d] == w {
			l.cut(d, h)
		}
	}
}

// mark records in labels how heads differs from original.
func mark(original, heads []int, labels []string, marking Marking) {
	namesHead, marksPath := marking != Path, marking != Head
	plain := slices.Clone(labels)
	onPath := make([]bool, len(heads))
	for d := 1; d < len(heads); d++ {
		if heads[d] == original[d] {
			continue
		}
		labels[d] += liftMark
		if namesHead {
			labels[d] += plain[original[d]]
		}
		if marksPath {
			for w := original[d]; w != heads[d]; w = original[w] {
				onPath[w] = true
			}
		}
	}
	for w := range onPath {
		if onPath[w] {
			labels[w] += pathMark
		}
	}
}

// Projectivize is Lift for a projective parser's use: it keeps one root, and
// makes unknown the arcs that lifting cannot mend, so that some projective tree holds all the rest.
func Projectivize(heads []int, labels []string, marking Marking) {
	OneRoot(heads)
	Lift(heads, labels, marking)
	for found := NonProjective(heads); len(found) > 0; found = NonProjective(heads) {
		// The longest go first, as they are the least to be trusted, and the rest may then fit.
		// Where there are many, an eighth go at once, so that a long tangled sentence takes few rounds.
		length := func(d int) int { return max(d-heads[d], heads[d]-d) }
		slices.SortStableFunc(found, func(a, b int) int { return length(b) - length(a) })
		for _, d := range found[:1+len(found)/8] {
			heads[d] = conll.Unknown
		}
	}
}

// Unmarked returns a label without the marks of Lift and Cover.
func Unmarked(label string) string {
	if i := strings.IndexAny(label, liftMark+pathMark+coveredMark); i > 0 {
		return label[:i]
	}
	return label
}
