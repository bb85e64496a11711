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
		w, id := &s.Words[i], i+1
		if w.Head <= 0 { // a root or an unknown head is on neither side
			continue
		}
		direction := -1
		if w.Head > id {
			direction = 1
		}
		b.rightward[w.Tag()] += direction
		if w.Head == id+direction {
			b.overall += direction
		}
	}
}

// Attach replaces the arcs of s. They need not form a tree; a word with no neighbour on its side goes to the root.
func (b *Baseline) Attach(s *conll.Sentence) {
	for i := range s.Words {
		w, id := &s.Words[i], i+1
		w.Label = conll.None
		switch {
		case b.Kind == "root":
			w.Head = 0
		case !b.attachesRight(w.Tag()):
			w.Head = id - 1
		case id == len(s.Words):
			w.Head = 0
		default:
			w.Head = id + 1
		}
	}
}

func (b *Baseline) attachesRight(tag string) bool {
	if b.Kind != "pos" {
		return b.Kind == "next"
	}
	if lean := b.rightward[tag]; lean != 0 {
		return lean > 0
	}
	return b.overall > 0
}
