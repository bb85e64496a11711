package network

// Unknown stands for a tag, head, label or part of a lemma that is not given, and for no hint.
const Unknown = -1

// A Form is what the network knows of one spelling.
type Form struct {
	// Atoms are rows of the network's table of vectors.
	Atoms []int32
	// In a share Rarity of its uses in training, the form passes for a new word: it has only
	// the first Shared of its atoms, which are those that other words have too.
	Shared int
	Rarity float32
	// Vector is the form's ready-made vector, or nil.
	Vector []float32
	// Class is what its neighbours must guess in learning from raw text, below Classes.
	Class int32
	// masked is set in the form that stands in for a word which must be guessed.
	masked bool
	// Rules are the choices that make its lemma. Each lists the rows of the table of rules that compete.
	Rules [LemmaChoices][]int32
}

// LemmaChoices is the number of choices that make a lemma: its letters, and their case.
const LemmaChoices = 2

// Morphology is what is known of a word's features and lemma.
type Morphology struct {
	// Values are the features that the word has, as indexes into Shape.Features. They count only if HasFeatures.
	Values      []int16
	HasFeatures bool
	// Rules has the right row for each choice of the Form's Rules, or Unknown.
	Rules [LemmaChoices]int32
}

// A Chance is the probability of one choice, which is named by its place among the scores.
type Chance struct {
	Index       int16
	Probability float32
}

// Alternatives are what another model thought likely for a word. They are learnt in place of its Tag, Head and Label.
// A head's place is its Column, and the labels are those of the arc to the word's Head.
type Alternatives struct {
	Tags, Heads, Labels []Chance
}

// A Word is a form in a sentence, with whatever is known of it.
type Word struct {
	*Form
	// Morphology is nil if none of it is known.
	Morphology *Morphology
	// Alternatives is nil if there are none.
	Alternatives *Alternatives
	// Hint is one more atom, for this occurrence alone.
	Hint int32
	// Place tells this occurrence from all others, for the source of its Encoded vector.
	Place int32
	// Head is an ID from 1, or 0 for the root.
	Tag, Head, Label int16
}

func (w Word) alternatives() Alternatives {
	if w.Alternatives == nil {
		return Alternatives{}
	}
	return *w.Alternatives
}

// A Sentence has at least one word.
type Sentence []Word

// Encoded is a source of the vectors that a pretrained encoder has given the words. Training does not change them.
type Encoded interface {
	// Fill sets dst to the vector of the word with that Place. Several goroutines may call it at once.
	Fill(dst []float32, place int32)
}
