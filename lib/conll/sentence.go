package conll

import (
	"slices"
	"strings"

	"treegraft/internal/formats/shape"
	"treegraft/lib/stream"
)

const (
	// Unknown is the Head of a word whose head is not known. A root's is 0.
	Unknown = -1
	// Frag is the label that, with head 0, spells an unknown head.
	Frag = "FRAG"
	// None fills a column that has no value.
	None = "_"
)

// Spelling is a way to write an unknown head.
type Spelling uint8

// The spellings: HEAD 0 with DEPREL FRAG, HEAD _, and HEAD -1.
const (
	AsFrag Spelling = iota
	AsUnderscore
	AsMinusOne
)

// A Word is one line of a sentence. Its ID is its place in the sentence, from 1.
type Word struct {
	Form, Lemma, CPOS, POS, Feats string
	Head                          int
	Label                         string
	Deps, Misc                    string // PHEAD and PDEPREL in CoNLL-X

	// Spelling is how Head is written while it is Unknown.
	Spelling Spelling

	posRole posRole // whether POS stands in for a CPOS of None: see Tag
}

// NewWord returns a word of which only the form is known.
func NewWord(form string) Word {
	return Word{
		Form: form, Lemma: None, CPOS: None, POS: None, Feats: None,
		Head: Unknown, Label: Frag, Deps: None, Misc: None,
	}
}

// Detach makes the head unknown.
func (w *Word) Detach() { w.Head, w.Label, w.Spelling = Unknown, Frag, AsFrag }

// An Extra is a line that is not a word: a comment, a multiword range or an empty node.
type Extra struct {
	After int // how many words come before it
	Text  string
}

// IsComment reports whether e is a comment, or a blank line among comments.
func (e Extra) IsComment() bool { return e.Text == "" || e.Text[0] == '#' }

// IsRange reports whether e is a multiword range.
func (e Extra) IsRange() bool {
	return !e.IsComment() && strings.HasPrefix(strings.TrimLeft(e.Text, "0123456789"), "-")
}

func (e Extra) isEmptyNode() bool { return !e.IsComment() && !e.IsRange() }

// hasDeps reports whether e is an empty node with a head in the enhanced graph.
func (e Extra) hasDeps() bool {
	if !e.isEmptyNode() {
		return false
	}
	columns := strings.Split(e.Text, "\t")
	return len(columns) > treeColumns && columns[treeColumns] != None // DEPS follows the columns of the tree
}

// spellsText reports whether e is the comment "# text = ...", however it is spaced.
func (e Extra) spellsText() bool {
	key, _, _ := e.Comment()
	return key == "text"
}

// A Sentence is a list of words with a tree, part of a tree, or no heads at all.
type Sentence struct {
	Words  []Word
	Extras []Extra
	// Columns is 6 or 8 for a sentence read so and to be written so; otherwise ten are written.
	Columns int
	// Position is that of the sentence's first line.
	Position stream.Position

	raw         *raw
	joinedLines int // lines of the file that have become part of a comment before them
}

// SetForms makes s a sentence of bare words. No words become the one word "_", so that numbering survives.
func (s *Sentence) SetForms(forms []string) {
	s.Words, s.Extras, s.Columns = s.Words[:0], s.Extras[:0], 0
	for _, form := range forms {
		s.Words = append(s.Words, NewWord(form))
	}
	if len(forms) == 0 {
		s.Words = append(s.Words, NewWord(None))
	}
}

// Empty reports whether s stands for an empty line of text.
func (s *Sentence) Empty() bool {
	return len(s.Words) == 0 || len(s.Words) == 1 && s.Words[0].Form == None
}

// Forms appends the words' forms to dst; an empty sentence has none.
func (s *Sentence) Forms(dst []string) []string {
	if s.Empty() {
		return dst
	}
	for i := range s.Words {
		dst = append(dst, s.Words[i].Form)
	}
	return dst
}

// Heads returns the heads indexed by ID, as package tree takes them, in buf if that has room.
func (s *Sentence) Heads(buf []int) []int {
	buf = append(buf[:0], Unknown)
	for i := range s.Words {
		buf = append(buf, s.Words[i].Head)
	}
	return buf
}

// Labels returns the labels indexed by ID, in buf if that has room.
func (s *Sentence) Labels(buf []string) []string {
	buf = append(buf[:0], "")
	for i := range s.Words {
		buf = append(buf, s.Words[i].Label)
	}
	return buf
}

// SetTree replaces every arc, from slices indexed by ID. It leaves DEPS alone: see DropEnhanced.
func (s *Sentence) SetTree(heads []int, labels []string) {
	if s.Columns < treeColumns {
		s.Columns = 0
	}
	for i := range s.Words {
		w := &s.Words[i]
		if heads[i+1] != Unknown {
			w.Head, w.Label = heads[i+1], labels[i+1]
		} else if w.Head != Unknown {
			w.Detach()
		}
	}
}

// DropEnhanced removes CoNLL-U's enhanced graph: DEPS and the empty nodes. A step that replaces the tree
// calls it, since the graph describes the old one. It does so for every sentence, changed or not, because a
// file must have the graph everywhere or nowhere. CoNLL-X's PHEAD, a bare number in the same column, stays.
// So do the empty nodes of a sentence with no DEPS at all, which say nothing about any tree.
func (s *Sentence) DropEnhanced() {
	hasGraph := slices.ContainsFunc(s.Extras, Extra.hasDeps)
	for i := range s.Words {
		if w := &s.Words[i]; w.Deps != None && !shape.IsNumber(w.Deps) {
			w.Deps = None
			hasGraph = true
		}
	}
	if hasGraph {
		s.Extras = slices.DeleteFunc(s.Extras, Extra.isEmptyNode)
	}
}

// Clone returns a copy that outlives the next Read into s.
func (s *Sentence) Clone() *Sentence {
	c := *s
	c.Words, c.Extras, c.raw = slices.Clone(s.Words), slices.Clone(s.Extras), nil
	return &c
}

// WordPosition is the line of the word with the given ID in a sentence read from CoNLL.
func (s *Sentence) WordPosition(id int) stream.Position {
	p := s.Position
	p.Line += id - 1 + s.joinedLines
	for _, e := range s.Extras {
		if e.After < id {
			p.Line++
		}
	}
	return p
}

// ReplaceWords gives s other words. Unless their forms are the same, it drops
// what names words by ID or spells them out: ranges, empty nodes, DEPS and the "# text" comment.
func (s *Sentence) ReplaceWords(words []Word) {
	if !slices.EqualFunc(s.Words, words, func(a, b Word) bool { return a.Form == b.Form }) {
		s.Extras = slices.DeleteFunc(s.Extras, func(e Extra) bool {
			return !e.IsComment() || e.spellsText()
		})
		for i := range s.Extras {
			s.Extras[i].After = 0
		}
		for i := range words {
			words[i].Deps = None
		}
	}
	s.Words = words
}
