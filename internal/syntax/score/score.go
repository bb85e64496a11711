// Package score is the one place where a parse is compared with a gold tree, word by word.
// The uas tool, the trainers' scores on held-out trees, and the report of a run all count with it.
//
// The unlabeled attachment score (UAS) is the share of words that have the right head, and the labeled one (LAS)
// the share that have the right label too. Lemmas and features are compared as UD's eval.py compares them.
package score

import (
	"slices"

	"treegraft/internal/base/ud"
	"treegraft/lib/conll"
)

// Rules say which words count and when labels agree. The zero value counts every word, as eval07.pl does.
// A word whose gold head is unknown never counts for heads or labels.
type Rules struct {
	// SkipPunctuation leaves out words made of Unicode punctuation, as eval.pl does.
	SkipPunctuation bool
	// SkipTags leaves out words by gold tag.
	SkipTags []string
	// IgnoreSubtypes compares labels up to their first colon.
	IgnoreSubtypes bool
	// Partial is for gold trees that may be fragments or a speaker's corrections. Only what they know counts:
	// not a tag, label or lemma that is "_", nor features in a sentence that has none. Punctuation,
	// by its tag or its form, counts for everything but its head and label.
	Partial bool
}

// Counts are of scored words. Each measure has its own number of words, since gold may know only some things.
type Counts struct {
	Words    int // whose gold head is known
	Attached int // of those, the ones that the system gave a head
	Heads    int // the ones with the right head

	Labeled int // the Words that count for their label
	Labels  int // of those, the ones with the right label
	Both    int // with the right label and head

	Tagged, Tags       int // the words that count for their tag, and those that have the right one
	Lemmatized, Lemmas int // the same for lemmas
	Featured, Feats    int // and for features
}

// Add adds other to c.
func (c *Counts) Add(other Counts) {
	c.Words += other.Words
	c.Attached += other.Attached
	c.Heads += other.Heads
	c.Labeled += other.Labeled
	c.Labels += other.Labels
	c.Both += other.Both
	c.Tagged += other.Tagged
	c.Tags += other.Tags
	c.Lemmatized += other.Lemmatized
	c.Lemmas += other.Lemmas
	c.Featured += other.Featured
	c.Feats += other.Feats
}

// A Share is how many answers are right, of how many.
type Share struct{ Right, All int }

// Percent is 0 where there are no answers.
func (s Share) Percent() float64 { return float64(s.Right) / float64(max(s.All, 1)) * 100 }

// UAS is the share of right heads.
func (c Counts) UAS() Share { return Share{c.Heads, c.Words} }

// LAS is the share of right heads with the right label.
func (c Counts) LAS() Share { return Share{c.Both, c.Labeled} }

// TagAccuracy is the share of right tags.
func (c Counts) TagAccuracy() Share { return Share{c.Tags, c.Tagged} }

// LemmaAccuracy is the share of right lemmas.
func (c Counts) LemmaAccuracy() Share { return Share{c.Lemmas, c.Lemmatized} }

// FeatAccuracy is the share of words whose universal features are all right.
func (c Counts) FeatAccuracy() Share { return Share{c.Feats, c.Featured} }

// Sentence counts one sentence. Both analyses must have the same number of words.
func (r *Rules) Sentence(gold, system *conll.Sentence) (c Counts) {
	for i := range gold.Words {
		c.Add(r.Word(&gold.Words[i], &system.Words[i]))
	}
	// Most words have no features, so it takes the whole sentence to tell whether anyone has looked at them.
	if r.Partial && !slices.ContainsFunc(gold.Words, func(w conll.Word) bool { return w.Feats != conll.None }) {
		c.Featured, c.Feats = 0, 0
	}
	return c
}

// Word counts one word. Under Partial, only Sentence can tell whether its features count.
func (r *Rules) Word(gold, system *conll.Word) (c Counts) {
	if !r.Scored(gold) {
		return c
	}
	if r.knows(gold.Tag()) {
		c.Tagged, c.Tags = 1, one(gold.Tag() == system.Tag())
	}
	if r.knows(gold.Lemma) {
		c.Lemmatized, c.Lemmas = 1, one(SameLemma(gold.Lemma, system.Lemma))
	}
	c.Featured, c.Feats = 1, one(SameFeats(gold.Feats, system.Feats))
	if gold.Head == conll.Unknown || r.Partial && gold.IsPunctuation() {
		return c
	}
	rightHead := gold.Head == system.Head
	c.Words, c.Attached, c.Heads = 1, one(system.Head != conll.Unknown), one(rightHead)
	if r.knows(gold.Label) {
		rightLabel := r.Label(gold) == r.Label(system)
		c.Labeled, c.Labels, c.Both = 1, one(rightLabel), one(rightHead && rightLabel)
	}
	return c
}

// Scored reports whether a gold word counts at all.
func (r *Rules) Scored(gold *conll.Word) bool {
	if r.SkipPunctuation && conll.Punctuation(gold.Form) {
		return false
	}
	return !slices.Contains(r.SkipTags, gold.Tag())
}

// Label is the part of a word's label that is compared.
func (r *Rules) Label(w *conll.Word) string {
	if r.IgnoreSubtypes {
		return ud.Relation(w.Label)
	}
	return w.Label
}

func (r *Rules) knows(column string) bool { return !r.Partial || column != conll.None }

// one counts a fact: 1 if it holds, and else 0.
func one(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
