package project

import (
	"slices"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/align"
)

func TestAnArticleIsNoAdposition(t *testing.T) {
	// The word stands before no class in particular, so it is not a particle.
	uses := func(tags ...string) (sentences []string) {
		for _, tag := range tags {
			sentences = append(sentences, "ri/"+tag+"/? red/ADJ/?")
		}
		return sentences
	}
	article := uses("_", "_", "_", "_", "DET", "DET", "ADP")
	otherText := slices.Repeat([]string{"we/PRON/? run/VERB/?"}, 250)
	const mended, untouched = "son<0/NOUN Ri<?/DET David<son/PROPN", "son<0/NOUN Ri<David/ADP David<son/PROPN"

	source := kit.Sentence("son/NOUN/0/root of/ADP/3/case David/PROPN/1/nmod")
	links := []align.Link{{S: 0, T: 0}, {S: 1, T: 1}, {S: 2, T: 2}}
	for name, c := range map[string]struct {
		sentences []string
		want      string
	}{
		"is an article":           {article, mended},
		"is mostly linked":        {uses("_", "DET", "DET", "ADP"), untouched},
		"is mostly an adposition": {uses("_", "_", "_", "_", "DET", "ADP", "ADP"), untouched},
		"is not very common":      {slices.Concat(article, otherText), untouched},
	} {
		particles, _ := particlesOf(c.sentences...)
		target := kit.Sentence("son/NOUN/? Ri/ADP/? David/PROPN/?")
		projector := Projector{MatchTags: true, Particles: particles}
		projector.Project(source, target, &align.Pair{Forward: links, Reverse: links})
		if got := describe(target); got != c.want {
			t.Errorf("a word that %s:\ngot  %s\nwant %s", name, got, c.want)
		}
	}
}

func TestArticlesAreLeftAloneAmongDummies(t *testing.T) {
	unlinked := slices.Repeat([]string{"ri/_/? red/ADJ/?"}, 3)
	particles, _ := particlesOf(append(unlinked, "ri/DET/? red/ADJ/?")...)
	source := kit.Sentence("son/NOUN/0/root of/ADP/3/case David/PROPN/1/nmod")
	links := []align.Link{{S: 0, T: 0}, {S: 1, T: 1}, {S: 2, T: 2}}
	project := func(projector Projector) string {
		target := kit.Sentence("son/NOUN/? Ri/ADP/? David/PROPN/?")
		projector.Project(source, target, &align.Pair{Forward: links, Reverse: links})
		return describe(target)
	}
	for _, removed := range []bool{false, true} {
		plain := Projector{Method: Direct, MatchTags: true, RemoveDummies: removed}
		mending := plain
		mending.Particles = particles
		if with, without := project(mending), project(plain); (with != without) != removed {
			t.Errorf("with RemoveDummies %v, the particles give\n%s\nand their lack gives\n%s", removed, with, without)
		}
	}
}
