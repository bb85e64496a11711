package morphology

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"treegraft/internal/model"
	"treegraft/internal/nn/network"
	kit "treegraft/internal/testkit"
)

func mustWord(form string) word {
	w, _ := newWord(form)
	return w
}

func TestAnEditCarriesOverToNewWords(t *testing.T) {
	for _, c := range []struct{ form, lemma, other, want string }{
		{"walked", "walk", "jumped", "jump"},
		{"gemacht", "machen", "gesagt", "sagen"},
		{"Gemacht", "machen", "GESAGT", "sagen"},
		{"Häusern", "Häuser", "McLeodn", "McLeod"},
		{"paris", "Paris", "ǆakarta", "ǅakarta"},
		{"кітаптар", "кітап", "аттар", "ат"},
		{"लड़कों", "लड़का", "घोड़ों", "घोड़ा"},
		{"見た", "見る", "食べた", "食べる"},
		{"kʼinwar", "war", "k'inbʼe", "bʼe"},
		{"cafés", "café", "the\u0301s", "thé"},
		{"walked", "walk", "ed", ""},
		{"gemacht", "machen", "sagt", ""},
		{"are", "be", "are", "be"},
		{"are", "be", "area", ""},
	} {
		e, _ := editBetween(c.form, c.lemma)
		casing, _ := e.casingTo(mustWord(c.form), mustWord(c.lemma))
		got := ""
		if e.fits(mustWord(c.other)) {
			got = e.apply(mustWord(c.other), casing)
		}
		if got != c.want {
			t.Errorf("the rule from %s to %s makes %q of %s, not %q", c.form, c.lemma, got, c.other, c.want)
		}
	}
}

func TestTheRightRulesAreRivalsAndMakeTheLemma(t *testing.T) {
	text := rapid.StringOfN(rapid.RuneFrom([]rune("abcABЖж見-")), 1, 7, -1)
	rapid.Check(t, func(t *rapid.T) {
		form, lemma := text.Draw(t, "form"), text.Draw(t, "lemma")
		x := &Example{Analysis: Analysis{Form: form, Lemma: lemma}, Count: 1}
		var m Model
		m.Take([]*Example{x}, 1)
		rivals := m.Rivals(form)
		if !slices.Contains(rivals[editChoice], x.Rules[editChoice]) {
			t.Fatalf("the edit %d is not among %v", x.Rules[editChoice], rivals)
		}
		e, row := m.rules.edit(x.Rules[editChoice]), x.Rules[casingChoice]
		if got := e.apply(mustWord(form), lowerCase); got != strings.ToLower(lemma) {
			t.Fatalf("the edit makes %s", got)
		}
		if row != network.Unknown && (!slices.Contains(rivals[casingChoice], row) || e.apply(mustWord(form), casing(row)) != lemma) {
			t.Fatalf("the casing %d is wrong, or not among %v", row, rivals)
		}
	})
}

// examplesOf reads words written "form/tag/lemma/feats", where a tag is a digit or "_".
func examplesOf(text string) *Examples {
	s := kit.Sentence(strings.Repeat("x ", len(strings.Fields(text))))
	words := make(network.Sentence, len(s.Words))
	for i, field := range strings.Fields(text) {
		parts := strings.Split(field, "/")
		s.Words[i].Form, s.Words[i].Lemma, s.Words[i].Feats = parts[0], parts[2], parts[3]
		words[i].Tag = int16(strings.Index("012", parts[1]))
	}
	e := new(Examples)
	e.Add(s, words)
	return e
}

func TestAnUnderscoreMeansNoFeaturesOnlyWhereSomeoneHasLooked(t *testing.T) {
	for text, want := range map[string]int{
		"a/0/a/_ b/0/b/_":             0,
		"a/0/a/_ b/0/b/Case=Nom":      2,
		"a/0/_/_ b/0/_/Case=Nom":      2,
		"a/0/_/_ b/0/b/Case=Nom":      1,
		"a/_/_/_ b/0/_/Case=Nom":      1,
		"a/_/_/Poss=Yes b/0/b/Case=N": 2,
	} {
		if got := examplesOf(text).Features; got != want {
			t.Errorf("%s: the features of %d words are known, not %d", text, got, want)
		}
	}
}

// taught learns from each text in turn, and goes through a file.
func taught(t *testing.T, texts ...string) *Model {
	const tags = 3
	var m, loaded Model
	for _, text := range texts {
		m = m.Clone()
		m.Take(examplesOf(text).List, tags)
	}
	var file bytes.Buffer
	if err := model.Write(&file, "test", func(e *model.Encoder) {
		m.Encode(e, tags)
		e.Bytes(make([]byte, 4096)) // stands for the weights
	}); err != nil {
		t.Fatal(err)
	}
	if err := model.Read(&file, "test", func(d *model.Decoder) { loaded.Decode(d, tags); d.Bytes() }); err != nil {
		t.Fatal(err)
	}
	return &loaded
}

