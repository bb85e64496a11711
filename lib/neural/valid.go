package neural

import (
	"treegraft/internal/nn/matrix"
	"treegraft/internal/nn/network"
	"treegraft/internal/syntax/valid"
	"treegraft/lib/conll"
)

// CheckUD returns an error that says why, unless the model's tags and labels are those of Universal Dependencies.
func (m *Model) CheckUD() error {
	_, err := valid.NewScheme(m.tags.list, m.labels.list)
	return err
}

// A validator hands a Parser's guesses to the search under UD's rules, and answers its questions from the network.
type validator struct {
	parser   *Parser
	searcher *valid.Searcher

	// These describe the sentence in hand.
	sentence *conll.Sentence
	inBatch  int
	words    []valid.Word
	heads    matrix.Matrix // with no rows until it is needed
	row      []float32
}

// startValidator fails if p is to be Valid, and its model cannot be.
func (p *Parser) startValidator() error {
	if !p.Valid || p.validator != nil {
		return nil
	}
	scheme, err := valid.NewScheme(p.model.tags.list, p.model.labels.list)
	if err != nil {
		return err
	}
	p.validator = &validator{parser: p, searcher: scheme.NewSearcher()}
	p.validator.searcher.FileHasFeatures = p.model.morphology.HasFeatures()
	return nil
}

// makeValid changes the guesses for a sentence of the batch, if they break a rule.
func (v *validator) makeValid(guesses []guess, s *conll.Sentence, inBatch int) {
	v.sentence, v.inBatch, v.heads, v.words = s, inBatch, matrix.Matrix{}, v.words[:0]
	for i := range guesses {
		v.words = append(v.words, v.wordOf(&guesses[i], &s.Words[i]))
	}
	breaches := v.searcher.Search(v.words, v)
	for i := range guesses {
		v.update(&guesses[i], i+1)
	}
	if len(breaches) > 0 && v.parser.Doubt != nil {
		b := breaches[0]
		v.parser.Doubt("not valid because of what was kept", s.WordPosition(b.Word).Errorf(
			"the input's own annotation breaks UD's rule %s at the word %q, and is kept", b.Rule, s.Words[b.Word-1].Form))
	}
}

// wordOf is a word as it would be written. What the input gave and the parser keeps is fixed.
func (v *validator) wordOf(g *guess, given *conll.Word) valid.Word {
	w := valid.Word{Tag: g.tag, Head: g.head, Label: g.label, Lemma: g.lemma, Feats: g.feats, Misc: given.Misc}
	if v.parser.keepsTag(given) {
		w.Fixed |= valid.FixedTag
	}
	if v.parser.KeepArcs && given.Head != conll.Unknown {
		w.Fixed |= valid.FixedHead
		if given.Label != conll.None {
			w.Fixed |= valid.FixedLabel
		}
	}
	if given.Lemma != conll.None {
		w.Lemma, w.Fixed = given.Lemma, w.Fixed|valid.FixedLemma
	}
	if given.Feats != conll.None {
		w.Feats, w.Fixed = given.Feats, w.Fixed|valid.FixedFeats
	}
	return w
}

// update makes a guess what the search has chosen, with the model's probabilities of that.
func (v *validator) update(g *guess, id int) {
	w, m := &v.words[id-1], v.parser.model
	probability := func(row []float32, number int16) float32 {
		if number == network.Unknown {
			return 0
		}
		return row[number]
	}
	if w.Tag != g.tag {
		g.ofTag = probability(v.Tags(id), m.tags.find(w.Tag))
	}
	if w.Head != g.head {
		g.ofHead = v.Heads(id)[w.Head]
	}
	if w.Head != g.head || w.Label != g.label {
		g.ofLabel = probability(v.Labels(id, w.Head), m.labels.find(w.Label))
	}
	g.tag, g.head, g.label, g.lemma, g.feats = w.Tag, w.Head, w.Label, w.Lemma, w.Feats
}

// The remaining methods make it a valid.Scores.

func (v *validator) Tags(word int) []float32 { return v.parser.reader.Tags(v.inBatch).Row(word - 1) }

func (v *validator) Heads(word int) []float32 {
	if v.heads.Rows == 0 {
		v.heads = v.parser.reader.Heads(v.inBatch)
	}
	// The network has the root in the word's own column.
	v.row = append(append(v.row[:0], 0), v.heads.Row(word-1)...)
	v.row[0], v.row[word] = v.row[word], 0
	return v.row
}

func (v *validator) Labels(word, head int) []float32 {
	return v.parser.reader.ArcLabels(v.inBatch, word, head)
}

func (v *validator) Feature(word int, name string) (values []string, probabilities []float32) {
	return v.parser.model.morphology.Feature(name, v.parser.reader.Features(v.inBatch, word))
}

func (v *validator) Morphology(word int, tag string) (lemma, feats string) {
	return v.parser.morphologyOf(v.sentence.Words[word-1].Form, tag, v.inBatch, word)
}
