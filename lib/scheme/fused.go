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
		isPair := p.tagRoles(prep)&of(adposition, functionTag) != 0 && p.tagRoles(det)&of(determiner, functionTag) != 0
		if !isPair {
			continue
		}
		wasRange := takeRange(s, id)
		if !wasRange && (!strings.EqualFold(prep.Form, det.Form) || inRange(s, id) || inRange(s, id+1)) {
			continue
		}
		// The merged word stands where the higher of the two did.
		if tree.Dominates(s.Heads(nil), id+1, id) {
			prep.Head, prep.Label, prep.Spelling = det.Head, det.Label, det.Spelling
		}
		removeWord(s, id+1)
	}
}

// inRange reports whether the word id is part of a multiword token.
func inRange(s *conll.Sentence, id int) bool {
	return slices.ContainsFunc(s.Extras, func(e conll.Extra) bool {
		t, isRange := e.Range()
		return isRange && t.First <= id && id <= t.Last
	})
}

// takeRange removes the range that covers just the word id and the next, and gives that word its FORM and MISC.
// It reports whether there was such a range.
func takeRange(s *conll.Sentence, id int) bool {
	prefix := fmt.Sprintf("%d-%d\t", id, id+1)
	at := slices.IndexFunc(s.Extras, func(e conll.Extra) bool { return strings.HasPrefix(e.Text, prefix) })
	if at < 0 {
		return false
	}
	columns := strings.Split(s.Extras[at].Text, "\t")
	s.Words[id-1].Form = columns[formColumn]
	if len(columns) == allColumns {
		s.Words[id-1].Misc = columns[miscColumn]
	}
	s.Extras = slices.Delete(s.Extras, at, at+1)
	return true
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
		w := &s.Words[i]
		w.Head = shift(w.Head)
		w.Deps = shiftAll(w.Deps, "|")
	}
	for i := range s.Extras {
		e := &s.Extras[i]
		e.After = shift(e.After)
		if e.IsComment() {
			continue
		}
		columns := strings.Split(e.Text, "\t")
		columns[idColumn] = shiftAll(columns[idColumn], "-")
		if len(columns) == allColumns {
			columns[depsColumn] = shiftAll(columns[depsColumn], "|")
		}
		e.Text = strings.Join(columns, "\t")
	}
}
