package scheme

import (
	"slices"

	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// An edit is a tree being rewritten. Its slices are indexed by word ID.
type edit struct {
	*Profile
	s      *conll.Sentence
	heads  []int
	labels []string
	// The roles that the profile gives each word's tag, and its present label.
	tagRole, labelRole []roles
	// The dependents of each word are a list in word order: eldest[h], then sibling[d], until 0.
	eldest, sibling []int
	// stack holds every list of words that is handed out during one sentence, so that none needs allocating.
	stack  []int
	marked []bool // scratch space for raise
}

// zeroed returns n zero values, in buf if that has room.
func zeroed[T any](buf []T, n int) []T {
	buf = slices.Grow(buf[:0], n)[:n]
	clear(buf)
	return buf
}

// start begins to edit s, which stays as it is until finish.
func (e *edit) start(s *conll.Sentence, p *Profile) {
	e.Profile, e.s = p, s
	e.heads = s.Heads(e.heads)
	e.labels = s.Labels(e.labels)
	e.stack = e.stack[:0]
	n := len(e.heads)
	e.tagRole, e.labelRole = zeroed(e.tagRole, n), zeroed(e.labelRole, n)
	e.eldest, e.sibling = zeroed(e.eldest, n), zeroed(e.sibling, n)
	for d := n - 1; d > 0; d-- {
		w := &s.Words[d-1]
		e.tagRole[d] = p.tagRoles(w)
		e.labelRole[d] = p.labelRoles(w.Label)
		if w.Head != conll.Unknown {
			e.sibling[d] = e.eldest[w.Head]
			e.eldest[w.Head] = d
		}
	}
}

// finish writes the new tree to the sentence.
func (e *edit) finish() {
	for d := 1; d < len(e.heads); d++ {
		w := &e.s.Words[d-1]
		if e.heads[d] != conll.Unknown {
			w.Head, w.Label = e.heads[d], e.labels[d]
		} else if w.Head != conll.Unknown {
			w.Detach()
		}
	}
}

// hasKnownLabel reports whether the profile gives the label of w any role.
func (e *edit) hasKnownLabel(w int) bool { return e.labelRole[w] != 0 }

// is reports whether the tag or the label of w has one of the roles.
func (e *edit) is(w int, r roles) bool { return (e.tagRole[w]|e.labelRole[w])&r != 0 }

// any reports whether some word has one of the roles.
func (e *edit) any(r roles) bool {
	for w := range e.heads {
		if e.is(w, r) {
			return true
		}
	}
	return false
}

// children returns a list of h's dependents that later edits leave alone.
func (e *edit) children(h int) []int {
	start := len(e.stack)
	for d := e.eldest[h]; d != 0; d = e.sibling[d] {
		e.stack = append(e.stack, d)
	}
	return slices.Clip(e.stack[start:])
}

// hasChild reports whether some dependent of h has one of the roles.
func (e *edit) hasChild(h int, r roles) bool {
	for d := e.eldest[h]; d != 0; d = e.sibling[d] {
		if e.is(d, r) {
			return true
		}
	}
	return false
}

// bottomUp lists the words, each after its descendants.
func (e *edit) bottomUp() []int {
	start := len(e.stack)
	for d := 1; d < len(e.heads); d++ {
		if e.heads[d] <= 0 {
			e.stack = append(e.stack, d)
		}
	}
	for i := start; i < len(e.stack); i++ {
		e.children(e.stack[i]) // which puts them on the stack, to be visited in their turn
	}
	slices.Reverse(e.stack[start:])
	return slices.Clip(e.stack[start:])
}

// move gives d another head. It is the only way that a head changes, and it refuses to make a cycle.
func (e *edit) move(d, h int) {
	if h > 0 && tree.Dominates(e.heads, d, h) {
		return
	}
	if old := e.heads[d]; old != conll.Unknown {
		link := &e.eldest[old]
		for *link != d {
			link = &e.sibling[*link]
		}
		*link = e.sibling[d]
	}
	e.heads[d] = h
	if h != conll.Unknown {
		link := &e.eldest[h]
		for *link != 0 && *link < d {
			link = &e.sibling[*link]
		}
		e.sibling[d], *link = *link, d
	}
}

func (e *edit) relabel(d int, label string) {
	e.labels[d] = label
	e.labelRole[d] = e.labelRoles(label)
}

// name is the profile's label for a role.
func (e *edit) name(r roles) string {
	if label := e.first[r]; label != "" {
		return label
	}
	return "dep"
}

// swap puts a descendant in the place of its ancestor, known or not, and hangs that from it with the given label.
func (e *edit) swap(ancestor, descendant int, label string) {
	e.move(descendant, e.heads[ancestor])
	e.labels[descendant], e.labelRole[descendant] = e.labels[ancestor], e.labelRole[ancestor]
	e.move(ancestor, descendant)
	e.relabel(ancestor, label)
}

// leftEdge is the first word of w's phrase, going by first dependents.
func (e *edit) leftEdge(w int) int {
	for e.eldest[w] != 0 && e.eldest[w] < w {
		w = e.eldest[w]
	}
	return w
}
