package eval

import (
	"slices"

	"treegraft/internal/base/ud"
	"treegraft/internal/syntax/score"
)

// morphologyCounts are the matched words that are right by the further measures of the CoNLL 2018 shared task.
type morphologyCounts struct {
	xpos    int
	allTags int // UPOS, XPOS and the universal features
	// These two are CLAS with a further demand. The morphology-aware score (MLAS) asks for the tag and the features,
	// also of the word's function words. The bilexical score (BLEX) asks for the lemma.
	mlas, blex int
}

func (c *morphologyCounts) add(other morphologyCounts) {
	c.xpos += other.xpos
	c.allTags += other.allTags
	c.mlas += other.mlas
	c.blex += other.blex
}

// countMorphology counts a pair of matched words, given what the scorer has made of it.
func (m *matcher) countMorphology(gold, system *word, c score.Counts) {
	rightXPOS := c.Tagged == 1 && gold.analysis().POS == system.analysis().POS
	rightUniversals := c.Tags == 1 && c.Feats == 1
	m.counts.xpos += one(rightXPOS)
	m.counts.allTags += one(rightXPOS && rightUniversals)
	if c.Both == 0 || !isContent(gold.analysis()) {
		return
	}
	m.counts.blex += c.Lemmas
	m.counts.mlas += one(rightUniversals && slices.EqualFunc(functionWordsOf(gold), functionWordsOf(system), m.sameFunction))
}

// sameFunction reports whether two function words match, and have the same label, tag and features.
func (m *matcher) sameFunction(gold, system *word) bool {
	a, b := gold.analysis(), system.analysis()
	sameLabel := m.rules.Label(a) == m.rules.Label(b)
	return system.gold == gold && sameLabel && a.Tag() == b.Tag() && score.SameFeats(a.Feats, b.Feats)
}

// functionWordsOf returns the function words that depend on a word, in order.
func functionWordsOf(head *word) []*word {
	s := head.sentence
	if s.functionWords == nil {
		s.functionWords = map[int][]*word{}
		for i := range s.words {
			if w := &s.Words[i]; ud.IsFunctionLabel(w.Label) {
				s.functionWords[w.Head] = append(s.functionWords[w.Head], &s.words[i])
			}
		}
	}
	return s.functionWords[head.index+1]
}
