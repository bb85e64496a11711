package parser

import "treegraft/lib/conll"

// columns says which optional columns some word fills. Models store it, so the bits keep their places.
type columns uint8

const (
	hasFine columns = 1 << iota // a POSTAG that says more than the tag
	hasLemma
	hasFeats
	hasForm
)

func columnsOf(s *conll.Sentence) columns {
	var c columns
	for i := range s.Words {
		w := &s.Words[i]
		if w.HasFineTag() {
			c |= hasFine
		}
		if w.Lemma != conll.None {
			c |= hasLemma
		}
		if w.Feats != conll.None {
			c |= hasFeats
		}
		if w.Form != conll.None {
			c |= hasForm
		}
	}
	return c
}

// unusable lists the atoms that templates cannot use with these columns.
func (c columns) unusable() []string {
	var atoms []string
	if c&hasFine == 0 {
		atoms = append(atoms, "fine")
	}
	if c&hasLemma == 0 {
		atoms = append(atoms, "lemma")
	}
	if c&hasFeats == 0 {
		atoms = append(atoms, "feats", "agree", "agree1")
	}
	if c&hasForm == 0 {
		atoms = append(atoms, "word", "end", "last")
	}
	return atoms
}
