package scheme

import (
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
)

// One small case for each rule that decides where a single word goes.
func TestEachRule(t *testing.T) {
	raise := Converter{From: schemes["ud"], To: schemes["ptb"]}
	lower := Converter{From: schemes["ptb"], To: schemes["ud"]}
	dutch := Converter{From: schemes["alpino"], To: schemes["ud"], Profile: BuiltInProfile("alpino")}
	relatives := Converter{To: Scheme{Relative: Head}}
	for _, c := range []struct {
		rule       string
		converter  Converter
		text, want string
	}{
		{"what lies beyond a raised word goes with it", raise,
			"just/ADV/3/advmod in/ADP/3/case time/NOUN/0/root", "just<in in<0 time<in"},
		{"a subject goes with the auxiliary from either side", raise,
			"has/AUX/3/aux it/PRON/3/nsubj gone/VERB/0/root", "has<0 it<has gone<has"},
		{"closing punctuation goes with a new root", raise,
			"has/AUX/2/aux gone/VERB/0/root ./PUNCT/2/punct", "has<0 gone<has .<has"},
		{"the last of the words that follow is the outermost", raise,
			"gesehen/VERB/0/root worden/AUX/1/aux ist/AUX/1/aux", "gesehen<worden worden<ist ist<0"},
		{"bare conjuncts share the preposition", raise,
			"to/ADP/2/case Rome/PROPN/0/root and/CCONJ/4/cc Bari/PROPN/2/conj", "to<0 Rome<to and<Rome Bari<and"},
		{"a conjunct with a subject does not share the auxiliary", raise,
			"has/AUX/2/aux gone/VERB/0/root we/PRON/4/nsubj stay/VERB/2/conj", "has<0 gone<has we<stay stay<has"},
		{"a decisive label needs no tag", raise, "to/PART/2/mark go/VERB/0/root", "to<0 go<to"},
		{"tags decide under an unknown label", raise, "in/ADP/2/odd time/NOUN/0/root", "in<0 time<in"},
		{"tags do not decide under an ordinary one", raise, "up/ADP/2/compound set/NOUN/0/root", "up<set set<0"},
		{"the parts of a content word stay together when the phrase is flat", Converter{To: schemes["tiger"]},
			"in/ADP/2/case to/NOUN/0/root day/X/2/goeswith", "in<0 to<in day<to"},
		{"a relative word must open its clause", relatives,
			"cats/NOUN/0/root seeing/VERB/1/acl us/PRON/2/obj", "cats<0 seeing<cats us<seeing"},
		{"the parts of a function word stay together", lower,
			"out/ADP/0/root of/ADP/1/fixed town/NOUN/1/pobj", "out<town of<out town<0"},
		{"coordinated function words stay together", lower,
			"in/ADP/0/root or/CCONJ/1/cc on/ADP/2/conj it/PRON/1/pobj", "in<it or<on on<in it<0"},
		{"a function word on the other side is a conjunct of the whole", lower,
			"in/ADP/0/root it/PRON/1/pobj or/CCONJ/1/cc out/ADP/3/conj", "in<it it<0 or<out out<it"},
		{"a conjunction that follows goes with the new conjunct",
			Converter{From: schemes["ud"], To: Scheme{Adposition: Head}},
			"here/ADV/0/root in/ADP/3/case town/NOUN/1/conj que/CCONJ/3/cc", "here<0 in<here town<in que<in"},
		{"the likelier content tag wins", lower,
			"in/ADP/0/root all/DET/1/odd ways/NOUN/1/odd", "in<ways all<ways ways<0"},
		{"a label outweighs a tag", lower,
			"in/ADP/0/root way/NOUN/1/odd short/ADJ/1/pobj", "in<short way<short short<0"},
		{"an Alpino verb over a verb is an auxiliary", dutch,
			"ze/Pron/2/su heeft/V/0/ROOT geslapen/V/2/vc", "ze<geslapen heeft<geslapen geslapen<0"},
		{"an Alpino verb over a clause is not", dutch,
			"hij/Pron/2/su zegt/V/0/ROOT dat/Conj/2/vc ze/Pron/5/su slaapt/V/3/body",
			"hij<zegt zegt<0 dat<slaapt ze<slaapt slaapt<zegt"},
		{"nor when the subordinator is already a dependent", dutch,
			"zegt/V/0/ROOT dat/Conj/3/cmp regent/V/1/vc", "zegt<0 dat<regent regent<zegt"},
		{"nor when the clause only has a subject", dutch,
			"zegt/V/0/ROOT ze/Pron/3/su slaapt/V/1/vc", "zegt<0 ze<slaapt slaapt<zegt"},
		{"the conjunction heads, not a later comma", Converter{To: Scheme{Coordination: ConjunctionHeaded}},
			"a/NOUN/0/root or/CCONJ/3/cc b/NOUN/1/conj ,/PUNCT/5/punct c/NOUN/1/conj", "a<or or<0 b<or ,<or c<or"},
		{"a comma that heads a conjunct stays", Converter{Punctuation: ToRoot},
			"a/NOUN/0/root ,/PUNCT/1/punct b/NOUN/2/conj", "a<0 ,<a b<,"},
		{"a comma closes the phrase before it", Converter{Punctuation: ToPhrase},
			"now/ADV/4/advmod ,/PUNCT/4/punct we/PRON/4/nsubj go/VERB/0/root", "now<go ,<now we<go go<0"},
	} {
		s := kit.Sentence(c.text)
		c.converter.Convert(s)
		if got := kit.Arcs(s); got != c.want {
			t.Errorf("%s: got %s", c.rule, got)
		}
	}
}

