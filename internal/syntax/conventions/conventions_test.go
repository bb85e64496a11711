package conventions

import (
	"slices"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
)

func times(n int, sentence string) []string { return slices.Repeat([]string{sentence}, n) }

func censusOf(corrected, guessed []string) *Census {
	census := new(Census)
	for _, s := range corrected {
		census.AddCorrected(kit.Sentence(s))
	}
	for _, s := range guessed {
		census.AddGuessed(kit.Sentence(s))
	}
	return census
}

func TestWhatIsForgotten(t *testing.T) {
	const guessed = "go/VERB/0/root With/ADP/3/case him/PRON/1/obl"
	for name, c := range map[string]struct{ corrected, want string }{
		"agree":                 {guessed, guessed},
		"differ in a subtype":   {"with/ADP/2/case:loc him/PRON/?", guessed},
		"leave all unknown":     {"with/_/? him/_/?", guessed},
		"leave a label unknown": {"with/ADP/2/_ him/_/?", guessed},
		"have another tag":      {"with/NOUN/?", "go/VERB/0/root With/_/3/case him/PRON/1/obl"},
		"have another label":    {"with/_/2/mark him/_/?", "go/VERB/0/root With/ADP/? him/PRON/1/obl"},
		"label the tag otherwise": {
			"you/PRON/2/nsubj run/_/?", "go/VERB/0/root With/ADP/3/case him/PRON/?"},
		"turn a content word round": {
			"him/_/2/obl run/_/?", "go/VERB/0/root With/ADP/3/case him/PRON/?"},
		"turn a function word round": {
			"run/_/? with/_/1/case", "go/VERB/0/root With/ADP/? him/PRON/?"},
		"give the root a head": {
			"run/_/? go/_/1/_", "go/VERB/? With/ADP/3/case him/PRON/1/obl"},
	} {
		s := kit.Sentence(guessed)
		censusOf([]string{c.corrected}, times(fewestUses, guessed)).Judge().Forget(s)
		if got, want := string(s.Append(nil)), string(kit.Sentence(c.want).Append(nil)); got != want {
			t.Errorf("where the corrections %s, got\n%swant\n%s", name, got, want)
		}
	}
}

func TestAHabitIsContradictedOnlyWithEnoughEvidence(t *testing.T) {
	const noun, adposition = "with/NOUN/?", "with/ADP/?"
	oneInTen := slices.Concat(times(90, noun), times(10, adposition))
	for name, c := range map[string]struct {
		corrected, guessed []string
		contradicted       bool
	}{
		// 0.9 to the 11th is 0.31, and to the 12th 0.28.
		"eleven corrections lack it": {times(11, noun), oneInTen, false},
		"twelve corrections lack it": {times(12, noun), oneInTen, true},
		"one of many has it":         {append(times(99, noun), adposition), oneInTen, false},
		"the word has 29 uses":       {times(12, noun), times(29, adposition), false},
		"the word has 30 uses":       {times(12, noun), times(30, adposition), true},
	} {
		found := censusOf(c.corrected, c.guessed).Judge().List()
		if slices.Equal(found, []string{"with/ADP"}) != c.contradicted {
			t.Errorf("%s: got %q", name, found)
		}
	}
}

func TestARootWithAFunctionWordsLabelHasNoHeadToDetach(t *testing.T) {
	const guessed = "with/_/0/case"
	s := kit.Sentence(guessed)
	censusOf([]string{"with/_/2/case him/_/?"}, times(fewestUses, guessed)).Judge().Forget(s)
	if s.Words[0].Head != conll.Unknown {
		t.Errorf("got %s", kit.Arcs(s))
	}
}

func TestTheCommonestHabitIsListedFirst(t *testing.T) {
	guessed := slices.Concat(times(30, "a/DET/?"), times(40, "to/ADP/?"))
	got := censusOf([]string{"a/X/? to/X/?"}, guessed).Judge().List()
	if want := []string{"to/ADP", "a/DET"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTreesAreComparableOnlyIfTheyShareAWordOrTag(t *testing.T) {
	corrected := []string{"go/VERB/0/root"}
	for guessed, want := range map[string]bool{
		"go/NOUN/?":        true,
		"run/VERB/0/root":  true,
		"tree/NOUN/0/root": false,
	} {
		if got := censusOf(corrected, []string{guessed}).Comparable(); got != want {
			t.Errorf("%s: got %v", guessed, got)
		}
	}
}
