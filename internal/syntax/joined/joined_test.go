package joined

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"treegraft/internal/testkit"
	"treegraft/lib/conll"
)

// stems are 36 made-up nouns, longer than any affix. Each letter stands at each place equally often, so none tells a role.
func stems() (all []string) {
	for _, first := range "bdgptv" {
		for _, last := range "fhjqwx" {
			all = append(all, fmt.Sprintf("%cooooooo%c", first, last))
		}
	}
	return all
}

// learn counts each sentence once for each stem, which takes the place of every #.
func learn(sentences ...string) *Postpositions {
	var c Census
	for _, stem := range stems() {
		for _, s := range sentences {
			c.Add(testkit.Sentence(strings.ReplaceAll(s, "#", stem)))
		}
	}
	return c.Learn()
}

const joinedSentence = "#/NOUN/4/nsubj #kar/NOUN/4/obl #mis/NOUN/4/obl sees/VERB/0/root"

func TestFindsTheEndingsAndNoPartOfThem(t *testing.T) {
	found := learn(joinedSentence).List()
	if !slices.Contains(found, "kar") || !slices.Contains(found, "mis") || slices.Contains(found, "ar") {
		t.Errorf("found %q", found)
	}
}

func TestLeavesOtherKindsOfLanguage(t *testing.T) {
	for name, sentences := range map[string][]string{
		"nothing":                nil,
		"no labels":              {"#/NOUN #kar/NOUN #mis/NOUN"},
		"separate adpositions":   {joinedSentence, "#kar/NOUN/3/obl on/ADP/1/case sees/VERB/0/root"},
		"joined at the front":    {"#/NOUN/4/nsubj kar#/NOUN/4/obl mis#/NOUN/4/obl sees/VERB/0/root"},
		"endings without a role": {"#kar/NOUN/4/nsubj #mis/NOUN/4/obj #/NOUN/4/nsubj sees/VERB/0/root", joinedSentence},
	} {
		if p := learn(sentences...); p != nil {
			t.Errorf("%s: found %q", name, p.List())
		}
	}
}

func TestLeavesAnEndingThatIsAWordOrHasFewStems(t *testing.T) {
	found := learn(joinedSentence, "mis/ADV/2/advmod sees/VERB/0/root booooooofzu/NOUN/2/obl").List()
	if !slices.Contains(found, "kar") || slices.Contains(found, "mis") || slices.Contains(found, "zu") {
		t.Errorf("found %q", found)
	}
}

func TestACommonFormVotesOnce(t *testing.T) {
	if got := (use{all: 9, labelled: 7, marked: 4}).once(); got != (use{all: 9, labelled: 1, marked: 1}) {
		t.Errorf("got %+v", got)
	}
}

func TestCutsOnlyBetweenWholeLetters(t *testing.T) {
	for form, want := range map[string]string{
		"घराच्या":      "च्या", // not before a vowel sign, nor after the virama
		"abe\u0301d":   "e\u0301d d",
		"ab-cd":        "d",
		"ab":           "",
		"abcdefghijkl": "fghijkl ghijkl hijkl ijkl jkl kl l",
	} {
		var affixes []string
		for cut := range behind.cuts(form) {
			affixes = append(affixes, cut.affix)
		}
		if got := strings.Join(affixes, " "); got != want {
			t.Errorf("%q gave %q, want %q", form, got, want)
		}
	}
}

func TestSplitKeepsTheTreeAndTheText(t *testing.T) {
	const given = `# text = Bofkar bofkar dohmis gojkar.
1 Bofkar bof NOUN _ Case=X 2 obl _ _
2 bofkar _ VERB _ _ 0 root _ _
2.1 gap _ _ _ _ _ _ _ _
3-4 dohmis _ _ _ _ _ _ _ _
3 dohmis _ NOUN _ _ 5 nmod _ _
4 s _ PART _ _ 3 dep _ _
5 gojkar _ NOUN _ _ _ _ _ SpaceAfter=No
6 . _ PUNCT _ _ 2 punct _ _

`
	const want = `# text = Bofkar bofkar dohmis gojkar.
1-2 Bofkar _ _ _ _ _ _ _ _
1 Bof bof NOUN _ Case=X 3 obl _ _
2 kar _ ADP _ _ 1 case _ _
3 bofkar _ VERB _ _ 0 root _ _
3.1 gap _ _ _ _ _ _ _ _
4-5 dohmis _ _ _ _ _ _ _ _
4 dohmis _ NOUN _ _ 6 nmod _ _
5 s _ PART _ _ 4 dep _ _
6-7 gojkar _ _ _ _ _ _ _ SpaceAfter=No
6 goj _ NOUN _ _ _ _ _ _
7 kar _ ADP _ _ 6 case _ _
8 . _ PUNCT _ _ 3 punct _ _

`
	withTabs := func(text string) string {
		comment, words, _ := strings.Cut(text, "\n")
		return comment + "\n" + strings.ReplaceAll(words, " ", "\t")
	}
	sentences, err := testkit.ReadAll(conll.NewReader(testkit.Stream(withTabs(given))))
	if err != nil {
		t.Fatal(err)
	}
	learn(joinedSentence).Split(sentences[0])
	if got := string(sentences[0].Append(nil)); got != withTabs(want) {
		t.Errorf("got\n%s", got)
	}
}