func TestPunctuationThatLeavesTheRootLosesItsLabel(t *testing.T) {
	s := kit.Sentence("go/VERB/0/root !/PUNCT/0/root")
	(&Converter{Punctuation: ToPrevious}).Convert(s)
	if w := s.Words[1]; w.Head != 1 || w.Label != "punct" {
		t.Errorf("got %+v", w)
	}
}

func TestAConjunctInAChainIsNotPlacedTwice(t *testing.T) {
	// The chain hangs c from b. Taken for b's own conjunct, it would move on to d, which really is one.
	s := kit.Sentence("a/NOUN/0/root b/NOUN/1/conj d/NOUN/2/conj c/NOUN/1/conj")
	(&Converter{From: schemes["ud"], To: Scheme{Coordination: PreviousHeaded}}).Convert(s)
	if got := kit.Arcs(s); got != "a<0 b<a d<b c<b" {
		t.Errorf("got %s", got)
	}
}

func TestFEATSDecideWhichWordIsRelative(t *testing.T) {
	for feats, want := range map[string]string{
		"Case=Nom|PronType=Rel": "cats<0 they<cats purr<they", "PronType=Prs": "cats<0 they<purr purr<cats",
	} {
		s := kit.Sentence("cats/NOUN/0/root they/PRON/3/nsubj purr/VERB/1/acl")
		s.Words[1].Feats = feats
		(&Converter{To: Scheme{Relative: Head}}).Convert(s)
		if kit.Arcs(s) != want {
			t.Errorf("%s: got %s", feats, kit.Arcs(s))
		}
	}
}

func TestOneProfileServesAWholeTreebank(t *testing.T) {
	guess := func(texts ...string) *Profile {
		var g ProfileGuess
		for _, text := range texts {
			g.Add(kit.Sentence(text))
		}
		return g.Profile()
	}
	const penn = "in/IN/0/ROOT barns/NNS/1/PMOD "
	ud := BuiltInProfile("ud")
	if guess(phrase) != ud || guess(penn) != BuiltInProfile("penn") || guess("Hello/INTJ/0/root !/PUNCT/1/odd") != ud {
		t.Error("one sentence should be enough to start with")
	}
	if guess(phrase, penn) != ud {
		t.Error("one odd sentence has changed the guess")
	}
	if guess(strings.Repeat(phrase+" ", 100), strings.Repeat(penn, 1000)) != ud {
		t.Error("a settled guess has changed")
	}
	// N, V and mod happen to be Alpino's too.
	if guess(strings.Repeat("a/N/0/subj b/V/0/mod c/SP/0/x d/A/0/x e/XP/0/pnct ", 5)) != nil {
		t.Error("another tag set was given a profile")
	}
}

func TestTagMap(t *testing.T) {
	m := TagMap{"NN": "NOUN", "N": "X"}
	s := kit.Sentence("a/N b/N c/NOUN d")
	s.Words[0].POS, s.Words[1].POS = "NN", "_"
	if err := m.Apply(s); err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{"NOUN NN", "X N", "NOUN NOUN", "_ _"} {
		if got := s.Words[i].CPOS + " " + s.Words[i].POS; got != want {
			t.Errorf("word %d has %s, want %s", i+1, got, want)
		}
	}
	if m.Apply(kit.Sentence("a/VB")) == nil {
		t.Error("an unlisted tag passed")
	}
	m["*"] = "X"
	if err := m.Apply(kit.Sentence("a/VB")); err != nil {
		t.Error(err)
	}
}

func TestTranslationTakesTheLikeliestWordAndKeepsACapital(t *testing.T) {
	l, err := ReadLexicon(kit.Stream("the\tdas\t0.2\nthe\tdie\t0.4\nthe\tder\t0.4\n"))
	if err != nil {
		t.Fatal(err)
	}
	s := kit.Sentence("The cat the")
	l.Translate(s)
	if got := string(s.AppendText(nil)); got != "Die cat die\n" {
		t.Errorf("got %q", got)
	}
}

func TestDropSubtypes(t *testing.T) {
	s := kit.Sentence("a/X/2/nmod:poss:x b/X/0/root c/X/2/:")
	DropSubtypes(s)
	if got := strings.Join(s.Labels(nil)[1:], " "); got != "nmod root :" {
		t.Errorf("got %s", got)
	}
}
