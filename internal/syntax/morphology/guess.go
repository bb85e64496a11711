package morphology

import (
	"math"
	"unicode/utf8"

	"treegraft/internal/nn/network"
	"treegraft/lib/conll"
)

// What a form had in training gets a head start over what the network likes best. These are logarithms of odds,
// chosen on dev files. A lemma that it had with the same tag always wins. Features do not, since a form that
// was seen as a past tense may come again as a participle.
const (
	featuresHeadStart = 3
	// otherTagHeadStart is for a lemma that the form had with another tag.
	otherTagHeadStart = 2
	// knownLemmaHeadStart is for an edit that turns a new form into a lemma that other forms have had.
	knownLemmaHeadStart = 4
)

// Scores are what the network says of one word.
type Scores struct {
	// Values are the odds of the features' values, and Rule scores a rule for the lemma: see network.Reader.
	Values []float32
	Rule   func(row int32) float32
}

// A Guesser chooses lemmas and features, on one goroutine.
type Guesser struct {
	model   *Model
	entries []entry
	rows    []int32
	values  []int16
	text    []byte
	// parsed has the values of the FEATS columns in the word list that have been met.
	parsed map[string][]int16
}

// NewGuesser returns a guesser with its own scratch space.
func (m *Model) NewGuesser() *Guesser { return &Guesser{model: m, parsed: map[string][]int16{}} }

// Guess returns the LEMMA and FEATS of a form with a tag. A column that the model has not learnt is "_".
func (g *Guesser) Guess(form string, tag int16, scores Scores) (lemma, feats string) {
	lemma, feats = conll.None, conll.None
	key := listKey(form)
	if g.model.HasLemmas() && form != conll.None {
		lemma = g.lemma(form, tag, g.model.lemmaList[key], scores.Rule)
	}
	if g.model.HasFeatures() {
		feats = g.features(tag, g.model.featureList[key], scores.Values)
	}
	return lemma, feats
}

// A likeness says how near an entry of the list of lemmas is to a word.
type likeness int

const (
	unlisted likeness = iota
	// Another spelling has other capitals or apostrophes.
	otherTagAndSpelling
	otherTag
	otherSpelling
	exact
)

func (e entry) likenessTo(form string, tag int16) likeness {
	switch {
	case e.suits(tag) && e.form == form:
		return exact
	case e.suits(tag):
		return otherSpelling
	case e.form == form:
		return otherTag
	}
	return otherTagAndSpelling
}

// nearest returns the listed entries that are most like a word, and how like it they are.
func (g *Guesser) nearest(listed []entry, form string, tag int16) ([]entry, likeness) {
	most := unlisted
	for _, e := range listed {
		most = max(most, e.likenessTo(form, tag))
	}
	g.entries = g.entries[:0]
	for _, e := range listed {
		if e.likenessTo(form, tag) == most {
			g.entries = append(g.entries, e)
		}
	}
	return g.entries, most
}

func (g *Guesser) lemma(form string, tag int16, listed []entry, score func(int32) float32) string {
	listed, like := g.nearest(listed, form, tag)
	if like == exact && (len(listed) == 1 || !utf8.ValidString(form)) {
		return listed[0].text
	}
	w, ok := newWord(form)
	if !ok {
		return form
	}

	rules := &g.model.rules
	best, most := g.bestRules(w, score)
	chosen, leastBehind := "", float32(math.MaxFloat32)
	sameSpelling := like == exact || like == otherTag
	if like <= otherTag {
		leastBehind = otherTagHeadStart
	}
	// A listed lemma is judged by how far its rules fall behind the best. One that no rule makes is not behind.
	for _, e := range listed {
		var behind float32
		for choice, row := range rules.right(w, e.text) {
			if row != network.Unknown && (choice == editChoice || like == exact) {
				behind += most[choice] - score(row)
			}
		}
		if behind < leastBehind {
			chosen, leastBehind = e.text, behind
		}
	}
	if chosen == "" {
		return g.editForNew(w, tag, best[editChoice], score).apply(w, casing(best[casingChoice]))
	}
	// An entry for another way of writing the form gives only the letters of the lemma.
	if e, ok := editBetween(form, chosen); ok && !sameSpelling {
		return e.apply(w, casing(best[casingChoice]))
	}
	return chosen
}

// editForNew chooses among the edits that bestRules has just compared. One that leads to a known lemma of the tag
// has a head start over the best: the network sees only letters, and cannot know that "secure" is a word and "secur" none.
func (g *Guesser) editForNew(w word, tag int16, best int32, score func(int32) float32) edit {
	rules := &g.model.rules
	chosen, toBeat := best, score(best)-knownLemmaHeadStart
	for _, row := range g.rows {
		if s := score(row); s > toBeat && g.model.lemmas.has(rules.edit(row).apply(w, lowerCase), tag) {
			chosen, toBeat = row, s
		}
	}
	return rules.edit(chosen)
}

// bestRules returns the rule that the network likes best for each choice, and its score.
func (g *Guesser) bestRules(
	w word, score func(int32) float32,
) (best [network.LemmaChoices]int32, most [network.LemmaChoices]float32) {
	rivals := g.model.rules.rivals(w, g.rows[:0])
	g.rows = rivals[editChoice]
	for choice, rows := range rivals {
		for i, row := range rows {
			if s := score(row); i == 0 || s > most[choice] {
				best[choice], most[choice] = row, s
			}
		}
	}
	return best, most
}

func (g *Guesser) features(tag int16, listed []entry, scores []float32) string {
	sum := func(values []int16) (sum float32) {
		for _, value := range values {
			sum += scores[value]
		}
		return sum
	}
	f := &g.model.features
	g.values = f.best(g.values[:0], tag, scores)
	chosen, most := "", sum(g.values)
	for _, e := range listed {
		if score := sum(g.valuesOf(e.text)) + featuresHeadStart; e.suits(tag) && score > most {
			chosen, most = e.text, score
		}
	}
	if chosen != "" {
		return chosen
	}
	if len(g.values) == 0 {
		return conll.None
	}
	g.text = g.text[:0]
	for _, value := range g.values {
		g.text = append(append(g.text, '|'), f.values[value]...)
	}
	return string(g.text[1:])
}

func (g *Guesser) valuesOf(feats string) []int16 {
	values, known := g.parsed[feats]
	if !known {
		values = g.model.features.parse(nil, feats)
		g.parsed[feats] = values
	}
	return values
}

// Feature returns the values that a feature can have, such as Neg for Polarity, and their probabilities.
// The first is "", for being without the feature. Both are nil if the model has not learnt it.
func (m *Model) Feature(name string, scores []float32) (values []string, probabilities []float32) {
	f := &m.features
	feature, known := f.firstOf[name]
	if !known {
		return nil, nil
	}
	const highest = 30 // keeps the sum finite
	values, probabilities = []string{""}, []float32{1}
	sum := float32(1)
	for number, value := range f.values {
		if f.featureOf[number] == feature && len(value) > len(name) {
			odds := float32(math.Exp(float64(min(scores[number], highest))))
			values, probabilities = append(values, value[len(name)+1:]), append(probabilities, odds)
			sum += odds
		}
	}
	for i := range probabilities {
		probabilities[i] /= sum
	}
	return values, probabilities
}
