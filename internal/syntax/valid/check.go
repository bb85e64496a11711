package valid

import "treegraft/lib/conll"

// A checker finds the breaches in analyses of one sentence.
type checker struct {
	words []Word
	// hasFeatures says that the sentence has features, which makes Typo=Yes a duty.
	hasFeatures bool

	a         analysis
	shape     shape
	conflicts []conflict
}

// Check returns the rules that a sentence breaks. Its heads must all be known, and have no cycle.
func Check(words []Word) []Breach {
	var c checker
	c.start(words)
	return breachesOf(c.check(appendAnalysis(nil, words)))
}

func appendAnalysis(a analysis, words []Word) analysis {
	a = append(a, reading{})
	for i := range words {
		a = append(a, readingOf(&words[i]))
	}
	return a
}

func breachesOf(conflicts []conflict) (breaches []Breach) {
	for _, c := range conflicts {
		breaches = append(breaches, c.Breach)
	}
	return breaches
}

func (c *checker) start(words []Word) {
	c.words, c.hasFeatures = words, false
	for i := range words {
		c.hasFeatures = c.hasFeatures || words[i].Feats != conll.None
	}
}

// check returns the conflicts in a, which are valid until the next call.
func (c *checker) check(a analysis) []conflict {
	c.a, c.conflicts = a, c.conflicts[:0]
	c.shape.set(a)
	for w := 1; w < len(a); w++ {
		c.checkNames(w)
		c.checkDirection(w)
		c.checkTags(w)
		c.checkSingles(w)
		if a[w][head] == 0 {
			continue
		}
		c.checkLeaf(w)
		c.checkNominal(w)
		switch a[w][relation] {
		case goeswith:
			c.checkLaterPart(w)
		case punct:
			c.checkPunctuation(w)
		}
	}
	return c.conflicts
}

func (c *checker) report(rule string, word int, facts ...fact) {
	c.conflicts = append(c.conflicts, conflict{Breach{rule, word}, append([]fact(nil), facts...)})
}

func (c *checker) checkNames(w int) {
	if c.a[w][tag] == foreignTag {
		c.report("unknown-upos", w, is(w, tag, only(foreignTag)))
	}
	if c.a[w][relation] == foreignRelation {
		c.report("unknown-udeprel", w, is(w, relation, only(foreignRelation)))
	}
}

func (c *checker) checkDirection(w int) {
	h, r := c.a[w][head], c.a[w][relation]
	switch {
	case h == 0 && r != root:
		c.report("0-is-not-root", w, hangsFrom(w, 0), is(w, relation, ^only(root)))
	case h != 0 && r == root:
		c.report("root-is-not-0", w, doesNotHangFrom(w, 0), is(w, relation, only(root)))
	case h > w && headFirst.has(r):
		c.report("right-to-left-"+relationNames[r], w, hangsBeyond(w, w), is(w, relation, headFirst))
	}
	if first := c.shape.firstDependent[0]; h == 0 && w != first {
		c.report("multiple-roots", w, hangsFrom(w, 0), hangsFrom(first, 0))
	}
}

// allowed has the tags that keep the rule.
func (r *tagRule) allowed() set { return r.tags | only(foreignTag) }

func (c *checker) checkTags(w int) {
	h, r := c.a[w][head], c.a[w][relation]
	for i := range tagRules {
		rule := &tagRules[i]
		if !rule.relations.has(r) || rule.allowed().has(c.a[w].outwardTag()) {
			continue
		}
		facts := append(c.actsAs(w, ^rule.allowed()), is(w, relation, rule.relations))
		if rule.unlessSplit && w+1 < len(c.a) {
			// In a valid analysis, the next word is the first of the later parts.
			notSplit, ok := c.isNoDependent(w+1, w, only(goeswith))
			if !ok {
				continue
			}
			facts = append(facts, notSplit)
		}
		c.report(rule.name, w, facts...)
	}
	for i := range headTagRules {
		rule := &headTagRules[i]
		if h != 0 && rule.relations.has(r) && !rule.allowed().has(c.a[h].outwardTag()) {
			c.report(rule.name, h, append(c.actsAs(h, ^rule.allowed()), is(w, relation, rule.relations), hangsFrom(w, h))...)
		}
	}
}

// actsAs returns the facts by which the outward tag of w is one of these.
func (c *checker) actsAs(w int, outward set) []fact {
	if c.a[w][extPos] != noExtPos {
		return []fact{is(w, extPos, outward&^only(noExtPos))}
	}
	return []fact{is(w, tag, outward), is(w, extPos, only(noExtPos))}
}

// isNoDependent returns a fact by which w is not a dependent of h with one of these relations, or false if it is one.
func (c *checker) isNoDependent(w, h int, relations set) (fact, bool) {
	if !relations.has(c.a[w][relation]) {
		return is(w, relation, ^relations), true
	}
	return doesNotHangFrom(w, h), c.a[w][head] != h
}

