package tagger

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"treegraft/internal/base/spelling"
	kit "treegraft/internal/testkit"
)

func withList(t *testing.T, c *Corpus, list string) *Corpus {
	t.Helper()
	warnings, err := c.ReadWords(kit.Stream(list))
	// These lists are meant to overrule the data.
	warnings = slices.DeleteFunc(warnings, func(w error) bool { return strings.Contains(w.Error(), "overrules") })
	if err != nil || len(warnings) > 0 {
		t.Fatal(warnings, err)
	}
	return c
}

func TestAWordListOverridesTheData(t *testing.T) {
	sentences := map[string]int{"ne/NOUN go/VERB": 20, "tea/NOUN 1/NUM": 20, "we/PRON ja/ADV": 9, "tea/NOUN ja/X": 9}
	wantTags(t, train(t, corpusOf(sentences), Options{}), "ne go", "NOUN VERB")

	m := train(t, withList(t, corpusOf(sentences), "NE\tADP\nach\tINTJ\n2\tADJ\nja\tADV PRON\n"), Options{})
	wantTags(t, m, "ne go", "ADP VERB")
	wantTags(t, m, "Ach", "INTJ") // which training never saw
	wantTags(t, m, "tea 1", "NOUN NUM")
	wantTags(t, m, "tea 2", "NOUN ADJ")
	wantTags(t, m, "we ja", "PRON ADV")
	s := kit.Sentence("tea ja")
	m.NewTagger().Tag(s)
	if tag := s.Words[1].CPOS; tag != "ADV" && tag != "PRON" {
		t.Errorf("ja is tagged %s", tag)
	}
}

func TestAWordListAlsoTeachesAboutOtherWords(t *testing.T) {
	sentences := map[string]int{"tea/NOUN go/VERB": 10, "tea/NOUN aka/NOUN": 1, "tea/NOUN oka/NOUN": 1}
	wantTags(t, train(t, corpusOf(sentences), Options{}), "tea uka", "NOUN NOUN")
	c := withList(t, corpusOf(sentences), "aka\tADP\noka\tADP\n")
	wantTags(t, train(t, c, Options{}), "tea uka", "NOUN ADP")
}

func TestAListOfOtherWordsGetsAWarning(t *testing.T) {
	warnings, err := corpusOf(map[string]int{"tea/NOUN": 1}).ReadWords(kit.Stream("chai\tNOUN\n"))
	if err != nil || !strings.Contains(fmt.Sprint(warnings), "in: no listed word") {
		t.Error(warnings, err)
	}
}

func TestAWordListCorrectsTheTagsThatAWordIsKnownBy(t *testing.T) {
	c := corpusOf(map[string]int{"ne/NOUN ja/NOUN ja/ADV": 3, "in/ADP so/ADV": 3})
	m := train(t, withList(t, c, "ne\tADP\nja\tADV PART\n"), Options{})
	seen := func(form string) uint32 {
		return m.seen[tokens(nil, kit.Sentence(form), spelling.Present)[edge][wordAtom]]
	}
	if seen("ne") != seen("in") || seen("ja") != seen("so") {
		t.Error("a listed word is still known by a forbidden tag")
	}
}

// The word "zu" is mostly untagged. Its few tags show that it is a particle before a verb.
func TestUntaggedUsesDoNotCrowdOutAListedTag(t *testing.T) {
	c := corpusOf(map[string]int{
		"zu/ADP tea/NOUN": 100, "zu/ADP milk/NOUN": 100, "zu/ADP rice/NOUN": 100,
		"zu/PART go/VERB": 10, "zu/PART eat/VERB": 10, "zu/PART sing/VERB": 10,
		"zu run/VERB": 3000,
	})
	m := train(t, withList(t, c, "zu\tADP PART\n"), Options{})
	wantTags(t, m, "zu tea", "ADP NOUN")
	wantTags(t, m, "zu run", "PART VERB")
}

func TestKeepListedKeepsOnlyWhatTheListAllows(t *testing.T) {
	c := corpusOf(map[string]int{"zu/ADP tea/NOUN go/VERB": 10})
	tagger := train(t, withList(t, c, "zu\tADP PART\n"), Options{}).NewTagger()
	for _, c := range []struct {
		keep        bool
		given, want string
	}{
		{true, "zu/PART tea/VERB", "PART NOUN"},
		{true, "zu/VERB tea", "ADP NOUN"},
		{false, "zu/PART tea/VERB", "ADP NOUN"},
	} {
		s := kit.Sentence(c.given)
		tagger.KeepListed = c.keep
		tagger.Tag(s)
		if got := s.Words[0].CPOS + " " + s.Words[1].CPOS; got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestOnlyANewModelTakesEveryApostropheForOne(t *testing.T) {
	for rules, want := range map[spelling.Rules]bool{spelling.Present: true, spelling.Version2: false} {
		plain, saltillo := tokens(nil, kit.Sentence("k'o"), rules), tokens(nil, kit.Sentence("kꞌo"), rules)
		if (plain[edge] == saltillo[edge]) != want || (listKey("K'o", rules) == listKey("kꞌo", rules)) != want {
			t.Errorf("by rules %d, their being one word is %v", rules, !want)
		}
	}
}
