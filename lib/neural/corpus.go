package neural

import (
	"slices"
	"strings"

	"treegraft/internal/nn/network"
	"treegraft/internal/syntax/morphology"
	"treegraft/internal/syntax/rootpunct"
	"treegraft/lib/conll"
	"treegraft/lib/parser"
	"treegraft/lib/tree"
)

// maxNames is the most tags, and the most labels, that a model can have.
const maxNames = 2000

// names numbers the tags, or the labels.
type names struct {
	list    []string
	numbers map[string]int
}

// number adds the name if it is new. The name "_" is unknown, and so is any past the limit, which Train reports.
func (n *names) number(name string) int16 {
	number, known := n.numbers[name]
	switch {
	case known:
		return int16(number)
	case name == conll.None || len(n.list) > maxNames:
		return network.Unknown
	case n.numbers == nil:
		n.numbers = map[string]int{}
	}
	name = strings.Clone(name)
	n.numbers[name] = len(n.list)
	n.list = append(n.list, name)
	return int16(len(n.list) - 1)
}

// find is the number of a name, or Unknown.
func (n *names) find(name string) int16 {
	if number, known := n.numbers[name]; known {
		return int16(number)
	}
	return network.Unknown
}

// An entry is one form of the corpus, as it was written. Train fills in its Form.
type entry struct {
	network.Form
	spelling string
	count    int
}

// A file is successive trees with one name in their Position: those from one index up to another.
type file struct {
	name     string
	from, to int
}

// A Corpus gathers what a model learns from, at about 50 bytes a word and 200 for each different spelling.
// A word's alternatives take 150 more. The zero value is empty.
type Corpus struct {
	trees, text  []network.Sentence
	files        []file
	entries      []*entry
	bySpelling   map[string]*entry
	tags, labels names
	examples     morphology.Examples
	vectors      vectors

	words, textWords, arcs, tagged int
	// withAlternatives counts the words that have another model's probabilities.
	withAlternatives int
}

// HasAnnotation reports whether s has anything to learn from: a tag, a head, a lemma or features.
func HasAnnotation(s *conll.Sentence) bool {
	annotated := func(w conll.Word) bool {
		return w.Head != conll.Unknown || w.Tag() != conll.None || w.Lemma != conll.None || w.Feats != conll.None
	}
	return !s.Empty() && slices.ContainsFunc(s.Words, annotated)
}

// Add takes in whatever is known of s, unless it fails HasAnnotation or parser.CheckLength.
// Punctuation on the root gets a head word. Of several other roots, the one with the most descendants counts,
// and the others' heads are unknown. A Parser's Alternatives count, unless s has been changed since they were written.
func (c *Corpus) Add(s *conll.Sentence) {
	if !HasAnnotation(s) || len(s.Words) > parser.MaxWords {
		return
	}
	words := c.sentence(s)
	heads, labels := s.Heads(nil), s.Labels(nil)
	rootpunct.Attach(s, heads, labels)
	tree.OneRoot(heads)
	for i := range words {
		words[i].Tag = c.tags.number(s.Words[i].Tag())
		if words[i].Tag != network.Unknown {
			c.tagged++
		}
		if head := heads[i+1]; head != conll.Unknown {
			words[i].Head, words[i].Label = int16(head), c.labels.number(labels[i+1])
			c.arcs++
		}
	}
	c.addAlternatives(s, words)
	c.examples.Add(s, words)
	c.trees = append(c.trees, words)
	c.words += len(words)
	if len(c.files) == 0 || c.files[len(c.files)-1].name != s.Position.File {
		c.files = append(c.files, file{name: s.Position.File, from: len(c.trees) - 1})
	}
	c.files[len(c.files)-1].to = len(c.trees)
}

// AddText takes in the forms of s as raw text.
func (c *Corpus) AddText(s *conll.Sentence) {
	if s.Empty() {
		return
	}
	c.text = slices.AppendSeq(c.text, slices.Chunk(c.sentence(s), parser.MaxWords))
	c.textWords += len(s.Words)
}

func bareWord(form *network.Form) network.Word {
	const unknown = network.Unknown
	return network.Word{Form: form, Hint: unknown, Tag: unknown, Head: unknown, Label: unknown}
}

func (c *Corpus) sentence(s *conll.Sentence) network.Sentence {
	if c.bySpelling == nil {
		c.bySpelling = map[string]*entry{}
	}
	words := make(network.Sentence, len(s.Words))
	for i := range s.Words {
		e := c.bySpelling[s.Words[i].Form]
		if e == nil {
			e = &entry{spelling: strings.Clone(s.Words[i].Form)}
			c.bySpelling[e.spelling] = e
			c.entries = append(c.entries, e)
		}
		e.count++
		words[i] = bareWord(&e.Form)
	}
	return words
}
