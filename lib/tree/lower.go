package tree

import (
	"slices"
	"strings"
)

// Lower undoes Lift and Cover as far as the labels' marks allow, and removes the marks.
func Lower(heads []int, labels []string) {
	if !slices.ContainsFunc(labels, marked) {
		return
	}
	l := lowering{labels: labels, notes: make([]note, len(heads))}
	for d := 1; d < len(heads); d++ {
		labels[d], l.notes[d] = readMarks(labels[d])
		if l.notes[d].covered && heads[d] > 0 {
			heads[d] = 0
		}
	}
	l.children = Children(heads)
	// The true head may itself be waiting to come down, so an arc that finds none gets a second try.
	const tries = 2
	for _, d := range slices.Repeat(topDown(heads, l.children), tries) {
		if !l.notes[d].lifted || heads[d] <= 0 {
			continue
		}
		if h := l.trueHead(d, heads[d]); h != 0 {
			heads[d] = h
			l.notes[d].lifted = false
			l.children = Children(heads)
		}
	}
}

// A note is what the marks on one label say.
type note struct {
	covered, lifted, onPath bool
	headLabel               string // of a lifted arc's true head, if the marking names it
}

func readMarks(label string) (plain string, n note) {
	label, n.onPath = strings.CutSuffix(label, pathMark)
	label, n.headLabel, n.lifted = strings.Cut(label, liftMark)
	label, n.covered = strings.CutSuffix(label, coveredMark)
	n.headLabel = strings.TrimSuffix(n.headLabel, coveredMark)
	return label, n
}

// marked first looks for the byte that starts every mark, which is quick and rules out nearly all labels.
func marked(label string) bool {
	return strings.IndexByte(label, liftMark[0]) >= 0 && strings.ContainsAny(label, liftMark+pathMark+coveredMark)
}

type lowering struct {
	labels   []string
	notes    []note
	children [][]int
}

// trueHead looks below a lifted word's present head for the one that it was lifted from, and returns 0 if none fits.
// It keeps to the marked paths first, and then goes by the label alone.
func (l *lowering) trueHead(d, present int) int {
	wanted := l.notes[d].headLabel
	onPath := func(w int) bool { return l.notes[w].onPath }
	hasLabel := func(w int) bool { return l.labels[w] == wanted }
	endsSearch := func(w int) bool {
		endsPath := !slices.ContainsFunc(l.children[w], onPath)
		return hasLabel(w) || wanted == "" && endsPath
	}
	if h := l.search(present, d, onPath, endsSearch); h != 0 {
		return h
	}
	anywhere := func(int) bool { return true }
	return l.search(present, d, anywhere, hasLabel)
}

// search goes breadth first through the descendants of top that it may enter, but not those of avoid.
// It returns the first goal, or 0.
func (l *lowering) search(top, avoid int, mayEnter, isGoal func(w int) bool) int {
	queue := slices.Clone(l.children[top])
	for len(queue) > 0 {
		w := queue[0]
		queue = queue[1:]
		if w == avoid || !mayEnter(w) {
			continue
		}
		if isGoal(w) {
			return w
		}
		queue = append(queue, l.children[w]...)
	}
	return 0
}
