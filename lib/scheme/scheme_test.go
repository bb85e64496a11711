package scheme

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
)

const (
	phrase    = "sleep/VERB/0/root in/ADP/5/case the/DET/5/det old/ADJ/5/amod barn/NOUN/1/obl"
	verbs     = "it/PRON/4/nsubj has/AUX/4/aux been/AUX/4/aux:pass sold/VERB/0/root"
	clause    = "say/VERB/0/root that/SCONJ/4/mark we/PRON/4/nsubj won/VERB/1/ccomp"
	relClause = "cats/NOUN/0/root who/PRON/3/nsubj purr/VERB/1/acl"
	three     = "buy/VERB/0/root tea/NOUN/1/obj ,/PUNCT/4/punct jam/NOUN/2/conj and/CCONJ/6/cc ham/NOUN/2/conj"
	nested    = "tea/NOUN/0/root and/CCONJ/3/cc jam/NOUN/1/conj or/CCONJ/5/cc ham/NOUN/1/conj"
	inner     = "tea/NOUN/0/root or/CCONJ/3/cc jam/NOUN/1/conj and/CCONJ/5/cc ham/NOUN/3/conj"
	phrases   = "go/VERB/0/root to/ADP/3/case Rome/PROPN/1/obl and/CCONJ/6/cc into/ADP/6/case town/NOUN/3/conj"
	fragment  = "go/VERB/0/root to/ADP/4/case the/DET/? barn/NOUN/?"
)

func TestFromUDAndBack(t *testing.T) {
	ud := schemes["ud"]
	style := func(c Coordination) Scheme { return ud.With(Scheme{Coordination: c}) }
	for _, c := range []struct {
		to           Scheme
		source, want string
	}{
		{schemes["ptb"], phrase, "sleep<0 in<sleep the<barn old<barn barn<in"},
		{schemes["tiger"], phrase, "sleep<0 in<sleep the<in old<in barn<in"},
		{schemes["tut"], phrase, "sleep<0 in<sleep the<in old<barn barn<the"},
		{schemes["ptb"], verbs, "it<has has<0 been<has sold<been"},
		{schemes["tut"], verbs, "it<sold has<sold been<sold sold<0"},
		{schemes["ptb"], clause, "say<0 that<say we<won won<that"},
		{schemes["tiger"], clause, "say<0 that<won we<won won<say"},
		{schemes["alpino"], relClause, "cats<0 who<cats purr<who"},
		{schemes["ptb"], relClause, "cats<0 who<purr purr<cats"},
		{schemes["tiger"], three, "buy<0 tea<buy ,<tea jam<tea and<tea ham<tea"},
		{style(FirstHeaded), three, "buy<0 tea<buy ,<tea jam<, and<tea ham<and"},
		{style(ConjunctionHeaded), three, "buy<0 tea<and ,<and jam<and and<buy ham<and"},
		{style(PreviousHeaded), three, "buy<0 tea<buy ,<tea jam<, and<jam ham<and"},
		{style(PreviousSkippingCommas), three, "buy<0 tea<buy ,<tea jam<tea and<jam ham<and"},
		{schemes["alpino"], nested, "tea<or and<or jam<or or<0 ham<or"},
		{schemes["alpino"], inner, "tea<or or<0 jam<and and<or ham<and"},
		{schemes["ptb"], phrases, "go<0 to<go Rome<to and<to into<and town<into"},
		{schemes["tut"], fragment, "go<0 to<? the<? barn<to"},
	} {
		s := kit.Sentence(c.source)
		(&Converter{From: ud, To: c.to}).Convert(s)
		if kit.Arcs(s) != c.want {
			t.Errorf("to %v: got %s, want %s", c.to, kit.Arcs(s), c.want)
		}
		// The way back works whether or not the converter is told what it is given.
		for _, from := range []Scheme{c.to, {}} {
			back := s.Clone()
			(&Converter{From: from, To: ud}).Convert(back)
			if !bytes.Equal(back.Append(nil), kit.Sentence(c.source).Append(nil)) {
				t.Errorf("back from %v (%v):\n%s", c.to, from, back.Append(nil))
			}
		}
	}
}