// checkSingles looks at the dependents of h.
func (c *checker) checkSingles(h int) {
	for _, rule := range singleRules {
		previous := 0
		for w := range c.shape.dependents(h) {
			if !rule.relations.has(c.a[w][relation]) || c.words[w-1].miscHas(rule.exemptKey, rule.exemptValue) {
				continue
			}
			if previous != 0 {
				c.report(rule.name, h,
					hangsFrom(previous, h), is(previous, relation, rule.relations),
					hangsFrom(w, h), is(w, relation, rule.relations))
			}
			previous = w
		}
	}
}

// checkLeaf looks at whether the head of w is a function word that cannot have it.
func (c *checker) checkLeaf(w int) {
	h, r := c.a[w][head], c.a[w][relation]
	for i := range leafRules {
		rule := &leafRules[i]
		if !rule.relations.has(c.a[h][relation]) || rule.dependents.has(r) {
			continue
		}
		var ifNegation set
		if rule.takesNegation {
			ifNegation = negation.relations
		}
		facts := []fact{hangsFrom(w, h), is(h, relation, rule.relations)}
		switch {
		case rule.ifPossessive.has(r) && c.a[h][isPossessive] == no:
			facts = append(facts, is(w, relation, ^(rule.dependents|ifNegation)), is(h, isPossessive, only(no)))
		case ifNegation.has(r) && c.a[w][isNegative] == no:
			facts = append(facts, is(w, relation, ^(rule.dependents|rule.ifPossessive)), is(w, isNegative, only(no)))
		case ifNegation.has(r) && !negation.tags.has(c.a[w][tag]):
			facts = append(facts, is(w, relation, ^(rule.dependents|rule.ifPossessive)), is(w, tag, ^negation.tags))
		case (rule.ifPossessive | ifNegation).has(r):
			continue
		default:
			facts = append(facts, is(w, relation, ^(rule.dependents|rule.ifPossessive|ifNegation)))
		}
		c.report(rule.name, h, facts...)
	}
}

func (c *checker) checkNominal(w int) {
	rule, h := &nominalRule, c.a[w][head]
	if !rule.dependents.has(c.a[w][relation]) || !rule.tags.has(c.a[h][tag]) || !rule.relations.has(c.a[h][relation]) {
		return
	}
	for d := range c.shape.dependents(h) {
		if rule.clauseMark.has(c.a[d][relation]) {
			return
		}
	}
	facts := []fact{is(w, relation, rule.dependents), hangsFrom(w, h), is(h, relation, rule.relations), is(h, tag, rule.tags)}
	for other := 1; other < len(c.a); other++ {
		if other != w && other != h {
			noMark, _ := c.isNoDependent(other, h, rule.clauseMark)
			facts = append(facts, noMark)
		}
	}
	c.report(rule.name, w, facts...)
}

// checkLaterPart looks at a goeswith word.
func (c *checker) checkLaterPart(w int) {
	h, isPart := c.a[w][head], is(w, relation, only(goeswith))
	if !laterPartTags.has(c.a[w][tag]) {
		c.report("goeswith-upos", w, isPart, is(w, tag, ^laterPartTags))
	}
	if word := &c.words[w-1]; word.mustKeepMorphology() {
		rule := "goeswith-feats"
		if word.fixes(FixedLemma) && word.Lemma != conll.None {
			rule = "goeswith-lemma"
		}
		c.report(rule, w, isPart)
	}
	if c.hasFeatures && c.a[h][isTypo] == no {
		c.report("goeswith-missing-typo", h, isPart, hangsFrom(w, h), is(h, isTypo, only(no)))
	}
	if h > w {
		return // which another rule forbids
	}
	if c.words[w-2].miscHas("SpaceAfter", "No") {
		c.report("goeswith-nospace", h, isPart)
	}
	if gap, ok := c.isNoDependent(w-1, h, only(goeswith)); ok && w-1 != h {
		c.report("goeswith-gap", h, isPart, hangsFrom(w, h), gap)
	}
}

// checkPunctuation looks at the words between a mark and its head. Each must descend from that head,
// and none may have an arc that passes over the mark.
func (c *checker) checkPunctuation(w int) {
	h, isMark := c.a[w][head], is(w, relation, only(punct))
	first, last := min(w, h)+1, max(w, h)-1
	beyondMark := func(other int) bool { return other != 0 && (h < w && other > w || h > w && other < w) }
	const crosses = "punct-causes-nonproj"
	stranger := 0 // of the words between that do not descend from h, the nearest to the root
	for between := first; between <= last; between++ {
		if beyondMark(c.a[between][head]) {
			c.report(crosses, w, isMark, hangsBeyond(w, between), hangsBeyond(between, w))
			return
		}
		for d := range c.shape.dependents(between) {
			if beyondMark(d) {
				c.report(crosses, w, isMark, hangsBeyond(w, between), hangsFrom(d, between))
				return
			}
		}
		if !c.shape.dominates(h, between) && (stranger == 0 || c.shape.depth[between] < c.shape.depth[stranger]) {
			stranger = between
		}
	}
	if stranger == 0 {
		return
	}
	facts := []fact{isMark, hangsFrom(w, h)}
	for up := stranger; up != 0; up = c.a[up][head] {
		facts = append(facts, hangsFrom(up, c.a[up][head]))
	}
	c.report("punct-is-nonproj", w, facts...)
}
