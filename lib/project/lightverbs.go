package project

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"treegraft/internal/base/spelling"
	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// LightVerbs mends projections into a language that makes many of its verbs from a noun or an adjective and a
// light verb, as if "announce" were "announcement do". The noun has the meaning, so it gets the link, the
// verb's tag and the whole clause. The light verb, which has the inflection, gets nothing or passes for an auxiliary.
//
// Light verbs are found from the projected sentences alone, with universal tags. They are the words that keep
// standing next to a verb, on the side away from its object, where that "verb" is elsewhere a noun or an
// adjective. Auxiliaries stand in the same place, but next to words that are always verbs.
//
// Give Add the sentences, call Learn, and then Mend each. The zero value is ready for Add.
type LightVerbs struct {
	// Words, if set, spares the words that may not have the tags which Mend would give them.
	Words WordList

	words map[string]*wordUse
	// neighbours counts, for each side, a verb with the word on that side of it.
	neighbours [2]map[verbPair]int
	// objectsBefore is the number of objects before their verb, less those after it.
	objectsBefore int
	verbs         int
	// step leads from a noun to its light verb. It is 0 if the language has too few to mend.
	step int
}

type verbPair struct{ verb, neighbour *wordUse }

// A wordUse counts how one word is used.
type wordUse struct {
	form                         string
	all, noun, adjective, asVerb int
	modifier                     int // times labelled advmod, as a negation is
	besideVerb                   int
	nounsBeside                  float64 // the sum of nominalShare over those verbs
	light                        bool
	withLight                    int // times that it was a verb with a light verb beside it
}

func (u *wordUse) nominalShare() float64 { return float64(u.noun+u.adjective) / float64(u.all) }

// nominalTag is the commoner of the word's tags as a noun and as an adjective.
func (u *wordUse) nominalTag() string {
	if u.adjective > u.noun {
		return "ADJ"
	}
	return "NOUN"
}

func isNominal(tag string) bool { return tag == "NOUN" || tag == "ADJ" }

const (
	// A companion of verbs stands beside one at least this often, and in this share of its uses.
	companionCount, companionShare = 5, 0.25
	// A light verb's verbs are nominal this many times as often as verbs with no companion are.
	lightRatio = 2.5
	// Where fewer verbs than this share have a light verb, the construction is an idiom among others,
	// treebanks differ on its head, and nothing is mended.
	pervasiveShare = 0.15
	// A word that has a light verb in this share of its uses as a verb is mended when it has one.
	// From alwaysLightShare on, any verb beside it is taken for one, which finds the rare ones.
	oftenLightShare, alwaysLightShare = 0.2, 0.4
)

func sideOf(step int) int { return (step + 1) / 2 }

// contentTags are those of the words that cannot be a verb's companion.
var contentTags = []string{"NOUN", "PROPN", "PRON", "ADJ", "NUM", "PUNCT", conll.None}

// Add counts a projected sentence whose words all have tags.
func (l *LightVerbs) Add(s *conll.Sentence) {
	if l.words == nil {
		l.words = map[string]*wordUse{}
		l.neighbours = [2]map[verbPair]int{{}, {}}
	}
	uses := make([]*wordUse, len(s.Words))
	for i := range s.Words {
		uses[i] = l.count(&s.Words[i], i+1)
	}
	for i := range s.Words {
		if s.Words[i].Tag() != "VERB" {
			continue
		}
		l.verbs++
		for _, step := range []int{-1, 1} {
			pair := verbPair{verb: uses[i]}
			if j := i + step; j >= 0 && j < len(uses) && !slices.Contains(contentTags, s.Words[j].Tag()) {
				pair.neighbour = uses[j]
			}
			l.neighbours[sideOf(step)][pair]++
		}
	}
}

func (l *LightVerbs) count(w *conll.Word, id int) *wordUse {
	key := spelling.Lower(w.Form)
	u := l.words[key]
	if u == nil {
		u = &wordUse{form: strings.Clone(key)}
		l.words[u.form] = u
	}
	u.all++
	switch w.Tag() {
	case "NOUN":
		u.noun++
	case "ADJ":
		u.adjective++
	case "VERB":
		u.asVerb++
	}
	if w.Label == "advmod" {
		u.modifier++
	}
	l.objectsBefore += objectOrder(w, id)
	return u
}

// objectOrder is 1 for an object before its verb, -1 for one after it, and 0 for any other word.
func objectOrder(w *conll.Word, id int) int {
	if w.Label != "obj" {
		return 0
	}
	return cmp.Compare(w.Head, id)
}

