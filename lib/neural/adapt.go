package neural

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"treegraft/internal/nn/encoded"
)

// Adapt returns a teacher for the language of a corpus's raw text, and uses up the corpus. The weights are those of m,
// which is not changed. Of the options it uses Jobs, Log and Encoding.
func (m *Model) Adapt(c *Corpus, o Options) (*Model, error) {
	switch {
	case m.teacher == nil:
		return nil, errors.New("only a teacher can be adapted; train one with --encoder, or fine-tune this model with --text")
	case c.textWords == 0:
		return nil, errors.New("there is nothing to adapt to; give some text in the language")
	}
	o.fillIn()
	sentences := c.place(c.text)
	// The text is read a part at a time, so that its vectors need not all be held.
	const partWords = 20_000
	var moments encoded.Moments
	for len(sentences) > 0 {
		n, words := 0, 0
		for ; n < len(sentences) && words < partWords; n++ {
			words += len(sentences[n])
		}
		table, err := m.teacher.source.ReadAll(sentences[:n], encoded.MaxHeldBytes, o.Jobs, func(done float64) {
			o.Encoding((float64(moments.Words()) + done*float64(words)) / float64(c.textWords))
		})
		if err != nil {
			return nil, err
		}
		for i := range n {
			table.Gather(&moments, i)
		}
		if err := table.Err(); err != nil {
			return nil, err
		}
		sentences = sentences[n:]
	}
	adapted := m.clone()
	adapted.adapt(&moments, c.listedShare(m), o.Log)
	adapted.Summary = fmt.Sprintf("adapted to %d words, of %.2f pieces each", c.textWords, c.piecesPerWord(m.teacher))
	return adapted, nil
}

// adapt makes m a teacher of one language. Listed is the share of that language's words that m has a lemma or features for.
// If that is low, they are other languages' words that happen to be spelt alike, and its lemmas would be guesses.
func (m *Model) adapt(language *encoded.Moments, listed float64, log func(string, ...any)) {
	const leastListed = 0.5
	t := m.teacher
	if t.languages > 1 && listed < leastListed {
		if m.morphology.HasLemmas() {
			log("the teacher has not learnt this language's words, so it drops the lemmas of the others")
		}
		m.morphology.ForgetWords()
		m.net.ForgetRules()
	}
	t.statistics, t.languages = t.statistics.AdaptedTo(language, adaptedWeight), 0
}

// meanOverWords averages a measure over the running words that have letters. Numbers and punctuation are in all languages.
func (c *Corpus) meanOverWords(measure func(form string) float64) float64 {
	var sum, words float64
	for _, e := range c.entries {
		if strings.ContainsFunc(e.spelling, unicode.IsLetter) {
			sum += float64(e.count) * measure(e.spelling)
			words += float64(e.count)
		}
	}
	return sum / max(words, 1)
}

// listedShare is the share of the corpus's words that are in a model's lists of lemmas and features.
func (c *Corpus) listedShare(m *Model) float64 {
	return c.meanOverWords(func(form string) float64 {
		if m.morphology.Lists(form) {
			return 1
		}
		return 0
	})
}

// piecesPerWord is high for a language that the encoder's tokenizer was not made for.
func (c *Corpus) piecesPerWord(t *teacher) float64 {
	return c.meanOverWords(func(form string) float64 { return float64(t.source.Pieces(form)) })
}
