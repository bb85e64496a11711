package valid

import (
	"slices"

	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// The exact search counts its work, and not its time, so that results are the same on every machine.
// A unit is a word or an arc that is looked at once.
const (
	usualBudget = 100_000
	denialWork  = 5
)

// A Searcher works on one goroutine.
type Searcher struct {
	scheme *Scheme
	budget int

	// These describe the sentence in hand. All but words are indexed by ID.
	checker
	scores      Scores
	given       analysis
	roots       int
	fixedHeads  []int // or conll.Unknown
	rootIsFixed bool
	refugeHeads []int
	choices     []choice
	work        int

	// Scratch space.
	marks []int
	arcs  []tree.Arc
}

// NewSearcher returns a searcher with its own scratch space.
func (s *Scheme) NewSearcher() *Searcher { return &Searcher{scheme: s, budget: usualBudget} }

// Search changes a model's best analysis of a sentence into the likeliest that keeps the rules. One that keeps them
// already is left alone, without a look at the scores. The heads must all be known, and have no cycle.
// It returns the breaches that remain because of what is Fixed.
func (s *Searcher) Search(words []Word, scores Scores) []Breach {
	s.start(words)
	s.given = appendAnalysis(s.given[:0], words)
	var breaches []Breach
	if len(s.check(s.given)) > 0 {
		s.scores = scores
		found := s.find()
		breaches = breachesOf(s.check(found.analysis))
		s.write(found.analysis)
	}
	for i := range words {
		words[i].stripLaterPart()
	}
	return breaches
}

func (s *Searcher) find() *solution {
	start := s.solve(s.prepare(), nil)
	if found := s.searchExactly(start); found != nil {
		return found
	}
	return s.searchGreedily(start)
}

// prepare lists the choices, and returns the domains that hold them all. Those allow a tree.
func (s *Searcher) prepare() []*domain {
	s.work = 0
	s.findFixedHeads()
	s.refugeHeads = s.findRefugeHeads()
	s.choices = slices.Grow(s.choices[:0], len(s.given))[:len(s.given)]
	for w := 1; w < len(s.choices); w++ {
		s.setChoice(&s.choices[w], w)
	}
	domains := make([]*domain, len(s.choices))
	for w := 1; w < len(domains); w++ {
		c := &s.choices[w]
		domains[w] = newDomain(c, c.open)
		if s.cheapest(domains[w]).cost == impossible {
			c.unruly = true
			domains[w] = newDomain(c, c.open)
		}
	}
	return domains
}

// findFixedHeads also fixes the roots if there are several, which only fixed arcs can have brought about.
func (s *Searcher) findFixedHeads() {
	s.roots, s.rootIsFixed = countRoots(s.given), false
	s.fixedHeads = append(s.fixedHeads[:0], conll.Unknown)
	for _, w := range s.words {
		h := conll.Unknown
		if w.fixes(FixedHead|FixedLabel) || w.Head == 0 && s.roots > 1 {
			h = w.Head
		}
		s.fixedHeads = append(s.fixedHeads, h)
		s.rootIsFixed = s.rootIsFixed || h == 0
	}
}

// avoidable returns the conflicts in a, less the facts that no analysis can deny, and less those that have no others.
func (s *Searcher) avoidable(a analysis) []conflict {
	s.work += len(a)
	conflicts := s.check(a)
	for i := range conflicts {
		s.work += len(conflicts[i].facts)
		conflicts[i].facts = slices.DeleteFunc(conflicts[i].facts, func(f fact) bool {
			c := &s.choices[f.word]
			return c.open[f.variable]&^c.valuesOf(&f) == 0
		})
	}
	return slices.DeleteFunc(conflicts, func(c conflict) bool { return len(c.facts) == 0 })
}

// write changes the words where a differs from the given analysis.
func (s *Searcher) write(a analysis) {
	for w := 1; w < len(a); w++ {
		word, c, r := &s.words[w-1], &s.choices[w], &a[w]
		if r[head] != c.given[head] || r[relation] != c.given[relation] {
			word.Head, word.Label = r[head], relationNames[r[relation]]
			if label := s.labelsOf(c, &c.arcs[c.placeOf(r[head])])[r[relation]].label; label >= 0 {
				word.Label = s.scheme.labels[label]
			}
		}
		if r[tag] != c.given[tag] {
			word.Tag = tagNames[r[tag]]
		}
		s.writeFeatures(c, r)
	}
}

func (s *Searcher) writeFeatures(c *choice, r *reading) {
	word := &s.words[c.word-1]
	if r[extPos] != c.given[extPos] {
		value := ""
		if r[extPos] != noExtPos {
			value = tagNames[r[extPos]]
		}
		word.Feats = withFeature(word.Feats, extPosName, value)
	}
	// No rule is kept by the lack of a flag, so the search only ever adds one.
	for _, f := range flags {
		if r[f.variable] == yes && c.given[f.variable] == no {
			word.Feats = withFeature(word.Feats, f.name, f.value)
		}
	}
}

// stripLaterPart removes the lemma and features of a goeswith word, since they belong to the first part.
func (w *Word) stripLaterPart() {
	if w.Lemma == conll.None && w.Feats == conll.None || relationOf(w.Label) != goeswith {
		return
	}
	if !w.fixes(FixedLemma) {
		w.Lemma = conll.None
	}
	if !w.fixes(FixedFeats) {
		w.Feats = conll.None
	}
}
