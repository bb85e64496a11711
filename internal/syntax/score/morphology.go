package score

import (
	"slices"
	"strings"

	"treegraft/lib/conll"
)

// scoredFeatures are the features that the CoNLL 2018 shared task counted as universal.
// UD's eval.py keeps to them, although the guidelines have gained others since.
var scoredFeatures = strings.Fields(`Abbr Animacy Aspect Case Definite Degree Evident Foreign Gender Mood NumType Number
	Person Polarity Polite Poss PronType Reflex Tense VerbForm Voice`)

// SameLemma reports whether a system's lemma is right. Any is, where gold has none.
func SameLemma(gold, system string) bool { return gold == system || gold == conll.None }

// SameFeats reports whether two FEATS columns have the same universal features, in any order.
func SameFeats(a, b string) bool {
	return a == b || slices.Equal(universalFeats(a), universalFeats(b))
}

func universalFeats(column string) (feats []string) {
	for feat := range strings.SplitSeq(column, "|") {
		if name, _, _ := strings.Cut(feat, "="); slices.Contains(scoredFeatures, name) {
			feats = append(feats, feat)
		}
	}
	slices.Sort(feats)
	return feats
}
