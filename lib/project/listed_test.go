package project

import (
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/align"
)

// listing gives one word some tags, which are parted by spaces.
func listing(word, tags string) WordList {
	return func(form string) []string {
		if !strings.EqualFold(form, word) {
			return nil
		}
		return strings.Fields(tags)
	}
}

func TestAParticleGetsOnlyAListedTag(t *testing.T) {
	source := kit.Sentence("ran/VERB/0/root")
	links := []align.Link{{S: 0, T: 1}}
	for tags, want := range map[string]string{
		"":          "AUX aux",
		"ADV AUX":   "AUX aux",
		"PRON PART": "PART advmod",
		"PRON":      "PRON FRAG",
	} {
		particles, _ := particlesOf(withParticles...)
		particles.Words = listing("ba", tags)
		particles.Learn()
		target := kit.Sentence("Ba/PRON/? run/VERB/?")
		(&Projector{Particles: particles}).Project(source, target, &align.Pair{Forward: links, Reverse: links})
		columns := strings.Split(string(target.Append(nil)), "\t")
		if got := columns[3] + " " + columns[7]; got != want {
			t.Errorf("listed as %q: got %s, want %s", tags, got, want)
		}
	}
}

func TestAWordThatIsListedAsNoDeterminerIsNoArticle(t *testing.T) {
	for tags, want := range map[string]string{"ADP DET": "DET", "ADP": "ADP"} {
		particles, _ := particlesOf("ri/_/? red/ADJ/?", "ri/_/? red/ADJ/?", "ri/DET/? red/ADJ/?")
		particles.Words = listing("ri", tags)
		particles.Learn()
		s := kit.Sentence("Ri/ADP/? David/PROPN/?")
		particles.retagArticles(s)
		if got := s.Words[0].Tag(); got != want {
			t.Errorf("listed as %q: got %s, want %s", tags, got, want)
		}
	}
}

func TestALightVerbAndItsNounGetOnlyListedTags(t *testing.T) {
	const (
		withNoun  = "start/VERB/0/root do/AUX/1/aux"
		untouched = "start<0/VERB do<start/AUX"
	)
	for _, c := range []struct{ word, tags, want string }{
		{"do", "AUX VERB", "start<do/NOUN do<0/VERB"},
		{"do", "AUX", untouched},
		{"start", "VERB ADJ", "start<do/ADJ do<0/VERB"},
		{"start", "VERB", "start<0/VERB do<?/_"},
	} {
		l, _ := learnFrom(verbFinal...)
		l.Words = listing(c.word, c.tags)
		s := kit.Sentence(withNoun)
		l.Mend(s)
		if got := describe(s); got != c.want {
			t.Errorf("%s listed as %q:\ngot  %s\nwant %s", c.word, c.tags, got, c.want)
		}
	}
}
