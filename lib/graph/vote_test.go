package graph

import (
	"fmt"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
)

func TestVote(t *testing.T) {
	for _, c := range []struct {
		ballot Ballot
		want   string
	}{
		{Ballot{}, "old<men men<sing sing<0"},
		{Ballot{Weights: []float64{3, 1, 1}}, "old<sing men<sing sing<0"},
		{Ballot{MinVotes: 3}, "old<? men<? sing<0"},
	} {
		analyses := []conll.Sentence{
			*kit.Sentence("old/NOUN/3/obl men/NOUN/3/nsubj sing/VERB/0/root"),
			*kit.Sentence("old/ADJ/2/amod men/NOUN/3/nsubj sing/_/0/root"),
			*kit.Sentence("old/ADJ/2/amod men/NOUN/? sing/_/0/root"),
		}
		if c.ballot.Vote(analyses); kit.Arcs(&analyses[0]) != c.want {
			t.Errorf("%+v: got %s", c.ballot, kit.Arcs(&analyses[0]))
		}
		if w := analyses[0].Words; c.ballot.Weights == nil && (w[0].CPOS != "ADJ" || w[2].CPOS != "VERB" ||
			c.ballot.MinVotes == 0 && w[0].Label != "amod") {
			t.Errorf("%+v: got %+v", c.ballot, w)
		}
	}
}

func TestAShareCountsOnlyThoseWhoVoteOnTheSentence(t *testing.T) {
	for third, want := range map[string]string{
		"old/_/? men/_/? sing/_/?":           "ADJ old<men men<sing sing<0",
		"old/_/? men/_/? sing/VERB/0/root":   "_ old<? men<sing sing<0",
		"old/ADJ/2/amod men/_/? sing/VERB/?": "ADJ old<men men<sing sing<0",
	} {
		analyses := []conll.Sentence{
			*kit.Sentence("old/ADJ/2/amod men/NOUN/3/nsubj sing/VERB/0/root"),
			*kit.Sentence("old/_/? men/NOUN/3/nsubj sing/VERB/0/root"),
			*kit.Sentence(third),
		}
		Ballot{MinShare: 0.5}.Vote(analyses)
		if got := analyses[0].Words[0].CPOS + " " + kit.Arcs(&analyses[0]); got != want {
			t.Errorf("with %s: got %s, want %s", third, got, want)
		}
	}
}

func TestAVoteAmongProjectionsInventsNoLabel(t *testing.T) {
	for share, want := range map[float64]string{0: "dep", 0.3: "_"} {
		analyses := []conll.Sentence{*kit.Sentence("will/AUX/2/_ go/VERB/0/root"), *kit.Sentence("will/AUX/? go/VERB/0/root")}
		Ballot{MinShare: share}.Vote(analyses)
		if will := analyses[0].Words[0]; will.Head != 2 || will.Label != want {
			t.Errorf("with a share of %v: got %+v", share, will)
		}
	}
}

func TestVoteAgainstBruteForce(t *testing.T) {
	rng, trees := kit.Rand(1), kit.AllTrees(5)
	for range 400 {
		var analyses []conll.Sentence
		var voters [][]int
		for range 1 + rng.IntN(3) {
			s, heads := kit.Sentence(strings.Repeat("w ", 5)), kit.Forget(rng, kit.RandomTree(rng, 5), rng.Float64())
			s.SetTree(heads, make([]string, 6))
			analyses, voters = append(analyses, *s), append(voters, heads)
		}
		votes := func(heads []int) (n int) {
			for _, voter := range voters {
				for d := 1; d <= 5; d++ {
					if voter[d] == heads[d] {
						n++
					}
				}
			}
			return n
		}
		Ballot{}.Vote(analyses)
		got := analyses[0].Heads(nil)
		for _, other := range trees {
			if !kit.IsTree(got) || votes(other) > votes(got) {
				t.Fatalf("%v gave %v, but %v has more votes", voters, got, other)
			}
		}
	}
}

func TestVoteWorkedCases(t *testing.T) {
	for name, c := range map[string]struct {
		ballot   Ballot
		analyses []string
		want     string
	}{
		"the first analysis wins a tie": {
			Ballot{}, []string{"a/X/3/p b/X/3/q c/X/0/root", "a/X/2/r b/X/3/s c/X/0/root"}, "3:p 3:q 0:root",
		},
		"only those who have the arc vote for its label": {
			Ballot{Weights: []float64{2, 2, 3}},
			[]string{"a/X/3/p b/X/3/q c/X/0/root", "a/X/3/s b/X/3/q c/X/0/root", "a/X/2/r b/X/3/q c/X/0/root"},
			"3:p 3:q 0:root",
		},
		"punctuation on the root does not become the root": {
			Ballot{}, []string{"a/X/0/root ./PUNCT/0/punct", "a/X/? ./PUNCT/0/punct"}, "0:root 1:punct",
		},
		"root labels no arc between words": {
			Ballot{}, []string{"a/X/0/root b/X/1/root"}, "0:root 1:dep",
		},
	} {
		var analyses []conll.Sentence
		for _, text := range c.analyses {
			analyses = append(analyses, *kit.Sentence(text))
		}
		analyses[0].Words[0].Deps = "2:stale"
		c.ballot.Vote(analyses)
		var got []string
		for _, w := range analyses[0].Words {
			got = append(got, fmt.Sprintf("%d:%s", w.Head, w.Label))
		}
		if strings.Join(got, " ") != c.want || analyses[0].Words[0].Deps != conll.None {
			t.Errorf("%s: got\n%s", name, analyses[0].Append(nil))
		}
	}
}
