// Package rootpunct finds punctuation that hangs from the root.
//
// Some treebanks, and projdep --punct root, give punctuation the head 0 in place of a head word. Such an
// arc says only that the word is punctuation. Taken at face value it would make a comma the root of its sentence.
package rootpunct

import (
	"strings"

	"treegraft/lib/conll"
)

const usualLabel = "punct"

// Find returns the IDs of the words that hang from the root only because they are punctuation: the roots
// labelled punct, and where some other word is a root too, the punctuation roots that have no dependents.
func Find(s *conll.Sentence) []int {
	var found []int
	for i := range s.Words {
		w := &s.Words[i]
		if w.Head != 0 {
			continue
		}
		labelledSo := strings.EqualFold(w.Label, usualLabel)
		if labelledSo || w.IsPunctuation() && hasWordAsRoot(s) && !hasDependents(s, i+1) {
			found = append(found, i+1)
		}
	}
	return found
}

// Label is what to call the arc of such a word once it has a head word. A treebank that labels all its
// roots alike has no name for that arc, so it gets the usual one.
func Label(w *conll.Word) string {
	if strings.EqualFold(w.Label, "root") || w.Label == "null" {
		return usualLabel
	}
	return w.Label
}

func hasWordAsRoot(s *conll.Sentence) bool {
	for i := range s.Words {
		if s.Words[i].Head == 0 && !s.Words[i].IsPunctuation() {
			return true
		}
	}
	return false
}

func hasDependents(s *conll.Sentence, id int) bool {
	for i := range s.Words {
		if s.Words[i].Head == id {
			return true
		}
	}
	return false
}
