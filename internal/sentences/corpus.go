package sentences

import "iter"

// A corpus is the documents as numbers.
type corpus struct {
	documents []*document
	jobs      int
	// frequency says, for each side and each word, how many sentences have it. The sides share one vocabulary,
	// so words that are spelt alike have one number.
	frequency [2][]int32
	// endings counts each side's sentences by how they end.
	endings [2][maxEndings]int
}

// A document is a Document as numbers, with its alignment so far.
type document struct {
	sides [2][]sentence
	path  []Bead
	*Document
}

type sentence struct {
	words  []int32 // each only once
	length float32 // in characters
	ending uint8   // numbers the ways in which sentences end
	fold   uint8   // names the lexicon that has not learnt from this sentence
}

// A cell is a place between sentences, with the number of them before it on each side.
type cell = [2]int

func (d *document) end() cell { return cell{len(d.sides[Source]), len(d.sides[Target])} }

// of returns a bead's sentences on one side.
func (d *document) of(b *Bead, side int) []sentence { return d.sides[side][b.From[side]:b.To[side]] }

func newCorpus(documents []Document, jobs int) *corpus {
	c := &corpus{jobs: max(jobs, 1)}
	var vocabulary vocabulary
	var endings [2]endingTable
	for i := range documents {
		d := &document{Document: &documents[i], path: documents[i].Expected}
		for side, texts := range d.Sides {
			d.sides[side] = make([]sentence, len(texts))
			for n, s := range texts {
				ending := endings[side].number(texts[n:])
				d.sides[side][n] = sentence{words: vocabulary.words(s.Text), length: lengthOf(s.Text), ending: ending}
				c.endings[side][ending]++
			}
		}
		c.documents = append(c.documents, d)
	}
	for side := range c.frequency {
		c.frequency[side] = make([]int32, len(vocabulary.numbers))
		for s := range c.sentences(side) {
			for _, w := range s.words {
				c.frequency[side][w]++
			}
		}
	}
	return c
}

func (c *corpus) vocabularySize() int { return len(c.frequency[Source]) }

// sentences yields all the sentences of one side.
func (c *corpus) sentences(side int) iter.Seq[*sentence] {
	return func(yield func(*sentence) bool) {
		for _, d := range c.documents {
			for i := range d.sides[side] {
				if !yield(&d.sides[side][i]) {
					return
				}
			}
		}
	}
}

// beads yields the beads of all the paths.
func (c *corpus) beads() iter.Seq2[*document, *Bead] {
	return func(yield func(*document, *Bead) bool) {
		for _, d := range c.documents {
			for i := range d.path {
				if !yield(d, &d.path[i]) {
					return
				}
			}
		}
	}
}

func (c *corpus) hasPaths() bool {
	for range c.beads() {
		return true
	}
	return false
}

// teaches reports whether a bead is sure enough to learn from.
func (b *Bead) teaches() bool {
	const sureEnough = 0.3
	return b.Paired() && b.Probability >= sureEnough
}