func TestAnySchemeToAnyOtherAgreesWithGoingFromUD(t *testing.T) {
	for _, text := range []string{phrase, verbs, clause, relClause, three, phrases} {
		for fromName, from := range schemes {
			for toName, to := range schemes {
				got, want := kit.Sentence(text), kit.Sentence(text)
				(&Converter{From: schemes["ud"], To: from}).Convert(got)
				(&Converter{From: from, To: to}).Convert(got)
				(&Converter{From: schemes["ud"], To: to}).Convert(want)
				if kit.Arcs(got) != kit.Arcs(want) {
					t.Errorf("%s to %s: got %s, want %s", fromName, toName, kit.Arcs(got), kit.Arcs(want))
				}
			}
		}
	}
}

func TestNativeTagsAndLabels(t *testing.T) {
	for from, c := range map[string][2]string{
		"ptb": {"We/PRP/2/SBJ have/VBP/0/ROOT slept/VBN/2/VC in/IN/3/LOC " +
			"the/DT/6/NMOD barn/NN/4/PMOD and/CC/6/COORD shed/NN/7/CONJ",
			"We<slept have<slept slept<0 in<barn the<barn barn<slept and<shed shed<barn"},
		"tiger": {"Wir/PPER/2/SB haben/VAFIN/0/ROOT in/APPR/7/MO der/ART/3/NK " +
			"alten/ADJA/3/NK Hütte/NN/3/NK geschlafen/VVPP/2/OC",
			"Wir<geschlafen haben<geschlafen in<Hütte der<Hütte alten<Hütte Hütte<geschlafen geschlafen<0"},
		"alpino": {"Jan/N/2/cnj en/Conj/4/su Els/N/2/cnj slapen/V/0/ROOT op/Prep/4/mod zolder/N/5/obj1",
			"Jan<slapen en<Els Els<Jan slapen<0 op<zolder zolder<slapen"},
		"tut": {"dorme/VERB/0/TOP con/PREP/1/RMOD il/ART/2/ARG gatto/NOUN/3/ARG",
			"dorme<0 con<gatto il<gatto gatto<dorme"},
	} {
		s := kit.Sentence(c[0])
		(&Converter{From: schemes[from], To: schemes["ud"]}).Convert(s)
		if kit.Arcs(s) != c[1] {
			t.Errorf("from %s: got %s", from, kit.Arcs(s))
		}
		(&Converter{From: schemes["ud"], To: schemes[from]}).Convert(s)
		if kit.Arcs(s) != kit.Arcs(kit.Sentence(c[0])) {
			t.Errorf("back to %s: got %s", from, kit.Arcs(s))
		}
	}
}

func TestPunctuation(t *testing.T) {
	const text = "«/PUNCT/2/punct go/VERB/0/root ,/PUNCT/5/punct old/ADJ/5/amod friend/NOUN/2/vocative !/PUNCT/2/punct"
	s := kit.Sentence(text)
	for _, c := range []struct {
		where Punctuation
		want  string
	}{
		{ToPrevious, "«<0 go<0 ,<go old<friend friend<go !<friend"},
		{ToRoot, "«<0 go<0 ,<0 old<friend friend<go !<0"},
		{ToPhrase, kit.Arcs(kit.Sentence(text))},
	} {
		(&Converter{Punctuation: c.where}).Convert(s)
		if kit.Arcs(s) != c.want {
			t.Errorf("place %d: got %s", c.where, kit.Arcs(s))
		}
	}
}

