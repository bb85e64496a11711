package valid

import "treegraft/lib/conll"

// write changes the words where a differs from the given analysis.
func (s *Searcher) write(a analysis) {
	for w := 1; w < len(a); w++ {
		word, c, r := &s.words[w-1], &s.choices[w], &a[w]
		if r[head] != c.given[head] || r[relation] != c.given[relation] {
			word.Head, word.Label = r[head], relationNames[r[relation]]
			if label := s.labelsOf(c, &c.arcs[c.placeOf(r[head])])[r[relation]].label; label >= 0 {
				word.Label = s.scheme.labels[label]
			}
		}
		if r[tag] != c.given[tag] {
			s.retag(w, tagNames[r[tag]])
		}
		word.setFeatures(r)
	}
}

// retag gives a word another tag, and the lemma and features that go with it.
func (s *Searcher) retag(w int, name string) {
	word := &s.words[w-1]
	word.Tag = name
	lemma, feats := s.scores.Morphology(w, name)
	if !word.fixes(FixedLemma) {
		word.Lemma = lemma
	}
	if !word.fixes(FixedFeats) {
		word.Feats = withFeature(feats, extPosName, feature(word.Feats, extPosName))
	}
}

// setFeatures gives the word the features of a reading. No rule is kept by the lack of a flag, so none is removed.
func (w *Word) setFeatures(r *reading) {
	now := readingOf(w)
	if r[extPos] != now[extPos] {
		value := ""
		if r[extPos] != noExtPos {
			value = tagNames[r[extPos]]
		}
		w.Feats = withFeature(w.Feats, extPosName, value)
	}
	for _, f := range flags {
		if r[f.variable] == yes && now[f.variable] == no {
			w.Feats = withFeature(w.Feats, f.name, f.value)
		}
	}
}

// stripLaterPart removes the lemma and features of a goeswith word, since they belong to the first part.
func (w *Word) stripLaterPart() {
	if w.Lemma == conll.None && w.Feats == conll.None || relationOf(w.Label) != goeswith {
		return
	}
	if !w.fixes(FixedLemma) {
		w.Lemma = conll.None
	}
	if !w.fixes(FixedFeats) {
		w.Feats = conll.None
	}
}
