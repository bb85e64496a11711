package scheme

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// mergeFused makes one word of a preposition and an article that were written as
// one: two words with the same form, as in TUT, or a CoNLL-U range of the two.
func mergeFused(s *conll.Sentence, p *Profile) {
	for id := 1; id < len(s.Words); id++ {
		prep, det := &s.Words[id-1], &s.Words[id]
		if p.tagRoles(prep)&of(adposition, functionTag) == 0 || p.tagRoles(det)&of(determiner, functionTag) == 0 {
			continue
		}
		prefix := fmt.Sprintf("%d-%d\t", id, id+1)
		if at := slices.IndexFunc(s.Extras, func(e conll.Extra) bool { return strings.HasPrefix(e.Text, prefix) }); at >= 0 {
			columns := strings.Split(s.Extras[at].Text, "\t")
			if prep.Form = columns[1]; len(columns) == 10 {
				prep.Misc = columns[9]
			}
			s.Extras = slices.Delete(s.Extras, at, at+1)
		} else if !strings.EqualFold(prep.Form, det.Form) {
			continue
		}
		if tree.Dominates(s.Heads(nil), id+1, id) {
			prep.Head, prep.Label, prep.Spelling = det.Head, det.Label, det.Spelling
		}
		removeWord(s, id+1)
	}
}

// removeWord takes out a word and points all that named it to the word before.
func removeWord(s *conll.Sentence, id int) {
	shift := func(n int) int {
		if n >= id {
			return n - 1
		}
		return n
	}
	// shiftID renumbers the start of "7", "7.1", "7:obj" or "7.1:obj".
	shiftID := func(text string) string {
		rest := strings.TrimLeft(text, "0123456789")
		n, err := strconv.Atoi(text[:len(text)-len(rest)])
		if err != nil {
			return text
		}
		return strconv.Itoa(shift(n)) + rest
	}
	shiftAll := func(text, separator string) string {
		parts := strings.Split(text, separator)
		for i := range parts {
			parts[i] = shiftID(parts[i])
		}
		return strings.Join(parts, separator)
	}
	s.Words = slices.Delete(s.Words, id-1, id)
	for i := range s.Words {
		s.Words[i].Head, s.Words[i].Deps = shift(s.Words[i].Head), shiftAll(s.Words[i].Deps, "|")
	}
	for i := range s.Extras {
		e := &s.Extras[i]
		if e.After = shift(e.After); !e.IsComment() {
			columns := strings.Split(e.Text, "\t")
			if columns[0] = shiftAll(columns[0], "-"); len(columns) == 10 {
				columns[8] = shiftAll(columns[8], "|")
			}
			e.Text = strings.Join(columns, "\t")
		}
	}
}
