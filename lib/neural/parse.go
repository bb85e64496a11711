package neural

import (
	"slices"

	"treegraft/internal/nn/encoded"
	"treegraft/internal/nn/matrix"
	"treegraft/internal/nn/network"
	"treegraft/internal/syntax/morphology"
	"treegraft/internal/syntax/rootpunct"
	"treegraft/lib/conll"
	"treegraft/lib/parser"
	"treegraft/lib/tree"
)

// A Parser applies a model on one goroutine.
type Parser struct {
	// KeepTags and KeepArcs keep the tags, or the arcs and labels, that a sentence has, and fill in the rest.
	// A model that uses tags always keeps them.
	KeepTags, KeepArcs bool
	// Valid gives the likeliest analysis that keeps the rules of Universal Dependencies for all languages, as far as
	// what is kept allows. The model must pass CheckUD.
	Valid bool
	// MinConfidence leaves unknown the arcs whose head has a lower probability than this.
	MinConfidence float64
	// Confidence writes each word's probabilities into MISC, as TagProb, HeadProb and LabelProb.
	Confidence bool
	// Alternatives writes each word's likely tags, heads and labels into MISC, as TagProbs, HeadProbs and LabelProbs.
	// A model that is trained on the result learns those.
	Alternatives bool
	// Doubt, if set, hears of input that the model can parse but was not trained for.
	Doubt func(what string, detail error)

	model   *Model
	reader  *network.Reader
	atoms   wordAtoms
	guesser *morphology.Guesser
	// encoder is nil unless the model is a teacher, and failure is its first error.
	encoder *encoded.Reader
	failure error
	// validator is nil until it is needed.
	validator *validator
	// These hold one batch.
	encoded   encoded.Table
	forms     []network.Form
	rows      []int32
	words     []network.Word
	sentences []network.Sentence
	guesses   []guess
	arcs      []tree.Arc
}

// A guess is what the model says of a word, and the probability of each part. What was kept has probability 1.
type guess struct {
	tag, label string
	// lemma and feats are the model's own, or "_". They are written only where the input has none.
	lemma, feats           string
	head                   int
	ofTag, ofHead, ofLabel float32
	// alternatives are items for MISC, if they are wanted.
	alternatives string
}

// NewParser returns a parser with its own scratch space.
func (m *Model) NewParser() *Parser {
	p := &Parser{model: m, atoms: wordAtoms{version: m.spelling}, guesser: m.morphology.NewGuesser()}
	if m.teacher != nil {
		p.encoder = m.teacher.source.NewReader()
	}
	p.reader = m.net.NewReader(&p.encoded)
	p.reader.Sharpness = m.sharpness
	return p
}

// Parse gives each sentence tags and a labelled tree. A model that has learnt lemmas or features fills those in
// where they are "_". Some tens of sentences in one call go about twice as fast as one by one, with the same result.
// If any fails parser.CheckLength, none is changed. A teacher also fails if its encoder or its cache does.
func (p *Parser) Parse(sentences ...*conll.Sentence) error {
	if err := p.startValidator(); err != nil {
		return err
	}
	for _, s := range sentences {
		if err := parser.CheckLength(s); err != nil {
			return err
		}
	}
	p.failure = nil
	// Memory follows the words that are read at once.
	const batchWords = 2000
	for len(sentences) > 0 {
		n := 0
		for words := 0; n < len(sentences) && words < batchWords; n++ {
			words += len(sentences[n].Words)
		}
		analyses := p.analyse(sentences[:n])
		if p.failure != nil {
			return p.failure
		}
		for i, guesses := range analyses {
			p.write(sentences[i], guesses)
		}
		sentences = sentences[n:]
	}
	return nil
}

// analyse returns the guesses for each sentence, valid until the next call. If p.failure is then set, there are none.
func (p *Parser) analyse(sentences []*conll.Sentence) [][]guess {
	result := make([][]guess, len(sentences))
	read := p.encode(sentences)
	if p.encoder != nil && p.failure == nil {
		p.failure = p.readThroughEncoder(sentences, read)
	}
	if len(read) == 0 || p.failure != nil {
		return result
	}
	p.reader.Read(p.sentences)
	p.guesses = slices.Grow(p.guesses[:0], len(p.words))[:len(p.words)]
	rest := p.guesses
	for i, index := range read {
		s := sentences[index]
		result[index], rest = rest[:len(s.Words)], rest[len(s.Words):]
		p.chooseTags(result[index], s, p.reader.Tags(i))
		p.chooseMorphology(result[index], s, i)
		p.chooseHeads(result[index], p.sentences[i], p.reader.Heads(i))
	}
	p.reader.Label()
	for i, index := range read {
		p.chooseLabels(result[index], sentences[index], p.reader.Labels(i))
		if p.Valid && p.startValidator() == nil {
			p.validator.makeValid(result[index], sentences[index], i)
		}
		if p.Alternatives {
			p.listAlternatives(result[index], i)
		}
	}
	return result
}

// encode sets p.sentences to those that have words, and returns their indexes.
func (p *Parser) encode(sentences []*conll.Sentence) (read []int) {
	total := 0
	for _, s := range sentences {
		total += len(s.Words)
	}
	// With room for all, appending moves nothing that is already pointed to.
	p.forms, p.words = slices.Grow(p.forms[:0], total), slices.Grow(p.words[:0], total)
	p.rows, p.sentences = p.rows[:0], p.sentences[:0]
	for index, s := range sentences {
		if len(s.Words) == 0 {
			continue
		}
		for i := range s.Words {
			p.words = append(p.words, p.encodeWord(&s.Words[i]))
		}
		words := p.words[len(p.words)-len(s.Words):]
		if p.KeepArcs {
			keepHeads(s, words)
		}
		p.sentences, read = append(p.sentences, words), append(read, index)
		if p.model.usesTags && p.Doubt != nil && !s.Empty() {
			p.checkTags(s, words)
		}
	}
	return read
}

