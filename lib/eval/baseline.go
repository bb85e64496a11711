package eval

import "treegraft/lib/conll"

// A Baseline attaches words without a parser. Kind is prev, next or root, or
// pos: to the neighbour on the side where Learn most often saw the tag's head.
type Baseline struct {
	Kind string

	rightward map[string]int // heads to the right, less heads to the left
	overall   int            // the same for heads next door, which settles ties and unseen tags
}

// Learn counts the directions in one sentence.
func (b *Baseline) Learn(s *conll.Sentence) {
	if b.rightward == nil {
		b.rightward = map[string]int{}
	}
	for i := range s.Words {
		if w := &s.Words[i]; w.Head > 0 {
			b.rightward[w.Tag()] += 2*one(w.Head > i+1) - 1
			b.overall += one(w.Head == i+2) - one(w.Head == i)
		}
	}
}

// Attach replaces the arcs of s. They need not form a tree; a word with no neighbour on its side goes to the root.
func (b *Baseline) Attach(s *conll.Sentence) {
	for i := range s.Words {
		w := &s.Words[i]
		lean := b.rightward[w.Tag()]
		switch w.Head, w.Label = i, conll.None; {
		case b.Kind == "root":
			w.Head = 0
		case b.Kind == "next", b.Kind == "pos" && (lean > 0 || lean == 0 && b.overall > 0):
			w.Head = (i + 2) % (len(s.Words) + 1)
		}
	}
}
