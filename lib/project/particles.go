package project

import (
	"cmp"
	"slices"
	"strings"

	"treegraft/internal/base/spelling"
	"treegraft/lib/conll"
)

// Particles mends the function words that have no counterpart in the source, such as markers of tense or number.
// The aligner leaves most of their uses unlinked, so they get no arcs. It gives the others a neighbour's link or a
// spare one, so a marker of tense passes for a verb or a conjunction, and takes the clause from the real verb.
//
// Where the translation says little of a word, its place says more. A particle is a common word that is seldom linked,
// and keeps standing on one side of a verb or of a noun, which is its host. It always depends on that host.
// An article that is seldom linked may have no such place, but is kept from passing for an adposition.
//
// Give Add the sentences as ProjectTags leaves them, with universal tags. Then call Learn, and give it to a Projector.
// The zero value is ready for Add.
type Particles struct {
	// Words, if set before Learn, limits the tags that a particle or an article may be given.
	Words WordList

	uses  map[string]*placeUse
	words int
	// objectsBefore is the number of objects before their verb, less those after it.
	objectsBefore int
	found         map[string]particle
	articles      map[string]bool
}

// A placeUse counts the tags that one word gets from its links, and those of its neighbours.
type placeUse struct {
	all, linked int
	tags        map[string]int
	// marks counts the uses that are linked to a PART which marks a clause.
	marks int
	// known counts, for each side, the uses where the neighbour has a tag or the sentence ends. beside has those
	// where the neighbour can be a host.
	known  [2]int
	beside [2][len(hosts)]int
}

// A host is a class of words that particles depend on.
type host struct {
	tags []string
	// leastShare of a particle's known neighbours on one side are of this class. Nouns are commoner, so they need more.
	leastShare float64
	// labels has the tags that its particles may have.
	labels map[string]string
}

// takes reports whether the host's particles may have this tag.
func (h *host) takes(tag string) bool { return h.labels[tag] != "" }

var (
	verbHost = host{
		tags: []string{"VERB"}, leastShare: 0.5,
		labels: map[string]string{"AUX": "aux", "ADV": "advmod", "PART": "advmod"},
	}
	nounHost = host{
		tags: []string{"NOUN", "PROPN"}, leastShare: 0.75,
		labels: map[string]string{"DET": "det", "ADP": "case"},
	}
	hosts = [...]*host{&verbHost, &nounHost}
)

const (
	// A particle has so many uses at least, and is one in so many of all words.
	fewestParticleUses, particleOneIn = 20, 2000
	// A tag that fewer than this share of a word's uses get is likely to come from spare links.
	spareShare = 0.2
	// Under this share of a particle's uses have a link.
	mostLinkedShare = 0.5
)

// A particle is what has been learnt of one word.
type particle struct {
	host       *host
	step       int // leads to the host
	tag, label string
}

// Add counts a sentence in which only the linked words have tags.
func (p *Particles) Add(s *conll.Sentence) {
	isLinked := func(w conll.Word) bool { return w.Tag() != conll.None }
	if !slices.ContainsFunc(s.Words, isLinked) {
		return // it has no translation
	}
	p.words += len(s.Words)
	for i, w := range s.Words {
		u := p.useOf(w.Form)
		u.all++
		if isLinked(w) {
			u.linked++
			u.tags[strings.Clone(w.Tag())]++
		}
		if w.Tag() == "PART" && w.Label == "mark" {
			u.marks++
		}
		u.countNeighbour(s, i, -1)
		u.countNeighbour(s, i, 1)
		p.objectsBefore += objectOrder(&w, i+1)
	}
}

func (p *Particles) useOf(form string) *placeUse {
	if p.uses == nil {
		p.uses = map[string]*placeUse{}
	}
	key := spelling.Lower(form)
	u := p.uses[key]
	if u == nil {
		u = &placeUse{tags: map[string]int{}}
		p.uses[strings.Clone(key)] = u
	}
	return u
}

func (u *placeUse) countNeighbour(s *conll.Sentence, i, step int) {
	tag := "PUNCT" // stands for the edge
	if j := i + step; j >= 0 && j < len(s.Words) {
		tag = s.Words[j].Tag()
	}
	if tag == conll.None {
		return
	}
	u.known[sideOf(step)]++
	for h := range hosts {
		if slices.Contains(hosts[h].tags, tag) {
			u.beside[sideOf(step)][h]++
		}
	}
}

// Learn returns the particles, the commonest first.
func (p *Particles) Learn() (forms []string) {
	p.found, p.articles = map[string]particle{}, map[string]bool{}
	for form, u := range p.uses {
		common := u.all >= max(fewestParticleUses, p.words/particleOneIn)
		seldomLinked := float64(u.linked) < mostLinkedShare*float64(u.all)
		if !common || !seldomLinked || !isSpelt(form) {
			continue
		}
		p.articles[form] = p.isArticle(form, u)
		if found, ok := p.judge(form, u); ok {
			p.found[form], forms = found, append(forms, form)
		}
	}
	slices.SortFunc(forms, func(a, b string) int { return cmp.Or(p.uses[b].all-p.uses[a].all, cmp.Compare(a, b)) })
	return forms
}

// judge finds the host and the tag of a word that is seldom linked.
func (p *Particles) judge(form string, u *placeUse) (found particle, ok bool) {
	found.host, found.step = u.usualHost()
	if found.host == nil {
		return found, false
	}
	usual := u.usualTag()
	isSpare := float64(u.tags[usual]) < spareShare*float64(u.all)
	switch {
	case found.host.takes(usual):
		found.tag = usual
	case found.host != &verbHost || usual == "PRON": // a pronoun is often left out in translation
		return found, false
	case usual != "VERB" && !isSpare:
		return found, false
	case (found.step < 0) == (p.objectsBefore > 0): // an auxiliary stands on the side away from the object
		found.tag = "AUX"
	default:
		found.tag = "ADV"
	}
	found.tag = p.Words.choose(form, found.tag, found.host.takes)
	if found.tag == "" {
		return found, false
	}
	found.label = found.host.labels[found.tag]
	// PART is the tag both of negation and of an infinitive's marker, so only the links' labels tell which this is.
	if marksClauses := 2*u.marks > u.tags["PART"]; found.tag == "PART" && marksClauses {
		found.label = "mark"
	}
	return found, true
}

// usualHost returns the class that stands most often on one side of the word, or nil if none does often enough.
func (u *placeUse) usualHost() (usual *host, step int) {
	most := 0.0
	for _, towards := range []int{-1, 1} {
		side := sideOf(towards)
		for h := range hosts {
			share := float64(u.beside[side][h]) / float64(max(u.known[side], fewestParticleUses))
			if share >= hosts[h].leastShare && share > most {
				usual, step, most = hosts[h], towards, share
			}
		}
	}
	return usual, step
}

// usualTag is "" for a word that is never linked.
func (u *placeUse) usualTag() (usual string) {
	for tag, n := range u.tags {
		if n > u.tags[usual] || n == u.tags[usual] && tag < usual {
			usual = tag
		}
	}
	return usual
}