// Learn returns the light verbs, the commonest first, or none if there are too few to mend.
func (l *LightVerbs) Learn() []string {
	step := -1
	if l.objectsBefore > 0 {
		step = 1
	}
	// Sums of floats depend on their order, and a map has none.
	pairs := l.neighbours[sideOf(step)]
	ordered := slices.SortedFunc(maps.Keys(pairs), comparePairs)
	for _, p := range ordered {
		if p.neighbour != nil {
			p.neighbour.besideVerb += pairs[p]
			p.neighbour.nounsBeside += float64(float64(pairs[p]) * p.verb.nominalShare())
		}
	}
	var alone wordUse // stands for every word that is no companion
	for _, p := range ordered {
		if !p.neighbour.isCompanion() {
			alone.besideVerb += pairs[p]
			alone.nounsBeside += float64(float64(pairs[p]) * p.verb.nominalShare())
		}
	}
	var light []*wordUse
	withLight := 0
	for _, p := range ordered {
		u := p.neighbour
		if !u.isCompanion() || u.meanNouns() <= lightRatio*alone.meanNouns() {
			continue
		}
		if !u.light {
			u.light, light = true, append(light, u)
		}
		p.verb.withLight += pairs[p]
		withLight += pairs[p]
	}
	if withLight == 0 || float64(withLight) < pervasiveShare*float64(l.verbs) {
		return nil
	}
	l.step = step
	slices.SortStableFunc(light, func(a, b *wordUse) int { return b.besideVerb - a.besideVerb })
	var forms []string
	for _, u := range light {
		forms = append(forms, u.form)
	}
	return forms
}

func comparePairs(a, b verbPair) int {
	form := func(u *wordUse) string {
		if u == nil {
			return ""
		}
		return u.form
	}
	return cmp.Or(cmp.Compare(form(a.verb), form(b.verb)), cmp.Compare(form(a.neighbour), form(b.neighbour)))
}

func (u *wordUse) isCompanion() bool {
	if u == nil || u.besideVerb < companionCount {
		return false
	}
	least := companionShare * float64(u.all)
	return float64(u.besideVerb) >= least && float64(u.modifier) < least
}

func (u *wordUse) meanNouns() float64 { return u.nounsBeside / float64(max(u.besideVerb, 1)) }

// Mend makes each light verb the head of its clause, with the noun as its compound. A light verb that
// has no such noun loses any tag but VERB, with its arc, for those came from a wrong link. Goroutines may share l.
func (l *LightVerbs) Mend(s *conll.Sentence) {
	if l.step == 0 {
		return
	}
	uses := make([]*wordUse, len(s.Words))
	for i := range s.Words {
		uses[i] = cmp.Or(l.words[spelling.Lower(s.Words[i].Form)], &wordUse{all: 1})
	}
	isHead := make([]bool, len(s.Words))
	for n := range s.Words {
		i := n
		if l.step < 0 {
			i = len(s.Words) - 1 - n
		}
		if s.Words[i].Tag() != "VERB" || uses[i].light || isHead[i] {
			continue
		}
		verb := l.lightVerbOf(s, uses, i)
		if verb < 0 || !l.Words.allows(s.Words[verb].Form, "VERB") {
			continue
		}
		if nounTag := l.Words.choose(s.Words[i].Form, uses[i].nominalTag(), isNominal); nounTag != "" {
			isHead[verb] = true
			promote(s, i, verb, nounTag)
		}
	}
	for i := range s.Words {
		if w := &s.Words[i]; uses[i].light && w.Tag() != "VERB" && l.Words.allows(w.Form, "VERB") {
			w.CPOS, w.POS = conll.None, conll.None
			w.Detach()
		}
	}
}

// lightVerbOf returns the index of the light verb that goes with word i, or -1.
func (l *LightVerbs) lightVerbOf(s *conll.Sentence, uses []*wordUse, i int) int {
	tagged := func(j int, tags ...string) bool {
		return j >= 0 && j < len(s.Words) && slices.Contains(tags, s.Words[j].Tag())
	}
	next := i + l.step
	if next < 0 || next >= len(s.Words) {
		return -1
	}
	share := float64(uses[i].withLight) / float64(max(uses[i].asVerb, 1))
	switch {
	case uses[next].light && share >= oftenLightShare:
		return next
	case share < alwaysLightShare:
		return -1
	case tagged(next, "VERB", "AUX"):
		return next
	case tagged(next, "PART", "ADV") && tagged(next+l.step, "VERB", "AUX"): // past a negation
		return next + l.step
	}
	return -1
}

// promote gives the light verb the noun's place in the tree. Both are indexes.
func promote(s *conll.Sentence, noun, verb int, nounTag string) {
	n, v := &s.Words[noun], &s.Words[verb]
	nounID, verbID := noun+1, verb+1
	if n.Head != verbID {
		v.Head, v.Label = n.Head, n.Label
		// A noun that hung below the verb, by way of other words, has no head to hand on.
		if n.Head > 0 && tree.Dominates(withoutHead(s, verbID), verbID, n.Head) {
			v.Detach()
		}
	}
	for i := range s.Words {
		if s.Words[i].Head == nounID {
			s.Words[i].Head = verbID
		}
	}
	n.Head, n.Label = verbID, "compound"
	retag(v, "VERB")
	retag(n, nounTag)
}

func withoutHead(s *conll.Sentence, id int) []int {
	heads := s.Heads(nil)
	heads[id] = conll.Unknown
	return heads
}

// retag changes the tag, and empties a POSTAG that went with the old one.
func retag(w *conll.Word, tag string) {
	if w.POS == w.CPOS {
		w.POS = tag
	} else {
		w.POS = conll.None
	}
	w.CPOS = tag
}
