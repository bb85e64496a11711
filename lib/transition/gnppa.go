package transition

import (
	"fmt"

	"treegraft/lib/conll"
	"treegraft/lib/parser"
)

// easyTrainer learns from the known arcs alone: a word whose head is unknown is never offered as a dependent.
//
// Such a word therefore stays in the row, and keeps its neighbours apart. Plain GNPPA cannot learn
// an arc between them. E-GNPPA also offers the arcs that pass over it (Mannem and Dara 2011, section 3).
type easyTrainer struct {
	*trainer
	*easy
	extended     bool // E-GNPPA
	known, built int  // arcs between words, over all epochs
}

// Note gives the share of the arcs between words that the algorithm could build.
func (t *easyTrainer) Note() string {
	return fmt.Sprintf(", of which it could learn from %.1f%%", 100*float64(t.built)/float64(max(t.known, 1)))
}

// overUnattached offers the arcs between parses that have only words with unknown heads between them.
func (t *easyTrainer) overUnattached(known []int, offer func(join)) {
	for a := t.next[rowEnd]; a != rowEnd; a = t.next[a] {
		for over := t.next[a]; over != rowEnd && known[over] == conll.Unknown; over = t.next[over] {
			b := t.next[over]
			if b == rowEnd || known[a] == conll.Unknown && known[b] == conll.Unknown {
				continue
			}
			t.scorePair(a, b)
			offer(join{a, b, left, t.scores[left]})
			offer(join{a, b, right, t.scores[right]})
		}
	}
}

// rivals returns the best join that loses no known arc, and the best that loses some.
func (t *easyTrainer) rivals(known []int) (good, bad join) {
	consider := func(j join) {
		_, dep := j.ends()
		if known[dep] == conll.Unknown {
			return
		}
		best := &good
		if t.lost(j, known) > 0 {
			best = &bad
		}
		if !best.exists() || j.score > best.score {
			*best = j
		}
	}
	t.neighbours(consider)
	if t.extended {
		t.overUnattached(known, consider)
	}
	return good, bad
}

// learnArcs makes the best good join at each step, and corrects the weights unless that wins by the margin.
func (t *easyTrainer) learnArcs(ex *parser.Example, _ int) {
	t.start(ex.Tokens, ex.Heads)
	t.dropout.Redraw()
	for _, h := range ex.Heads {
		if h > 0 {
			t.known++
		}
	}
	for {
		good, bad := t.rivals(ex.Heads)
		if !good.exists() {
			return
		}
		if bad.exists() && good.score < bad.score+margin {
			t.change(good, 1)
			t.change(bad, -1)
			clear(t.fresh)
			if good.score <= bad.score {
				t.mistakes++
			}
		}
		t.learner.Step()
		t.decisions++
		t.built++
		t.accept(good, ex.Heads)
	}
}

func (t *easyTrainer) change(j join, by float32) {
	t.describePair(j.a, j.b)
	t.extract()
	t.learner.Add(t.keys, int(j.move), by)
}
