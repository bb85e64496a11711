// Package joined finds the postpositions that a language writes as the endings of its nouns, and makes words of them.
//
// Many treebanks split such a postposition from its noun. A parser that has learnt from running text has then never
// seen it alone, and takes it for a noun. If some of its training trees are split, it can parse either kind of input.
//
// The trees alone show whether a language has them. A noun that modifies something needs a mark of its role. If few
// such nouns have an adposition, and their endings tell them from other nouns, then the marks are in the endings.
// An ending counts if many stems take it, and a noun is cut where its stem goes on in the most different ways
// (Harris 1955). Other inflections are found as well. They do little harm, since no input has them as words.
package joined

import (
	"strings"

	"treegraft/internal/base/spelling"
	"treegraft/internal/base/ud"
	"treegraft/lib/conll"
)

// mostWords bounds the memory of a Census. Affixes are common, so more text would show no others.
const mostWords = 1_000_000

// A use counts the nouns of some kind.
type use struct {
	all int
	// labelled ones have a known role. Marked ones among those modify something, and have no adposition of their own.
	labelled, marked int
}

func (u *use) add(other use) {
	u.all += other.all
	u.labelled += other.labelled
	u.marked += other.marked
}

// once lets one form vote once on its role, however common it is.
func (u use) once() use {
	vote := use{all: u.all, labelled: min(u.labelled, 1)}
	if 2*u.marked > u.labelled {
		vote.marked = 1
	}
	return vote
}

// A Census counts the words of trees with UD's tags and labels, whole or partial. The zero value is empty.
type Census struct {
	// The keys are in lower case.
	forms map[string]int
	nouns map[string]use

	// marked is that part of the modifiers which have no adposition.
	words, modifiers, marked int
}

func isNominal(w *conll.Word) bool {
	tag := w.Tag()
	return tag == "NOUN" || tag == "PROPN" || tag == "PRON"
}

func isModifier(w *conll.Word) bool {
	relation := ud.Relation(w.Label)
	return relation == "obl" || relation == "nmod" || relation == "iobj"
}

// Add counts a sentence.
func (c *Census) Add(s *conll.Sentence) {
	if c.words >= mostWords {
		return
	}
	if c.forms == nil {
		c.forms, c.nouns = map[string]int{}, map[string]use{}
	}
	c.words += len(s.Words)
	hasAdposition := make([]bool, len(s.Words)+1)
	for _, w := range s.Words {
		if w.Head > 0 && ud.Relation(w.Label) == "case" {
			hasAdposition[w.Head] = true
		}
	}
	for i := range s.Words {
		w := &s.Words[i]
		form := strings.Clone(spelling.Lower(w.Form))
		c.forms[form]++
		if isNominal(w) {
			c.addNoun(form, w, hasAdposition[i+1])
		}
	}
}

func (c *Census) addNoun(form string, w *conll.Word, hasAdposition bool) {
	this := use{all: 1}
	if w.Head != conll.Unknown && w.Label != conll.None {
		this.labelled = 1
	}
	if isModifier(w) {
		c.modifiers++
		if !hasAdposition {
			this.marked = 1
		}
	}
	c.marked += this.marked
	this.add(c.nouns[form])
	c.nouns[form] = this
}