// liking scores the given values, and the given edit and casing, far above all others.
func liking(m *Model, values map[string]float32, e edit, c casing) Scores {
	s := Scores{Values: slices.Repeat([]float32{-1}, len(m.features.values))}
	for value, score := range values {
		s.Values[m.features.numbers[value]] = score
	}
	s.Rule = func(row int32) float32 {
		if row == int32(c) || row >= int32(casings) && m.rules.edit(row) == e {
			return 100
		}
		return 0
	}
	return s
}

func TestTheListComesBeforeTheRules(t *testing.T) {
	m := taught(t, "saw/0/old/_ dogs/1/dog/_", "saw/0/see/_ lies/0/lie/_ lies/0/lies/_ “/2/“/_ iphone/1/iPhone/_")
	cutS := edit{cutBack: "s"}
	for _, c := range []struct {
		form   string
		tag    int16
		edit   edit
		casing casing
		want   string
	}{
		{"cats", 1, cutS, lowerCase, "cat"},
		{"dogs", 1, edit{}, upperCase, "dog"},
		{"saw", 0, edit{}, lowerCase, "see"},
		{"saw", 1, edit{}, lowerCase, "saw"},
		{"Dogs", 1, edit{}, asWritten, "Dog"},
		{"lies", 0, cutS, lowerCase, "lie"},
		{"lies", 0, edit{}, lowerCase, "lies"},
		{"”", 2, edit{}, lowerCase, "”"},
		{"iphone", 1, edit{}, lowerCase, "iPhone"},
		{"caf\xe9s", 1, cutS, lowerCase, "caf\xe9s"},
	} {
		lemma, feats := m.NewGuesser().Guess(c.form, c.tag, liking(m, nil, c.edit, c.casing))
		if lemma != c.want || feats != "_" {
			t.Errorf("%+v: got %s and %s", c, lemma, feats)
		}
	}
}

func TestANewFormLeansToAKnownLemmaOfItsTag(t *testing.T) {
	m := taught(t, "walking/0/walk/_ baking/0/bake/_ secures/0/secure/_")
	scores := func(behind float32) Scores {
		odds := map[edit]float32{{cutBack: "ing"}: 50, {cutBack: "ing", addBack: "e"}: 50 - behind}
		return Scores{Rule: func(row int32) float32 {
			if row < int32(casings) {
				return 0
			}
			return odds[m.rules.edit(row)]
		}}
	}
	for _, c := range []struct {
		form   string
		tag    int16
		behind float32
		want   string
	}{
		{"Securing", 0, 1, "secure"}, {"securing", 0, 20, "secur"}, {"securing", 1, 1, "secur"}, {"talking", 0, 1, "talk"},
	} {
		if lemma, _ := m.NewGuesser().Guess(c.form, c.tag, scores(c.behind)); lemma != c.want {
			t.Errorf("%+v: got %s", c, lemma)
		}
	}
}

func TestFeaturesAreChosenOneByOne(t *testing.T) {
	m := taught(t, "a/0/_/Case=Nom|Number=Sing b/0/_/Case=Acc|NumType=Card c/1/_/Mood=Ind", "d/0/_/Abbr=Yes e/_/_/Typo=Yes")
	for _, c := range []struct {
		form   string
		tag    int16
		scores map[string]float32
		want   string
	}{
		{"new", 0, nil, "_"},
		{"new", 0, map[string]float32{"Case=Nom": 1, "Case=Acc": 2, "Number=Sing": 1}, "Case=Acc|Number=Sing"},
		{"new", 0, map[string]float32{"NumType=Card": 1, "Number=Sing": 1, "Abbr=Yes": 1}, "Abbr=Yes|Number=Sing|NumType=Card"},
		{"new", 1, map[string]float32{"Case=Nom": 9, "Mood=Ind": 1, "Typo=Yes": 1}, "Mood=Ind|Typo=Yes"},
		{"A", 0, nil, "Case=Nom|Number=Sing"},
		{"a", 1, nil, "_"},
		{"a", 0, map[string]float32{"Case=Acc": 20}, "Case=Acc"},
	} {
		lemma, feats := m.NewGuesser().Guess(c.form, c.tag, liking(m, c.scores, edit{}, lowerCase))
		if feats != c.want || lemma != "_" {
			t.Errorf("%+v: got %s and %s", c, lemma, feats)
		}
	}
	values, probabilities := m.Feature("Case", make([]float32, len(m.features.values)))
	if !slices.Equal(values, []string{"", "Nom", "Acc"}) || probabilities[1] != float32(1)/3 {
		t.Errorf("got %q and %v", values, probabilities)
	}
}
