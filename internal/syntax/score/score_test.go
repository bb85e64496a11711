package score

import (
	"testing"

	kit "treegraft/internal/testkit"
)

func TestPartialGoldCountsOnlyWhatItKnows(t *testing.T) {
	gold := kit.Sentence("I/PRON/2/nsubj won/_/0/root it/PRON/2/_ too/ADV/? --/X/2/dep stop/PUNCT/2/punct")
	system := kit.Sentence("I/NOUN/2/obj won/VERB/0/root it/PRON/2/obj too/ADV/2/advmod --/X/1/dep stop/PUNCT/1/punct")
	gold.Words[1].Lemma, system.Words[1].Lemma = "win", "won"
	system.Words[0].Feats = "Case=Nom"
	partial := Rules{Partial: true}
	want := Counts{Words: 3, Attached: 3, Heads: 3, Labeled: 2, Labels: 1, Both: 1, Tagged: 5, Tags: 4, Lemmatized: 1}
	if got := partial.Sentence(gold, system); got != want {
		t.Errorf("got %+v", got)
	}
	gold.Words[1].Feats = "Tense=Past"
	if got := partial.Sentence(gold, system).FeatAccuracy(); got != (Share{4, 6}) {
		t.Errorf("with features, got %+v", got)
	}
	want = Counts{
		Words: 5, Attached: 5, Heads: 3, Labeled: 5, Labels: 3, Both: 1,
		Tagged: 6, Tags: 4, Lemmatized: 6, Lemmas: 5, Featured: 6, Feats: 4,
	}
	if got := new(Rules).Sentence(gold, system); got != want {
		t.Errorf("counting all, got %+v", got)
	}
}

func TestOnlyUniversalFeaturesCount(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"Case=Nom|Number=Sing", "Number=Sing|Case=Nom"}: true,
		{"Case=Nom|Number[psor]=Sing", "Case=Nom"}:       true,
		{"Typo=Yes", "_"}:            true,
		{"Case=Nom", "Case=Acc,Nom"}: false,
		{"_", "Poss=Yes"}:            false,
	} {
		if SameFeats(pair[0], pair[1]) != want {
			t.Errorf("%q: want %v", pair, want)
		}
	}
}
