// Package eval scores parsed sentences against gold ones.
package eval

import (
	"slices"
	"strings"

	"treegraft/lib/conll"
)

// Rules say which words count and when labels agree. The zero value counts every word, as eval07.pl does.
// A word whose gold head is unknown never counts.
type Rules struct {
	// SkipPunctuation leaves out words made of Unicode punctuation, as eval.pl does.
	SkipPunctuation bool
	// SkipTags leaves out words by gold tag.
	SkipTags []string
	// IgnoreSubtypes compares labels up to their first colon.
	IgnoreSubtypes bool
}

func (r *Rules) scored(gold *conll.Word) bool {
	return !(r.SkipPunctuation && conll.Punctuation(gold.Form)) && !slices.Contains(r.SkipTags, gold.Tag())
}

func (r *Rules) label(w *conll.Word) string {
	if r.IgnoreSubtypes {
		label, _, _ := strings.Cut(w.Label, ":")
		return label
	}
	return w.Label
}

// Counts are of scored words: all, those that the system attached, and those with each thing right.
// Tags are also scored where the gold head is unknown, so they have a total of their own.
type Counts struct{ Words, Attached, Heads, Labels, Both, Tagged, Tags int }

// Add adds other to c.
func (c *Counts) Add(other Counts) {
	*c = Counts{c.Words + other.Words, c.Attached + other.Attached, c.Heads + other.Heads, c.Labels + other.Labels,
		c.Both + other.Both, c.Tagged + other.Tagged, c.Tags + other.Tags}
}

func one(b bool) int {
	if b {
		return 1
	}
	return 0
}

func (r *Rules) word(gold, system *conll.Word) Counts {
	if !r.scored(gold) {
		return Counts{}
	}
	c := Counts{Tagged: 1, Tags: one(gold.Tag() == system.Tag())}
	if gold.Head != conll.Unknown {
		c.Words, c.Attached = 1, one(system.Head != conll.Unknown)
		c.Heads, c.Labels = one(gold.Head == system.Head), one(r.label(gold) == r.label(system))
		c.Both = c.Heads * c.Labels
	}
	return c
}

// Score counts one sentence, which must have passed SameWords.
func (r *Rules) Score(gold, system *conll.Sentence) (c Counts) {
	for i := range gold.Words {
		c.Add(r.word(&gold.Words[i], &system.Words[i]))
	}
	return c
}

// SameWords returns an error unless two analyses of the nth sentence have the
// same words. A space in a word may have become "_" on its way through text.
func SameWords(a, b *conll.Sentence, n int) error {
	for i := range min(len(a.Words), len(b.Words)) {
		if x, y := a.Words[i].Form, b.Words[i].Form; x != y && strings.ReplaceAll(x, " ", "_") != strings.ReplaceAll(y, " ", "_") {
			return b.WordPosition(i+1).Errorf("sentence %d has the word %q where %s has %q; both files must hold the same tokenized text", n, y, a.WordPosition(i+1), x)
		}
	}
	if len(a.Words) != len(b.Words) {
		return b.Position.Errorf("sentence %d has %d words where %s has %d; both files must hold the same tokenized text", n, len(b.Words), a.Position, len(a.Words))
	}
	return nil
}

func percent(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) * 100 }

// Scores are percentages. Precision, recall and F1 are of heads, over the words that the system attached.
type Scores struct{ UAS, LAS, Label, Tags, Precision, Recall, F1 float64 }

// Scores turns counts into percentages.
func (c Counts) Scores() Scores {
	return Scores{
		UAS: percent(c.Heads, c.Words), LAS: percent(c.Both, c.Words), Label: percent(c.Labels, c.Words), Tags: percent(c.Tags, c.Tagged),
		Precision: percent(c.Heads, c.Attached), Recall: percent(c.Heads, c.Words), F1: percent(2*c.Heads, c.Attached+c.Words),
	}
}
