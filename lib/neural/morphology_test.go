package neural

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
)

// inflected is a sentence of a made-up language, whose nouns take the ending -lar and whose verbs take the prefix ni-.
func inflected(noun, verb string, plural, past bool) *conll.Sentence {
	nounForm, number, verbForm, tense := noun, "Number=Sing", verb, "Tense=Pres"
	if plural {
		nounForm, number = noun+"lar", "Number=Plur"
	}
	if past {
		verbForm, tense = "ni"+verb, "Tense=Past"
	}
	s := kit.Sentence(nounForm + "/N/2/nsubj " + verbForm + "/V/0/root ./PUNCT/2/punct")
	s.Words[0].Lemma, s.Words[1].Lemma, s.Words[2].Lemma = noun, verb, "."
	s.Words[0].Feats, s.Words[1].Feats = number, tense
	return s
}

func inflectedCorpus() (sentences []*conll.Sentence) {
	rng := kit.Rand(1)
	stem := func() string { return string([]byte{"bdgkpt"[rng.IntN(6)], "eou"[rng.IntN(3)], "bdgkpt"[rng.IntN(6)]}) }
	for i := range 40 {
		sentences = append(sentences, inflected(stem(), stem(), i%2 == 0, i%4 < 2))
	}
	return sentences
}

func morphologyOf(s *conll.Sentence) string {
	var columns []string
	for _, w := range s.Words {
		columns = append(columns, w.Lemma+"/"+w.Feats)
	}
	return strings.Join(columns, " ")
}

func parsedMorphology(t *testing.T, m *Model, s *conll.Sentence) string {
	t.Helper()
	if err := m.NewParser().Parse(s); err != nil {
		t.Fatal(err)
	}
	return morphologyOf(s)
}

func reloaded(t *testing.T, m *Model) *Model {
	t.Helper()
	m, err := Load(bytes.NewReader(saved(t, m)))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestLemmasAndFeaturesCarryOverToNewWords(t *testing.T) {
	m := reloaded(t, mustTrain(t, corpusOf(inflectedCorpus()), Options{Epochs: 50}))
	for text, want := range map[string]string{
		"mezlar nisuv .": "mez/Number=Plur suv/Tense=Past ./_",
		"mez suv .":      "mez/Number=Sing suv/Tense=Pres ./_",
	} {
		if got := parsedMorphology(t, m, kit.Sentence(text)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	given := kit.Sentence("mezlar nisuv .")
	given.Words[0].Lemma, given.Words[1].Feats = "mine", "Mine=Yes"
	if got := parsedMorphology(t, m, given); got != "mine/Number=Plur suv/Mine=Yes ./_" {
		t.Errorf("with two columns given, got %s", got)
	}

	// One sentence with one word described, and one step: only the word list can keep this.
	corrected := kit.Sentence("mezlar/N nisuv .")
	corrected.Words[0].Lemma, corrected.Words[0].Feats = "Odd", "Number=Plur|Odd=Yes"
	tuned := reloaded(t, mustTrain(t, corpusOf([]*conll.Sentence{corrected}), Options{From: m, Epochs: 1}))
	if got := parsedMorphology(t, tuned, kit.Sentence("mezlar nisuv .")); got != "Odd/Number=Plur|Odd=Yes suv/Tense=Past ./_" {
		t.Errorf("after a correction, got %s", got)
	}
}

func TestOnlyWhatWasLearntIsWritten(t *testing.T) {
	for name, c := range map[string]struct {
		clear   func(w *conll.Word)
		options Options
		gives   []string
	}{
		"no lemmas":     {func(w *conll.Word) { w.Lemma = conll.None }, Options{}, []string{"features"}},
		"no features":   {func(w *conll.Word) { w.Feats = conll.None }, Options{}, []string{"lemmas"}},
		"neither":       {func(w *conll.Word) { w.Lemma, w.Feats = conll.None, conll.None }, Options{}, nil},
		"delexicalized": {func(*conll.Word) {}, Options{Delexicalize: true}, nil},
	} {
		s := inflected("dog", "bark", true, true)
		for i := range s.Words {
			c.clear(&s.Words[i])
		}
		c.options.Epochs = 1
		m := mustTrain(t, corpusOf([]*conll.Sentence{s}), c.options)
		parsed := kit.Sentence("doglar/N nibark/V ./PUNCT")
		p := m.NewParser()
		p.KeepTags = true
		if err := p.Parse(parsed); err != nil {
			t.Fatal(err)
		}
		for column, got := range map[string]string{"lemmas": parsed.Words[0].Lemma, "features": parsed.Words[0].Feats} {
			want := slices.Contains(c.gives, column)
			if (got != conll.None) != want || slices.Contains(m.Describe().Gives, column) != want {
				t.Errorf("%s: the model gives %q, and writes %s for %s", name, m.Describe().Gives, got, column)
			}
		}
	}
}
