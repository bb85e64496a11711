package tree

import (
	"slices"
	"strings"

	"treegraft/lib/conll"
	"treegraft/lib/internal/choice"
)

// Marking is how labels record a lift (Nivre and Nilsson 2005).
type Marking int

// The markings. Head adds the label of the true head to the lifted arc; Path marks the arcs that lead down to the true head.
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
	var cut func(w, h int)
	cut = func(w, h int) {
		l.cutFrom[w] = h
		for _, d := range l.children[w] {
			if heads[d] == w {
				cut(d, h)
			}
		}
	}
	// Lifting from h changes the descendants of h alone, so one pass from the leaves up is enough.
	var found []int
	for _, h := range slices.Backward(l.order) {
		for up := heads[h]; up > 0; {
			if found = l.crossing(found[:0], h); len(found) == 0 {
				break
			}
			for _, d := range found {
				heads[d], l.children[up] = up, append(l.children[up], d)
				cut(d, h)
			}
		}
	}
	if marking != Baseline {
		mark(original, heads, labels, marking)
	}
}

func mark(original, heads []int, labels []string, marking Marking) {
	plain := slices.Clone(labels)
	onPath := make([]bool, len(heads))
	for d := 1; d < len(heads); d++ {
		if heads[d] == original[d] {
			continue
		}
		if labels[d] += liftMark; marking != Path {
			labels[d] += plain[original[d]]
		}
		for w := original[d]; w != heads[d] && marking != Head; w = original[w] {
			onPath[w] = true
		}
	}
	for w := range onPath {
		if onPath[w] {
			labels[w] += pathMark
		}
	}
}

// Lower undoes Lift and Cover as far as the labels' marks allow, and removes the marks.
func Lower(heads []int, labels []string) {
	if !slices.ContainsFunc(labels, marked) {
		return
	}
	lifted, onPath := make([]bool, len(heads)), make([]bool, len(heads))
	wanted := make([]string, len(heads))
	for d := 1; d < len(heads); d++ {
		var covered bool
		labels[d], onPath[d] = strings.CutSuffix(labels[d], pathMark)
		labels[d], wanted[d], lifted[d] = strings.Cut(labels[d], liftMark)
		if labels[d], covered = strings.CutSuffix(labels[d], coveredMark); covered && heads[d] > 0 {
			heads[d] = 0
		}
		wanted[d] = strings.TrimSuffix(wanted[d], coveredMark)
	}
	children := Children(heads)
	// The true head may itself be waiting to come down, so an arc that finds none gets a second try.
	for _, d := range slices.Repeat(topDown(heads, children), 2) {
		if !lifted[d] || heads[d] <= 0 {
			continue
		}
		h := search(children, heads[d], d, func(w int) (enter, found bool) {
			end := !slices.ContainsFunc(children[w], func(c int) bool { return onPath[c] })
			return onPath[w], labels[w] == wanted[d] || end && wanted[d] == ""
		})
		if h == 0 {
			h = search(children, heads[d], d, func(w int) (enter, found bool) { return true, labels[w] == wanted[d] })
		}
		if h != 0 {
			heads[d], lifted[d] = h, false
			children = Children(heads)
		}
	}
}

func marked(label string) bool {
	return strings.IndexByte(label, liftMark[0]) >= 0 && strings.ContainsAny(label, liftMark+pathMark+coveredMark)
}

// search goes breadth first through the descendants of top, but not those of avoid.
func search(children [][]int, top, avoid int, test func(w int) (enter, found bool)) int {
	for queue := slices.Clone(children[top]); len(queue) > 0; queue = queue[1:] {
		if enter, found := test(queue[0]); enter && queue[0] != avoid {
			if found {
				return queue[0]
			}
			queue = append(queue, children[queue[0]]...)
		}
	}
	return 0
}

// Projectivize is Lift for a projective parser's use: it keeps one root, and
// makes unknown the arcs that lifting cannot mend, so that some projective tree holds all the rest.
func Projectivize(heads []int, labels []string, marking Marking) {
	OneRoot(heads)
	Lift(heads, labels, marking)
	for found := NonProjective(heads); len(found) > 0; found = NonProjective(heads) {
		// The longest go first, as they are the least to be trusted, and the rest may then fit.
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
