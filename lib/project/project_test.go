package project

import (
	"slices"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/align"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

func run(t *testing.T, p Projector, source, target, links string) (*conll.Sentence, Rejection) {
	t.Helper()
	var pair align.Pair
	if err := align.NewReader([]*stream.Reader{kit.Stream(links)}, nil).Read(&pair); err != nil {
		t.Fatal(err)
	}
	s := kit.Sentence(target)
	return s, p.Project(kit.Sentence(source), s, &pair)
}

func TestMethods(t *testing.T) {
	// The shape of the thesis's figure 3.9: the verb has only weak links, one of them wrong.
	const (
		hungry   = "We/PRON/2/subj are/VERB/0/root really/ADV/4/mod hungry/ADJ/2/pred"
		hunger   = "Wir/PRON haben/VERB wirklich/ADV Hunger/NOUN"
		weakly   = "0-0 0-1 2-2 3-3\t0-0 1-1 2-2 3-3"
		dogs     = "dogs/NOUN/2/subj bark/VERB/0/root ./PUNCT/2/punct"
		hunde    = "Hunde/NOUN bellen/AUX !/PUNCT"
		ofCourse = "prices/N/4/subj of/P/1/mod oil/N/2/obj fall/V/0/root naturally/A/4/mod"
	)
	for _, c := range []struct {
		p                           Projector
		source, target, links, want string
		rejection                   Rejection
	}{
		{Projector{}, hungry, hunger, weakly, "Wir<? haben<? wirklich<Hunger Hunger<?", Accepted},
		{Projector{Method: Strict}, hungry, hunger, weakly, "Wir<? haben<? wirklich<Hunger Hunger<?", Incomplete},
		{Projector{Method: Fallback}, hungry, hunger, weakly, "Wir<haben haben<0 wirklich<Hunger Hunger<haben", Accepted},
		{Projector{MatchTags: true}, hungry, hunger, "0-0 1-1 2-2 3-3", "Wir<haben haben<0 wirklich<? Hunger<?", Accepted},
		{Projector{MinDensity: 0.8}, hungry, hunger, weakly, "Wir<? haben<? wirklich<? Hunger<?", Sparse},
		{Projector{MinDensity: 0.75}, hungry, hunger, weakly, "Wir<? haben<? wirklich<Hunger Hunger<?", Accepted},
		{Projector{Method: Strict, MatchTags: true}, dogs, hunde, "0-0 1-1 2-2", "Hunde<bellen bellen<0 !<bellen", Accepted},
		{Projector{Method: Strict, PunctToRoot: true}, dogs, hunde, "0-0 1-1", "Hunde<bellen bellen<0 !<0", Accepted},
		{Projector{}, dogs, hunde, "0-0 1-1 0-2", "Hunde<? bellen<0 !<?", Accepted},
		// A word with no counterpart does not take another's only one.
		{Projector{Method: Combined}, "a/N/2/x b/V/0/root c/A/4/y d/N/2/z", "A B D", "0-0 1-1 3-2\t0-0 1-1 2-0 3-2", "A<B B<0 D<B", Accepted},
		// Mareček's figure 7: a source word with three counterparts, and one with none.
		{Projector{Method: Combined}, ofCourse, "Preise Öls fallen ohne jede Frage", "0-0 2-1 3-2 4-3 4-4 4-5\t0-0 2-1 3-2 4-5",
			"Preise<fallen Öls<Preise fallen<0 ohne<Frage jede<Frage Frage<fallen", Accepted},
		// The last loop of his figure 5: "of" takes "des" from "oil".
		{Projector{Method: Combined}, ofCourse, "Preise des Öls fallen", "0-0 2-1 2-2 3-3\t0-0 1-1 2-2 3-3", "Preise<fallen des<Preise Öls<des fallen<0", Accepted},
		// Tiedemann's figure 1: an unaligned source word, many to one, and one to many.
		{Projector{Method: Direct}, "a/A/2/x b/B/0/r c/C/2/y", "p q junk", "0-0 2-1", "DUMMY<0 p<DUMMY q<DUMMY", Accepted},
		{Projector{Method: Direct}, "a/A/2/x b/B/3/y c/C/0/r", "pq r", "0-0 1-0 2-1", "DUMMY<pq pq<r r<0", Accepted},
		{Projector{Method: Direct}, "a/A/2/x b/B/0/r", "p q r", "0-0 0-1 1-2", "p<DUMMY q<DUMMY DUMMY<r r<0", Accepted},
		{Projector{Method: Direct, RemoveDummies: true}, "a/A/2/x b/B/0/r", "p q r junk", "0-0 0-1 1-2\t0-1 1-2", "p<q q<r r<0 junk<?", Accepted},
		// His figure 3: a DUMMY with one dependent collapses.
		{Projector{Method: Direct}, ofCourse, "Preise Öls fallen klar", "0-0 2-1 3-2 4-3", "Preise<fallen Öls<Preise fallen<0 klar<fallen", Accepted},
		// His figure 2: many to many.
		{Projector{Method: Direct, RemoveDummies: true}, "a/A/2/x b/B/0/r c/C/2/y d/D/2/z", "p q r", "0-0 0-1 1-1 2-1 3-2", "p<q q<0 r<q", Accepted},
	} {
		if s, rejection := run(t, c.p, c.source, c.target, c.links); kit.Arcs(s) != c.want || rejection != c.rejection {
			t.Errorf("method %d, %q: got %s (%s), want %s", c.p.Method, c.links, kit.Arcs(s), rejection, c.want)
		}
	}
}

func TestLabelsAndTags(t *testing.T) {
	for _, c := range []struct {
		p    Projector
		want string
	}{
		{Projector{ProjectTags: true}, "_/FRAG A/x B/r"},
		{Projector{Method: Direct}, "dummy/dummy dummy/dummy A/x B/r"},
		{Projector{Method: Direct, RemoveDummies: true}, "_/dep A/x B/r"},
	} {
		s, _ := run(t, c.p, "a/A/2/x b/B/0/r", "p q r", "0-0 0-1 1-2\t0-1 1-2")
		var got []string
		for _, w := range s.Words {
			got = append(got, w.Tag()+"/"+w.Label)
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("method %d: got %v", c.p.Method, got)
		}
	}
}

func TestAWordTakesNoTagFromPunctuation(t *testing.T) {
	const source = `,/PUNCT/3/punct "/PUNCT/3/punct 5/NUM/0/root %/SYM/3/dep -RRB-/PUNCT/3/punct`
	s, _ := run(t, Projector{ProjectTags: true}, source, "году &quot; 5 процентов -RRB-", "0-0 1-1 2-2 3-3 4-4")
	var tags []string
	for _, w := range s.Words {
		tags = append(tags, w.Tag())
	}
	if got := strings.Join(tags, " "); got != "_ PUNCT NUM SYM PUNCT" {
		t.Error(got)
	}
}

func TestMatchLabels(t *testing.T) {
	s, _ := run(t, Projector{MatchLabels: true}, "my/PRON/4/nmod old/ADJ/4/amod tea/NOUN/4/compound cup/NOUN/0/root", "ma/DET tasse/PROPN thé/NOUN usée/ADJ", "0-0 1-3 2-2 3-1")
	if got := strings.Join(s.Labels(nil)[1:], " "); got != "_ root _ amod" || kit.Arcs(s) != "ma<tasse tasse<0 thé<tasse usée<tasse" {
		t.Errorf("got %s: %s", got, kit.Arcs(s))
	}
}

func TestNoMethodMakesACycleOrLosesAWord(t *testing.T) {
	rng := kit.Rand(1)
	for round := range 20000 {
		n, m := 1+rng.IntN(7), 1+rng.IntN(7)
		source, target := kit.Sentence(strings.Repeat("s/X ", n)), kit.Sentence(strings.Repeat("t/X ", m))
		source.SetTree(kit.Forget(rng, kit.RandomTree(rng, n), 0.1), slices.Repeat([]string{"x"}, n+1))
		var links align.Pair
		for range rng.IntN(12) {
			l := align.Link{S: rng.Int32N(int32(n)), T: rng.Int32N(int32(m))}
			if links.Forward = append(links.Forward, l); rng.IntN(2) == 0 {
				links.Reverse = append(links.Reverse, l)
			}
		}
		p := Projector{Method: Method(round % 5), RemoveDummies: rng.IntN(2) == 0}
		rejection := p.Project(source, target, &links)
		heads := target.Heads(nil)
		if !kit.Acyclic(heads) || len(target.Words) == 0 || len(target.Words) != m && (p.Method != Direct || p.RemoveDummies) ||
			p.Method == Fallback && rejection == Accepted && !kit.IsTree(heads) ||
			slices.ContainsFunc(target.Words, func(w conll.Word) bool { return w.Label == "" }) {
			t.Fatalf("method %d: %v by %v gave %+v", p.Method, source.Heads(nil), links, target.Words)
		}
	}
}
