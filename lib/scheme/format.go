package scheme

import (
	"strings"

	"treegraft/lib/conll"
)

// Places in a line of CoNLL, for the ranges and empty nodes that a Sentence keeps as text.
const (
	idColumn    = 0
	formColumn  = 1
	featsColumn = 5
	headColumn  = 6
	labelColumn = 7
	depsColumn  = 8
	miscColumn  = 9
	allColumns  = 10
)

// Spell sets how the unknown heads of s are written.
func Spell(s *conll.Sentence, spelling conll.Spelling) {
	s.Columns = 0
	for i := range s.Words {
		w := &s.Words[i]
		if w.Head != conll.Unknown {
			continue
		}
		w.Spelling = spelling
		if w.Label == conll.Frag {
			w.Label = conll.None
		}
	}
}

// isPHead tells CoNLL-X's PHEAD, a number, from CoNLL-U's DEPS, which has the same column.
func isPHead(column string) bool { return strings.Trim(column, "0123456789") == "" }

// ToCoNLLX drops what only CoNLL-U has: comments, ranges, empty nodes, DEPS and MISC.
func ToCoNLLX(s *conll.Sentence) {
	s.Extras, s.Columns = s.Extras[:0], 0
	for i := range s.Words {
		if w := &s.Words[i]; !isPHead(w.Deps) {
			w.Deps, w.Misc = conll.None, conll.None
		}
	}
}