func (p *Parser) encodeWord(w *conll.Word) network.Word {
	vocabulary, first := &p.model.vocabulary, len(p.rows)
	p.atoms.set(w.Form)
	p.rows = vocabulary.find(vocabulary.find(p.rows, p.atoms.spelt...), p.atoms.vector)
	p.forms = append(p.forms, network.Form{Atoms: p.rows[first:]})
	word := bareWord(&p.forms[len(p.forms)-1])
	word.Place = int32(len(p.words))
	if p.model.usesTags {
		if row, known := vocabulary.rows[atomOfTag(w.Tag())]; known {
			word.Hint = row
		}
	}
	return word
}

// readThroughEncoder makes p.encoded the vectors of the sentences with those indexes.
func (p *Parser) readThroughEncoder(sentences []*conll.Sentence, read []int) error {
	forms := make([][]string, len(read))
	for i, index := range read {
		for _, w := range sentences[index].Words {
			forms[i] = append(forms[i], w.Form)
		}
	}
	return p.encoder.Read(&p.encoded, forms, p.model.teacher.statistics)
}

// keepHeads gives the words the heads that s has. Punctuation on the root must not pass for the root of the sentence.
func keepHeads(s *conll.Sentence, words network.Sentence) {
	given := s.Heads(nil)
	rootpunct.SetAside(s, given)
	for i := range words {
		words[i].Head = int16(given[i+1])
	}
}

// checkTags doubts a sentence whose tags the model cannot use.
func (p *Parser) checkTags(s *conll.Sentence, words network.Sentence) {
	tagged := false
	for i, word := range words {
		tag := s.Words[i].Tag()
		if tag != conll.None && word.Hint == network.Unknown {
			const advice = "if that is common, convert the tags with convscheme --map-tags"
			p.Doubt("with tags new to the model", s.Position.Errorf("the model has never seen the tag %s; %s", tag, advice))
			return
		}
		tagged = tagged || tag != conll.None
	}
	if !tagged {
		const advice = "tag it first with ftag, or train without --use-tags"
		p.Doubt("with no tags", s.Position.Errorf("the model uses tags, and the sentence has none; %s", advice))
	}
}

func (p *Parser) keepsTag(w *conll.Word) bool {
	return (p.KeepTags || p.model.usesTags) && w.Tag() != conll.None
}

func (p *Parser) chooseTags(guesses []guess, s *conll.Sentence, probabilities matrix.Matrix) {
	for i := range guesses {
		g := &guesses[i]
		g.tag, g.ofTag = s.Words[i].Tag(), 1
		if probabilities.Cols > 0 && !p.keepsTag(&s.Words[i]) {
			best := matrix.ArgMax(probabilities.Row(i))
			g.tag, g.ofTag = p.model.tags.list[best], probabilities.Row(i)[best]
		}
	}
}

// chooseMorphology gives lemmas and features to a sentence of the batch, which has its tags.
func (p *Parser) chooseMorphology(guesses []guess, s *conll.Sentence, inBatch int) {
	for i := range guesses {
		g := &guesses[i]
		g.lemma, g.feats = p.morphologyOf(s.Words[i].Form, g.tag, inBatch, i+1)
	}
}

// morphologyOf returns the lemma and features that a word of the batch, named by its ID, has if it has this tag.
func (p *Parser) morphologyOf(form, tag string, inBatch, id int) (lemma, feats string) {
	if m := &p.model.morphology; !m.HasLemmas() && !m.HasFeatures() {
		return conll.None, conll.None
	}
	return p.guesser.Guess(form, p.model.tags.find(tag), morphology.Scores{
		Values: p.reader.Features(inBatch, id),
		Rule:   func(rule int32) float32 { return p.reader.Rule(inBatch, id, rule) },
	})
}

// chooseHeads finds the likeliest tree, crossing arcs allowed, and sets the words' heads for the labeller.
func (p *Parser) chooseHeads(guesses []guess, words network.Sentence, probabilities matrix.Matrix) {
	n := len(words)
	for i, word := range words {
		if word.Head != network.Unknown {
			clear(probabilities.Row(i))
			probabilities.Row(i)[network.Column(i+1, int(word.Head))] = 1
		}
	}
	heads := bestOfEach(probabilities)
	if heads == nil {
		heads = p.spanning(probabilities)
	}
	if p.KeepArcs {
		given := make([]int, n+1)
		for i, word := range words {
			given[i+1] = int(word.Head)
		}
		heads = tree.Graft(given, heads)
	}
	for i := range words {
		g := &guesses[i]
		g.head, g.ofHead = heads[i+1], probabilities.Row(i)[network.Column(i+1, heads[i+1])]
		words[i].Head = int16(g.head)
	}
}

// chooseLabels gives a root only a label that roots had in training, and other words likewise.
func (p *Parser) chooseLabels(guesses []guess, s *conll.Sentence, probabilities matrix.Matrix) {
	for i := range guesses {
		g, w := &guesses[i], &s.Words[i]
		if p.KeepArcs && w.Head != conll.Unknown {
			g.head, g.ofHead = w.Head, 1 // which keepHeads may have set aside
			if w.Label != conll.None {
				g.label, g.ofLabel = w.Label, 1
				continue
			}
		}
		here := placeOf(g.head)
		g.label, g.ofLabel = "dep", 0
		if here == onRoot {
			g.label = "root"
		}
		for label, probability := range probabilities.Row(i) {
			if probability > g.ofLabel && p.model.places[label]&here != 0 {
				g.label, g.ofLabel = p.model.labels.list[label], probability
			}
		}
	}
}
