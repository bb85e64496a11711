package eval

import "slices"

// A measure is one score, with its name in JSON and in text.
type measure struct {
	key, name string
	of        func(total) float64
}

// column returns the measure for each run.
func (m measure) column(runs []total) (values []float64) {
	for _, run := range runs {
		values = append(values, m.of(run))
	}
	return values
}

var uas = measure{"uas", "UAS", func(t total) float64 { return t.scores().UAS }}

var measures = []measure{
	uas,
	{"las", "LAS", func(t total) float64 { return t.scores().LAS }},
	{"label", "label", func(t total) float64 { return t.scores().Label }},
	{"tags", "tags", func(t total) float64 { return t.scores().Tags }},
	{"precision", "precision", func(t total) float64 { return t.scores().Precision }},
	{"recall", "recall", func(t total) float64 { return t.scores().Recall }},
	{"f1", "F1", func(t total) float64 { return t.scores().F1 }},
}

// textMeasures are those that AddText adds.
var textMeasures = []measure{
	{"tokens", "tokens", func(t total) float64 { return t.text.tokens.f1() }},
	{"sentences", "sentences", func(t total) float64 { return t.text.sentences.f1() }},
	{"words", "words", func(t total) float64 { return t.text.words.f1() }},
	{"clas", "CLAS", func(t total) float64 { return t.text.content.f1() }},
}

// morphologyMeasures are shown where there are lemmas or features, and with textMeasures so are morphologyTextMeasures.
var morphologyMeasures = []measure{
	{"lemmas", "lemmas", func(t total) float64 { return t.lemmas().f1() }},
	{"feats", "features", func(t total) float64 { return t.feats().f1() }},
}

var morphologyTextMeasures = []measure{
	{"xpos", "XPOS", func(t total) float64 { return t.perWord(t.text.xpos).f1() }},
	{"alltags", "AllTags", func(t total) float64 { return t.perWord(t.text.allTags).f1() }},
	{"mlas", "MLAS", func(t total) float64 { return t.text.perContentWord(t.text.mlas).f1() }},
	{"blex", "BLEX", func(t total) float64 { return t.text.perContentWord(t.text.blex).f1() }},
}

// shownMeasures lists the measures in the order of a table's columns. Those that depend on the files come last.
func (e *Evaluation) shownMeasures(ofText bool) []measure {
	shown := measures
	if ofText {
		shown = slices.Concat(shown, textMeasures)
	}
	if !slices.ContainsFunc(e.totals, func(t total) bool { return t.hasMorphology }) {
		return shown
	}
	if ofText {
		return slices.Concat(shown, morphologyMeasures, morphologyTextMeasures)
	}
	return slices.Concat(shown, morphologyMeasures)
}
