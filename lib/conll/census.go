package conll

import "errors"

// A Census counts what a corpus really holds, to catch files that are well-formed but teach nothing.
// The zero value is ready to use.
type Census struct {
	words, blanks   int // all words, and those with the FORM "_"
	parsed, fillers int // the words of sentences with heads, and of those whose heads are fillers
}

const (
	// A corpus is judged by nine in ten of its words, so a few sentences of another kind do not hide the fault.
	censusTenths = 9
	// Shorter sentences are chains by chance.
	shortestTellingTree = 3
	// With fewer words than this there is no telling.
	fewestTellingWords = 5
)

// Add counts one sentence. The empty sentence counts for nothing.
func (c *Census) Add(s *Sentence) {
	if s.Empty() {
		return
	}
	hasHeads := false
	for i := range s.Words {
		hasHeads = hasHeads || s.Words[i].Head != Unknown
		if s.Words[i].Form == None {
			c.blanks++
		}
	}
	c.words += len(s.Words)
	if hasHeads && len(s.Words) >= shortestTellingTree {
		c.parsed += len(s.Words)
		if hasFillerHeads(s) {
			c.fillers += len(s.Words)
		}
	}
}

// hasFillerHeads recognises what taggers write when the format demands a HEAD:
// 0 for every word, or with no label the word before or the word after.
func hasFillerHeads(s *Sentence) bool {
	allRoots, allPrevious, allNext := true, true, true
	for i := range s.Words {
		w, id := &s.Words[i], i+1
		unlabelled := w.Label == None || w.Head == 0
		allRoots = allRoots && w.Head == 0
		allPrevious = allPrevious && unlabelled && w.Head == id-1
		allNext = allNext && unlabelled && w.Head == (id+1)%(len(s.Words)+1)
	}
	return allRoots || allPrevious || allNext
}

func nearlyAll(part, whole int) bool {
	return whole >= fewestTellingWords && 10*part >= censusTenths*whole
}

// CheckWords returns an error if the sentences have no words, as in treebanks published without their text.
func (c *Census) CheckWords() error {
	if nearlyAll(c.blanks, c.words) {
		return errors.New("the sentences have no words: FORM is _ throughout, as in a treebank published without its text; " +
			"restore the words as its README says, or take another treebank")
	}
	return nil
}

// CheckTrees returns an error if the heads are only fillers. Sentences with no heads at all pass.
func (c *Census) CheckTrees() error {
	if nearlyAll(c.fillers, c.parsed) {
		return errors.New("the sentences have no trees: HEAD is only a filler (0 for every word, " +
			"or the neighbouring word with no label); give parsed sentences")
	}
	return nil
}
