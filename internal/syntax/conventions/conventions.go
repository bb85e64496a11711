// Package conventions finds the habits of guessed trees that a few corrected ones speak against.
//
// Projected trees keep the source's ways, and so do those of a parser that has learnt from them. Such a habit might be to
// attach a certain word as a preposition, where the speaker makes a noun of it. A habit that the corrections never show
// may only be rare. So it counts as contradicted only if it is common enough that they would probably have shown it.
package conventions

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"treegraft/internal/base/ud"
	"treegraft/lib/conll"
)

const (
	// fewestUses of a word or tag in the guessed trees tell its habits.
	fewestUses = 30
	// A habit is contradicted if the corrections would lack it by luck with less than this probability. That is no strict
	// test, since a wrong verdict only leaves a little less to learn from.
	greatestLuck = 0.3
)

// A Census counts the habits of the corrected trees, and then those of the guessed ones. The zero value is ready to use.
type Census struct {
	corrected, guessed tally
}

// A tally counts how often each question is asked, and how often it gets each answer.
type tally struct {
	asked    map[question]int
	answered map[habit]int
}

func (t *tally) add(h habit) {
	if t.asked == nil {
		t.asked, t.answered = map[question]int{}, map[habit]int{}
	}
	t.asked[h.question]++
	t.answered[h]++
}

// AddCorrected counts a corrected sentence. All of those come before the first guessed one.
func (c *Census) AddCorrected(s *conll.Sentence) {
	for i := range s.Words {
		for _, h := range habitsOf(s, i+1) {
			c.corrected.add(h)
		}
	}
}

// AddGuessed counts a guessed sentence. It passes over what the corrections say nothing of, so memory stays small.
func (c *Census) AddGuessed(s *conll.Sentence) {
	for i := range s.Words {
		for _, h := range habitsOf(s, i+1) {
			if c.corrected.asked[h.question] > 0 {
				c.guessed.add(h)
			}
		}
	}
}

// Comparable reports whether any annotated word or tag of the corrections is annotated in the guessed trees too.
func (c *Census) Comparable() bool { return len(c.guessed.asked) > 0 }

// Contradicted has the habits that the corrections speak against, each with its count. Goroutines may share it.
type Contradicted struct{ counts map[habit]int }

// Judge compares the two kinds of tree.
func (c *Census) Judge() *Contradicted {
	found := &Contradicted{counts: map[habit]int{}}
	for h, count := range c.guessed.answered {
		uses := c.guessed.asked[h.question]
		if uses < fewestUses || c.corrected.answered[h] > 0 {
			continue
		}
		share := float64(count) / float64(uses)
		luck := math.Pow(1-share, float64(c.corrected.asked[h.question]))
		if luck < greatestLuck {
			found.counts[h] = count
		}
	}
	return found
}

// List names the habits, the commonest first, as "word/ADP" or "NOUN/case".
func (c *Contradicted) List() (names []string) {
	name := func(h habit) string { return fmt.Sprintf("%s/%s", h.subject, h.answer) }
	commonestFirst := func(a, b habit) int {
		return cmp.Or(c.counts[b]-c.counts[a], cmp.Compare(name(a), name(b)))
	}
	for _, h := range slices.SortedFunc(maps.Keys(c.counts), commonestFirst) {
		names = append(names, name(h))
	}
	return names
}

// Forget makes unknown each tag and arc of s that shows a contradicted habit.
func (c *Contradicted) Forget(s *conll.Sentence) {
	var untag, detach []int // by ID; nothing changes until all are judged
	for i := range s.Words {
		w, id := &s.Words[i], i+1
		for _, h := range habitsOf(s, id) {
			if c.counts[h] == 0 {
				continue
			}
			if h.topic == tagOfWord {
				untag = append(untag, id)
				continue
			}
			detach = append(detach, id)
			// A function word that looks the wrong way may itself head the phrase, and then its head's arc is wrong too.
			if h.topic == sideOfWord && w.Head != 0 && ud.IsFunctionLabel(w.Label) {
				detach = append(detach, w.Head)
			}
		}
	}
	for _, id := range untag {
		s.Words[id-1].SetTag(conll.None)
	}
	for _, id := range detach {
		s.Words[id-1].Detach()
	}
}
