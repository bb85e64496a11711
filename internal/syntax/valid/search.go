package valid

import (
	"slices"

	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// The exact search counts its work, and not its time, so that results are the same on every machine.
// A unit is a word or an arc that is looked at once.
const (
	usualBudget = 50_000
	denialWork  = 5
)

// A Searcher works on one goroutine.
type Searcher struct {
	// FileHasFeatures says that other sentences may have features, even if this one has none.
	FileHasFeatures bool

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
	s.hasFeatures = s.hasFeatures || s.FileHasFeatures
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
