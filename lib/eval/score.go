// Package eval scores parsed sentences against gold ones.
//
// Each gold word is compared with the same word of a system's sentence. The unlabeled attachment score (UAS) is
// the share of words that have the right head, and the labeled one (LAS) the share that have the right label too.
// Rules say which words count, since the CoNLL shared tasks differed on that. Lemmas and features are compared
// as UD's eval.py compares them.
//
// An Evaluation adds up these counts over a file, for several runs at once. It can break them down by classes of
// words, and test whether two systems differ by more than chance. For a system that has split the text in its own way,
// Evaluation.AddText first matches the words by their places in the text, and the scores become F1.
package eval

import (
	"treegraft/internal/base/spelling"
	"treegraft/internal/syntax/score"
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

// scorer returns the rules as package score, which does the counting, takes them.
func (r *Rules) scorer() *score.Rules {
	return &score.Rules{SkipPunctuation: r.SkipPunctuation, SkipTags: r.SkipTags, IgnoreSubtypes: r.IgnoreSubtypes}
}

// Counts are of scored words.
type Counts struct {
	Words    int // whose gold head is known
	Attached int // of those, the ones that the system gave a head
	Heads    int // the ones with the right head
	Labels   int // with the right label
	Both     int // with both right
	Tagged   int // all scored words, since a tag can be right where the gold head is unknown
	Tags     int // of those, the ones with the right tag
}

// Add adds other to c.
func (c *Counts) Add(other Counts) {
	c.Words += other.Words
	c.Attached += other.Attached
	c.Heads += other.Heads
	c.Labels += other.Labels
	c.Both += other.Both
	c.Tagged += other.Tagged
	c.Tags += other.Tags
}

// one counts a fact: 1 if it holds, and else 0.
func one(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// Score counts one sentence, which must have passed SameWords.
func (r *Rules) Score(gold, system *conll.Sentence) Counts {
	return exported(r.scorer().Sentence(gold, system))
}

func exported(c score.Counts) Counts {
	return Counts{
		Words: c.Words, Attached: c.Attached, Heads: c.Heads, Labels: c.Labels, Both: c.Both, Tagged: c.Tagged, Tags: c.Tags,
	}
}

// SameWords returns an error unless two analyses of the nth sentence have the same words.
// Spellings of one word are the same: composed or not, escaped or not, with "_" for a space.
func SameWords(a, b *conll.Sentence, n int) error {
	const remedy = "both files must hold the same tokenized text"
	for i := range min(len(a.Words), len(b.Words)) {
		formA, formB := a.Words[i].Form, b.Words[i].Form
		if !spelling.Same(formA, formB) {
			return b.WordPosition(i+1).Errorf("sentence %d has the word %q where %s has %q; %s",
				n, formB, a.WordPosition(i+1), formA, remedy)
		}
	}
	if len(a.Words) != len(b.Words) {
		return b.Position.Errorf("sentence %d has %d words where %s has %d; %s",
			n, len(b.Words), a.Position, len(a.Words), remedy)
	}
	return nil
}

// percent is 0 where the whole is.
func percent(part, whole int) float64 { return score.Share{Right: part, All: whole}.Percent() }

// Scores are percentages. Precision, recall and F1 are of heads, over the words that the system attached.
type Scores struct{ UAS, LAS, Label, Tags, Precision, Recall, F1 float64 }

// Scores turns counts into percentages.
func (c Counts) Scores() Scores { return c.against(c) }

// against is Scores for a system that has other totals than gold, as Words, Attached and Tagged of system say.
// Each score is then an F1, which is the plain share where the totals are the same.
func (c Counts) against(system Counts) Scores {
	words := c.Words + system.Words
	return Scores{
		UAS:       percent(2*c.Heads, words),
		LAS:       percent(2*c.Both, words),
		Label:     percent(2*c.Labels, words),
		Tags:      percent(2*c.Tags, c.Tagged+system.Tagged),
		Precision: percent(c.Heads, system.Attached),
		Recall:    percent(c.Heads, c.Words),
		F1:        percent(2*c.Heads, system.Attached+c.Words),
	}
}
