package joined

import (
	"fmt"
	"slices"
	"strings"

	"treegraft/lib/conll"
)

// Split makes a word of each postposition in s, which depends on its noun. The two become a multiword token, so the text
// stays as it was. Words that are in such a token already are left alone. If a word is split, column 9 is emptied.
func (p *Postpositions) Split(s *conll.Sentence) {
	cuts := map[int]cut{}
	for token := range s.Tokens() {
		if w := &s.Words[token.First-1]; token.First == token.Last && isNominal(w) {
			if cut, found := p.bestCut(w.Form); found {
				cuts[token.First] = cut
			}
		}
	}
	if len(cuts) == 0 {
		return
	}
	ids := renumber(len(s.Words), cuts)
	moveExtras(s, ids)
	old := slices.Clone(s.Words)
	s.Words = s.Words[:0]
	for i, w := range old {
		w.Deps = conll.None
		if w.Head > 0 {
			w.Head = ids[w.Head]
		}
		if cut, isCut := cuts[i+1]; isCut {
			appendToken(s, w, cut)
		} else {
			s.Words = append(s.Words, w)
		}
	}
	// The new ranges were added last, so each comes to stand just before its first word.
	slices.SortStableFunc(s.Extras, func(x, y conll.Extra) int { return x.After - y.After })
}

// renumber gives each old ID the new ID of the word's first part. One more stands for the end of the sentence.
func renumber(words int, cuts map[int]cut) []int {
	ids := make([]int, words+2)
	for id := 1; id < len(ids); id++ {
		ids[id] = ids[id-1] + 1
		if _, isCut := cuts[id-1]; isCut {
			ids[id]++
		}
	}
	return ids
}

// moveExtras keeps each comment, range and empty node before the word that it stood before.
func moveExtras(s *conll.Sentence, ids []int) {
	for i := range s.Extras {
		e := &s.Extras[i]
		e.After = ids[e.After+1] - 1
		if token, isRange := e.Range(); isRange {
			_, columns, _ := strings.Cut(e.Text, "\t")
			e.Text = fmt.Sprintf("%d-%d\t%s", ids[token.First], ids[token.Last], columns)
		} else if _, rest, isNode := strings.Cut(e.Text, "."); isNode && !e.IsComment() {
			e.Text = fmt.Sprintf("%d.%s", e.After, rest)
		}
	}
}

// appendToken adds the two words of a noun to s, and their range, which takes the noun's MISC.
func appendToken(s *conll.Sentence, noun conll.Word, cut cut) {
	first := len(s.Words) + 1
	line := fmt.Sprintf("%d-%d\t%s\t_\t_\t_\t_\t_\t_\t_\t%s", first, first+1, noun.Form, noun.Misc)
	s.Extras = append(s.Extras, conll.Extra{After: first - 1, Text: line})
	noun.Form, noun.Misc = cut.stem, conll.None
	postposition := conll.NewWord(cut.affix)
	postposition.SetTag("ADP")
	postposition.Head, postposition.Label = first, "case"
	s.Words = append(s.Words, noun, postposition)
}
