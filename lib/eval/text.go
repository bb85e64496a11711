package eval

import (
	"io"

	"treegraft/internal/base/ud"
	"treegraft/internal/syntax/score"
	"treegraft/lib/conll"
)

// This file scores a system that has its own tokens and sentences, as the CoNLL 2018 shared task did.
// Both files must spell out the same text, white space aside. A token or sentence is right if it covers the same
// characters as one of gold's. Words are matched by their places (match.go), and an arc is right if both its ends are.

// An agreement counts the items of one kind.
type agreement struct {
	right, gold, system int
	matched             int // the gold items whose word the system has too; 0 where that makes no sense
}

func (a *agreement) add(other agreement) {
	a.right += other.right
	a.gold += other.gold
	a.system += other.system
	a.matched += other.matched
}

func (a agreement) f1() float64 { return percent(2*a.right, a.gold+a.system) }

func (a agreement) isPerfect() bool { return a.right == a.gold && a.right == a.system }

// textCounts are what AddText counts beside Counts.
type textCounts struct {
	tokens, sentences, words agreement
	content                  agreement // the labelled arcs of content words, for CLAS
	// system has the Words, Attached and Tagged of the system's own words, and matched those that gold has too.
	system  Counts
	matched score.Counts
	morphologyCounts
}

// perContentWord is the agreement on something that so many content words have right.
func (c *textCounts) perContentWord(right int) agreement {
	a := c.content
	a.right = right
	return a
}

func (c *textCounts) add(other *textCounts) {
	c.tokens.add(other.tokens)
	c.sentences.add(other.sentences)
	c.words.add(other.words)
	c.content.add(other.content)
	c.system.Add(other.system)
	c.matched.Add(other.matched)
	c.morphologyCounts.add(other.morphologyCounts)
}

// isResplit reports whether the run's words or sentences differ from gold's.
func (t total) isResplit() bool {
	return t.text != nil && !(t.text.words.isPerfect() && t.text.sentences.isPerfect())
}

func isContent(w *conll.Word) bool { return ud.IsContentLabel(w.Label) }

// A Source returns the next sentence of a file, which the caller may keep, or io.EOF.
type Source func() (*conll.Sentence, error)

// AddText is Add for runs that may have split the text into other sentences and words than gold has.
// It reads its sources to their ends, holding only a few sentences at a time. The first gold sentence has the number n.
// An Evaluation takes either Add or AddText, not both.
func (e *Evaluation) AddText(n int, gold Source, runs []Source) error {
	text := &goldText{source: gold, runs: len(runs)}
	start, err := text.read() // the first word of the sentence at hand
	if start == nil {
		return err
	}
	matchers := make([]*matcher, len(runs))
	for i, run := range runs {
		matchers[i] = newMatcher(e.scorer(), text, start, run, i)
	}
	analyses := make([]conll.Sentence, len(runs))
	for ; start != nil; n++ {
		s := start.sentence
		for i, m := range matchers {
			if err := m.matchThrough(s); err != nil {
				return err
			}
			m.carryOver(&analyses[i], s)
		}
		if err := e.Add(n, s.Sentence, analyses); err != nil {
			return err
		}
		start, err = text.after(s.last())
		if err != nil {
			return err
		}
	}
	for i, m := range matchers {
		if e.totals[i].text == nil {
			e.totals[i].text = new(textCounts)
		}
		e.totals[i].text.add(&m.counts)
	}
	return nil
}

// SourceOf returns a source of one sentence.
func SourceOf(s *conll.Sentence) Source {
	done := false
	return func() (*conll.Sentence, error) {
		if done {
			return nil, io.EOF
		}
		done = true
		return s, nil
	}
}

// countOwn adds a system word to the system's totals, judged by itself, or takes it out again for a sign of -1.
func (m *matcher) countOwn(w *conll.Word, sign int) {
	if m.rules.Scored(w) {
		m.counts.system.Add(Counts{Words: sign, Attached: sign * one(w.Head != conll.Unknown), Tagged: sign})
		m.counts.content.system += sign * one(isContent(w))
	}
}

// carryOver writes the system's analysis in terms of a gold sentence's words, once all are matched or passed.
// A word that the system lacks gets no tag, head or label. A word gets no head if its head in the system
// is not in the gold sentence.
func (m *matcher) carryOver(analysis *conll.Sentence, gold *sentence) {
	analysis.Words = analysis.Words[:0]
	for i := range gold.words {
		goldWord := &gold.Words[i]
		carried := conll.Word{Form: goldWord.Form, Head: conll.Unknown}
		partner := gold.words[i].partners[m.run]
		if partner != nil {
			carried = *partner.analysis()
			carried.Form, carried.Head = goldWord.Form, partner.headIn(gold)
		}
		analysis.Words = append(analysis.Words, carried)

		c := m.rules.Word(goldWord, &carried)
		isCounted := c.Words == 1 && isContent(goldWord)
		m.counts.content.gold += one(isCounted)
		if partner == nil {
			continue
		}
		// A matched word counts for the system if, and only if, it counts for gold.
		own := partner.analysis()
		m.countOwn(own, -1)
		m.counts.system.Add(Counts{Words: c.Words, Attached: c.Words * one(own.Head != conll.Unknown), Tagged: c.Tagged})
		m.counts.content.system += c.Words * one(isContent(own))
		m.counts.matched.Add(c)
		m.counts.words.right++
		if isCounted {
			m.counts.content.matched++
			m.counts.content.right += c.Both
		}
		m.countMorphology(&gold.words[i], partner, c)
	}
	m.counts.words.gold += len(gold.words)
	m.counts.tokens.gold += gold.countTokens()
	m.counts.sentences.gold++
}

// headIn returns the ID in a gold sentence of a system word's head.
func (w *word) headIn(gold *sentence) int {
	head := w.analysis().Head
	if head <= 0 {
		return head
	}
	partner := w.sentence.words[head-1].gold
	if partner == nil || partner.sentence != gold {
		return conll.Unknown
	}
	return partner.index + 1
}