func TestMergeFused(t *testing.T) {
	twice := kit.Sentence("casa/NOUN/0/TOP della/PREP/1/RMOD della/ART/2/ARG zia/NOUN/3/ARG")
	ranged := kit.Sentence("in/ADP/3/case dem/DET/3/det Haus/NOUN/0/root gibt/VERB/3/acl es/PRON/4/expl")
	ranged.Words[4].Deps = "4:expl"
	ranged.Extras = []conll.Extra{
		{Text: "1-2\tim\t_\t_\t_\t_\t_\t_\t_\t_"},
		{After: 3, Text: "4-5\tgibts\t_\t_\t_\t_\t_\t_\t_\t_"},
	}
	for s, want := range map[*conll.Sentence]string{
		twice:  "casa<0 della<casa zia<della",
		ranged: "im<Haus Haus<0 gibt<Haus es<gibt",
	} {
		(&Converter{MergeFused: true}).Convert(s)
		if kit.Arcs(s) != want {
			t.Errorf("got %s", kit.Arcs(s))
		}
	}
	text := string(ranged.Append(nil))
	if !strings.Contains(text, "_\n3-4\tgibts") || !strings.Contains(text, "\t3:expl\t") {
		t.Errorf("got\n%s", text)
	}
}

func TestNoConversionMakesACycleOrInventsAnArc(t *testing.T) {
	rng := kit.Rand(1)
	tags := strings.Fields("ADP DET AUX SCONJ PRON CCONJ PUNCT NOUN VERB")
	labels := strings.Fields("case det aux mark cc conj conj conj punct pobj nobj vc sub body acl nsubj fixed odd")
	unknown := func(s *conll.Sentence) int {
		return len(slices.DeleteFunc(s.Heads(nil), func(h int) bool { return h != conll.Unknown }))
	}
	random := func() Scheme {
		h := func() Headedness { return Headedness(rng.IntN(4)) }
		return Scheme{h(), h(), h(), h(), h(), Coordination(rng.IntN(7))}
	}
	for range 30000 {
		n := 1 + rng.IntN(10)
		s := new(conll.Sentence)
		for _, head := range kit.Forget(rng, kit.RandomTree(rng, n), 0.1)[1:] {
			w := conll.NewWord([]string{",", "w", "w"}[rng.IntN(3)])
			if w.CPOS = tags[rng.IntN(len(tags))]; head != conll.Unknown {
				w.Head, w.Label = head, labels[rng.IntN(len(labels))]
			}
			s.Words = append(s.Words, w)
		}
		before := s.Clone()
		c := Converter{From: random(), To: random(), Punctuation: Punctuation(rng.IntN(4))}
		c.MergeFused = rng.IntN(8) == 0
		c.Convert(s)
		inventsArc := !c.MergeFused && unknown(s) != unknown(before)
		breaksTree := c.Punctuation == 0 && kit.IsTree(before.Heads(nil)) && !kit.IsTree(s.Heads(nil))
		keepsFrag := slices.ContainsFunc(s.Words, func(w conll.Word) bool {
			return w.Head > 0 && w.Label == conll.Frag
		})
		if !kit.Acyclic(s.Heads(nil)) || inventsArc || breaksTree || keepsFrag {
			t.Fatalf("%v to %v made\n%s of\n%s", c.From, c.To, s.Append(nil), before.Append(nil))
		}
	}
}

// A profile, tag map or lexicon is refused, or can be used.
func FuzzDataFiles(f *testing.F) {
	for _, seed := range []string{
		"determiner.tags DET\ndeterminer.labels det\n", "# SYM\nA B C\n* X\n", "the\tder\t0.5\nin im\n",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		s := kit.Sentence(phrase)
		a, b, c := kit.Stream(text), kit.Stream(text), kit.Stream(text)
		defer func() { a.Close(); b.Close(); c.Close() }()
		if p, err := ReadProfile(a); err == nil {
			(&Converter{To: schemes["tut"], Profile: p}).Convert(s)
		}
		if m, err := ReadTagMap(b); err == nil {
			_ = m.Apply(s)
		}
		if l, err := ReadLexicon(c); err == nil {
			l.Translate(s)
		}
		all, err := kit.ReadAll(conll.NewReader(kit.Stream(string(s.Append(nil)))))
		if err != nil || len(all) != 1 || !kit.IsTree(all[0].Heads(nil)) {
			t.Fatalf("%v in\n%s", err, s.Append(nil))
		}
	})
}
