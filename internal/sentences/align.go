// Package sentences finds which sentences of two texts translate each other, with no dictionary.
//
// An alignment is a path of beads, each of which takes a few sentences from either side (Gale and Church 1993).
// A bead's score is the log of how much likelier its sentences are as translations than as strangers, going by
// their lengths (lengths.go), their words (lexicon.go, evidence.go) and the marks that they end in (shapes.go).
//
// At first only words that are spelt alike say anything. The beads that are found with them teach a lexicon, and
// the search is repeated (Moore 2002). No sentence is scored by a lexicon that has learnt from it, since that would
// confirm whatever the first search did. So the scores also show which stretches are no translations (trust.go).
//
// Time and memory are linear, because each search keeps to a band around a rougher one. Rare words pin down long
// texts (anchors.go). A cheap search in a wide band finds the way between them (sketch.go), and the full one
// needs only a narrow band around that (search.go).
package sentences

import "treegraft/lib/stream"

// A Sentence is the smallest unit that is aligned. It may as well be a verse or a clause.
type Sentence struct {
	Text          string
	EndsParagraph bool
}

// The two sides, as indexes.
const (
	Source = iota
	Target
)

// A Document is a text and its translation, which keeps the order of the sentences.
type Document struct {
	Sides [2][]Sentence
	// Expected, if set, is a likely alignment of all the sentences, which the first lexicon is learnt from.
	Expected []Bead
	// Bonus, if set, is added to a bead's score. It is the log odds of what is known beside the text.
	Bonus func(*Bead) float32
}

// A Bead pairs the sentences from From up to To on each side. A sentence with no translation is a bead of its own.
type Bead struct {
	From, To [2]int
	// Probability is that of exactly this bead, and Cut that of some bead ending where this one does.
	Probability, Cut float32

	// gain is the bead's score, without any bonus.
	gain float32
}

// Size is the number of sentences on one side.
func (b *Bead) Size(side int) int { return b.To[side] - b.From[side] }

// Paired reports whether the bead has sentences on both sides.
func (b *Bead) Paired() bool { return b.Size(Source) > 0 && b.Size(Target) > 0 }

// Options are the settings of Align.
type Options struct {
	Jobs int
	// Trusting keeps pairs that do not look like translations. Otherwise they become beads with one side.
	Trusting bool
	// Progress, if set, hears as each search starts.
	Progress func(search, searches int)
}

// searches is how often the texts are aligned, each time with what the one before has taught.
const searches = 4

// A model is all that has been learnt from the texts.
type model struct {
	lengths lengthModel
	shapes  shapeModel
	lexicon lexicon
}

// Align returns each document's beads, which hold all its sentences in order. The documents share one lexicon,
// so the more there are, the better each is aligned. The result does not depend on Jobs.
func Align(documents []Document, options Options) [][]Bead {
	c := newCorpus(documents, options.Jobs)
	m := firstModel(c)
	for search := 1; search <= searches; search++ {
		if options.Progress != nil {
			options.Progress(search, searches)
		}
		if search > 1 {
			m = learn(c, m)
		}
		if search < searches {
			c.sketch(m)
		}
		c.search(m)
	}
	paths := make([][]Bead, len(documents))
	for i, d := range c.documents {
		paths[i] = d.path
		if !options.Trusting {
			paths[i] = unpairDoubted(d.path)
		}
	}
	return paths
}

// firstModel learns from the expected beads, if there are any.
func firstModel(c *corpus) *model {
	m := &model{lengths: guessLengths(c), shapes: learnShapes(c)}
	if c.hasPaths() {
		return learn(c, m)
	}
	m.lexicon = learnLexicon(c)
	m.lengths = c.chooseRatio(m)
	return m
}

// learn returns the model that the documents' present paths teach.
func learn(c *corpus, old *model) *model {
	return &model{lengths: old.lengths.refit(c), shapes: learnShapes(c), lexicon: learnLexicon(c)}
}

// each calls f for every number below n, on all the cores.
func (c *corpus) each(n int, f func(worker, i int)) { stream.Each(c.jobs, n, f) }
