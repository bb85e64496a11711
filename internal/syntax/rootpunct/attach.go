package rootpunct

import (
	"slices"

	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// Attach gives a head word to the punctuation that hangs from the root of s, since the parsers
// build trees with one root. A mark under an arc joins the left end of the shortest such arc: these are
// the covered roots of Spreyer's thesis, section 6.2.1. Any other mark joins the root word. If that is
// unknown the mark's head is too, and it teaches its label alone.
// It changes heads and labels, which are those of s by ID, and returns the marks that are left with no head.
func Attach(s *conll.Sentence, heads []int, labels []string) (headless []int) {
	marks := Find(s)
	if len(marks) == 0 {
		return nil
	}
	for _, d := range marks {
		heads[d] = conll.Unknown
		labels[d] = Label(&s.Words[d-1])
	}
	tree.OneRoot(heads)
	root := slices.Index(heads, 0)

	// Cover moves every covered root, so it gets a copy in which the marks are the only roots.
	covered := slices.Clone(heads)
	if root > 0 {
		covered[root] = conll.Unknown
	}
	for _, d := range marks {
		covered[d] = 0
	}
	tree.Cover(covered, make([]string, len(covered)), tree.CoveredLeft)

	for _, d := range marks {
		head := covered[d]
		if head == 0 {
			head = root
		}
		if head > 0 && !tree.Dominates(heads, d, head) {
			heads[d] = head
		} else {
			headless = append(headless, d)
		}
	}
	return headless
}

// SetAside makes unknown, in given, the heads of the punctuation on the root of s, unless a proper
// root is given too. The decoder then looks for the root among the words. It returns the IDs of the marks.
func SetAside(s *conll.Sentence, given []int) []int {
	marks := Find(s)
	for d, head := range given {
		if head == 0 && !slices.Contains(marks, d) {
			return nil
		}
	}
	for _, d := range marks {
		given[d] = conll.Unknown
	}
	return marks
}
