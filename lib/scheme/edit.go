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
	// roles holds those of each word's tag and of its present label.
	tagRole, labelRole []roles
	// The dependents of each word are a list in word order: eldest[h], then sibling[d], until 0.
	eldest, sibling []int
	stack           []int
	marked          []bool
}

func (e *edit) start(s *conll.Sentence, p *Profile) {
	e.Profile, e.s, e.heads, e.labels = p, s, s.Heads(e.heads), s.Labels(e.labels)
	e.tagRole, e.labelRole, e.stack = append(e.tagRole[:0], 0), append(e.labelRole[:0], 0), e.stack[:0]
	for i := range s.Words {
		e.tagRole, e.labelRole = append(e.tagRole, p.tagRoles(&s.Words[i])), append(e.labelRole, p.labelRoles(s.Words[i].Label))
	}
	e.eldest, e.sibling = append(e.eldest[:0], make([]int, len(e.heads))...), append(e.sibling[:0], make([]int, len(e.heads))...)
	for d := len(s.Words); d > 0; d-- {
		if h := e.heads[d]; h != conll.Unknown {
			e.sibling[d], e.eldest[h] = e.eldest[h], d
		}
	}
}

func (e *edit) finish() {
	for d := 1; d < len(e.heads); d++ {
		if w := &e.s.Words[d-1]; e.heads[d] != conll.Unknown {
			w.Head, w.Label = e.heads[d], e.labels[d]
		} else if w.Head != conll.Unknown {
			w.Detach()
		}
	}
}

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
		e.children(e.stack[i])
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
	if e.heads[d] = h; h != conll.Unknown {
		link := &e.eldest[h]
		for *link != 0 && *link < d {
			link = &e.sibling[*link]
		}
		e.sibling[d], *link = *link, d
	}
}

func (e *edit) relabel(d int, label string) { e.labels[d], e.labelRole[d] = label, e.labelRoles(label) }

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
