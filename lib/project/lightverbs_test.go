package project

import (
	"slices"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
)

// learnFrom gives a LightVerbs ten copies of each sentence.
func learnFrom(sentences ...string) (*LightVerbs, []string) {
	var l LightVerbs
	for range 10 {
		for _, text := range sentences {
			l.Add(kit.Sentence(text))
		}
	}
	return &l, l.Learn()
}

// An invented verb-final language: "start" is a noun that "do" makes a verb, and "has" is an auxiliary.
var verbFinal = []string{
	"we/PRON/3/nsubj work/NOUN/3/obj start/VERB/0/root do/AUX/?",
	"the/DET/2/det start/NOUN/3/nsubj ends/VERB/0/root",
	"we/PRON/3/nsubj bread/NOUN/3/obj eat/VERB/0/root has/AUX/3/aux",
	"we/PRON/3/nsubj bread/NOUN/3/obj eat/VERB/0/root",
}

func describe(s *conll.Sentence) string {
	var parts []string
	for i, arc := range strings.Fields(kit.Arcs(s)) {
		parts = append(parts, arc+"/"+s.Words[i].Tag())
	}
	return strings.Join(parts, " ")
}

func TestALightVerbTakesTheClause(t *testing.T) {
	l, found := learnFrom(verbFinal...)
	if !slices.Equal(found, []string{"do"}) {
		t.Fatalf("found %v", found)
	}
	for given, want := range map[string]string{
		verbFinal[0]: "we<do/PRON work<do/NOUN start<do/NOUN do<0/VERB",
		verbFinal[2]: "we<eat/PRON bread<eat/NOUN eat<0/VERB has<eat/AUX",
		// A rare light verb, past a negation.
		"start/VERB/0/root not/PART/1/advmod give/AUX/?": "start<give/NOUN not<give/PART give<0/VERB",
		// A light verb with no noun was wrongly linked to an auxiliary.
		"bread/NOUN/0/root do/AUX/1/cop": "bread<0/NOUN do<?/_",
	} {
		s := kit.Sentence(given)
		l.Mend(s)
		if got := describe(s); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestRareLightVerbsAreLeftAlone(t *testing.T) {
	l, found := learnFrom(append(slices.Repeat(verbFinal[2:], 4), verbFinal...)...)
	s := kit.Sentence(verbFinal[0])
	l.Mend(s)
	if found != nil || s.Words[2].Head != 0 {
		t.Errorf("found %v, and made %s", found, describe(s))
	}
}

// With "do" beside one verb in six the rule applies, and with one in nine it does not.
func TestLightVerbsMustBePervasive(t *testing.T) {
	plain := "we/PRON/3/nsubj bread/NOUN/3/obj eat/VERB/0/root"
	for copies, want := range map[int][]string{2: {"do"}, 5: nil} {
		if _, found := learnFrom(append(slices.Repeat([]string{plain}, copies), verbFinal...)...); !slices.Equal(found, want) {
			t.Errorf("with %d more verbs, found %v", copies, found)
		}
	}
}

// A negation stands beside verbs too, and is told from a light verb by its label.
func TestAModifierIsNoLightVerb(t *testing.T) {
	negated := "we/PRON/3/nsubj work/NOUN/3/obj start/VERB/0/root not/PART/3/advmod"
	if _, found := learnFrom(append([]string{negated}, verbFinal...)...); !slices.Equal(found, []string{"do"}) {
		t.Errorf("found %v", found)
	}
}

// "eat" is never a noun, so a "do" that happens to follow it is not its light verb.
func TestAVerbThatSeldomHasALightVerbKeepsItsClause(t *testing.T) {
	l, _ := learnFrom(verbFinal...)
	s := kit.Sentence("bread/NOUN/2/obj eat/VERB/0/root do/VERB/2/conj")
	l.Mend(s)
	if got, want := describe(s), "bread<eat/NOUN eat<0/VERB do<eat/VERB"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestLightVerbsStandOnTheSideAwayFromTheObject(t *testing.T) {
	_, found := learnFrom(
		"do/AUX/? start/VERB/0/root work/NOUN/2/obj",
		"ends/VERB/0/root start/NOUN/1/nsubj",
		"eat/VERB/0/root bread/NOUN/1/obj",
	)
	if !slices.Equal(found, []string{"do"}) {
		t.Errorf("found %v", found)
	}
}

func TestMendingMakesNoCycle(t *testing.T) {
	l, _ := learnFrom(verbFinal...)
	rng := kit.Rand(1)
	words := []string{"start/VERB", "do/AUX", "do/VERB", "not/PART", "eat/VERB", "bread/NOUN"}
	for range 2000 {
		n := 2 + rng.IntN(6)
		var text []string
		for range n {
			text = append(text, words[rng.IntN(len(words))])
		}
		s := kit.Sentence(strings.Join(text, " "))
		s.SetTree(kit.Forget(rng, kit.RandomTree(rng, n), 0.2), slices.Repeat([]string{"dep"}, n+1))
		before := describe(s)
		l.Mend(s)
		if !kit.Acyclic(s.Heads(nil)) {
			t.Fatalf("%s became %s", before, describe(s))
		}
	}
}
