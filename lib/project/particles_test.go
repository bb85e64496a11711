package project

import (
	"slices"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/align"
)

// particlesOf gives a Particles thirty copies of each sentence.
func particlesOf(sentences ...string) (*Particles, []string) {
	var p Particles
	for range 30 {
		for _, text := range sentences {
			p.Add(kit.Sentence(text))
		}
	}
	return &p, p.Learn()
}

// An invented language with its verb before the object. "ba" marks tense, "lo" direction, and "ni" number.
var withParticles = []string{
	"we/PRON/? ba/_/? eat/VERB/0/root ni/_/? eggs/NOUN/3/obj",
	"we/PRON/? ba/_/? run/VERB/0/root lo/_/?",
	"dogs/NOUN/? ba/VERB/0/root run/_/? lo/_/? ni/DET/? hills/NOUN/?",
	"ni/_/? dogs/NOUN/? run/VERB/0/root lo/_/?",
}

func TestWhichWordsAreParticles(t *testing.T) {
	beforeVerb := func(tags ...string) (sentences []string) {
		for _, tag := range tags {
			sentences = append(sentences, "x/"+tag+"/? eat/VERB/0/root eggs/NOUN/2/obj")
		}
		return sentences
	}
	for name, c := range map[string]struct {
		sentences []string
		want      string // the tag, if it is a particle
	}{
		"takes the verb's links":      {beforeVerb("_", "_", "VERB"), "AUX"},
		"takes spare links":           {beforeVerb("_", "_", "_", "_", "_", "CCONJ"), "AUX"},
		"has a fitting tag":           {beforeVerb("_", "_", "PART"), "PART"},
		"is mostly linked":            {beforeVerb("_", "VERB", "VERB"), ""},
		"is a conjunction":            {beforeVerb("_", "_", "CCONJ"), ""},
		"is a pronoun":                {beforeVerb("_", "_", "_", "_", "_", "PRON"), ""},
		"stands on the object's side": {[]string{"it/PRON/3/obj x/_/? eat/VERB/0/root"}, "ADV"},
		"may be a postposition":       {[]string{"eggs/NOUN/3/obj x/_/? eat/VERB/0/root"}, ""},
		"follows a final verb":        {[]string{"eggs/NOUN/2/obj eat/VERB/0/root x/_/?"}, "AUX"},
		"stands anywhere":             {[]string{"x/_/? eat/VERB/?", "x/_/? red/ADJ/?", "x/_/? we/PRON/?"}, ""},
		"has no tag for a noun's":     {[]string{"x/_/? eggs/NOUN/?"}, ""},
		"is only untranslated":        {append(beforeVerb("VERB"), "x/_/? eat/_/?", "x/_/? run/_/?"), ""},
	} {
		if p, _ := particlesOf(c.sentences...); p.found["x"].tag != c.want {
			t.Errorf("a word that %s: got %q, want %q", name, p.found["x"].tag, c.want)
		}
	}
	var rare Particles
	rare.Add(kit.Sentence(beforeVerb("_")[0]))
	if found := rare.Learn(); found != nil {
		t.Errorf("one use makes a particle of %v", found)
	}
}

func TestAPartIsLabelledAsMostOfItsLinksAre(t *testing.T) {
	const unlinked, marker, negation = "x/_/? eat/VERB/0/root", "x/PART/2/mark eat/VERB/0/root", "x/PART/2/advmod eat/VERB/0/root"
	for want, third := range map[string]string{"mark": marker, "advmod": negation} {
		p, _ := particlesOf(unlinked, unlinked, unlinked, unlinked, marker, negation, third)
		if got := p.found["x"].label; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAStrayMarkerLeavesAnAuxiliaryItsLabel(t *testing.T) {
	const unlinked, marker, auxiliary = "x/_/? eat/VERB/0/root", "x/PART/2/mark eat/VERB/0/root", "x/AUX/2/aux eat/VERB/0/root"
	p, _ := particlesOf(unlinked, unlinked, unlinked, unlinked, marker, auxiliary, auxiliary)
	if got := p.found["x"].label; got != "aux" {
		t.Errorf("got %q", got)
	}
}

func TestAParticleHandsItsLinkToItsHost(t *testing.T) {
	particles, found := particlesOf(withParticles...)
	if !slices.Equal(found, []string{"ba", "lo", "ni"}) {
		t.Fatalf("found %v", found)
	}
	source := kit.Sentence("dogs/NOUN/2/nsubj ran/VERB/0/root")
	links := []align.Link{{S: 0, T: 1}, {S: 1, T: 2}}
	project := func(p Projector, text string) string {
		target := kit.Sentence(text)
		p.Project(source, target, &align.Pair{Forward: links, Reverse: links})
		return describe(target)
	}
	const text = "Ni/ADP/? dogs/NOUN/? ba/VERB/? run/VERB/? lo/VERB/?"
	lightVerbs, _ := learnFrom(verbFinal...)
	for _, c := range []struct {
		projector  Projector
		text, want string
	}{
		{Projector{}, text, "Ni<?/ADP dogs<ba/NOUN ba<0/VERB run<?/VERB lo<?/VERB"},
		{Projector{Particles: particles}, text, "Ni<dogs/DET dogs<run/NOUN ba<run/AUX run<0/VERB lo<run/ADV"},
		{Projector{Particles: particles}, "ba/VERB/? dogs/NOUN/? run/VERB/?", "ba<?/AUX dogs<run/NOUN run<0/VERB"},
		{Projector{Particles: particles, LightVerbs: lightVerbs}, text, "Ni<dogs/DET dogs<ba/NOUN ba<0/VERB run<?/VERB lo<?/VERB"},
	} {
		if got := project(c.projector, c.text); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func TestAPairWithNoLinksGetsNoParticles(t *testing.T) {
	particles, _ := particlesOf(withParticles...)
	target := kit.Sentence("ba/VERB/? run/VERB/?")
	(&Projector{Particles: particles}).Project(kit.Sentence("ran/VERB/0/root"), target, &align.Pair{})
	if got := describe(target); got != "ba<?/VERB run<?/VERB" {
		t.Error(got)
	}
}
