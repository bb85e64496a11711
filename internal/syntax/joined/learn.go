package joined

import (
	"cmp"
	"maps"
	"slices"

	"treegraft/internal/base/spelling"
)

const (
	// leastMarkedShare of a language's modifying nouns have no adposition of their own, if it joins them.
	leastMarkedShare = 0.75
	// An affix has so many stems that also go on in another way.
	fewestStems = 10
	// mostAloneShare keeps out an affix that is spelt like a common word, which the parser would confuse it with.
	mostAloneShare = 0.1
	// leastAdvantage is how much better endings must tell the roles than beginnings do, which show what chance gives.
	leastAdvantage = 1.5
)

// Postpositions are the affixes that have been learnt for one language.
type Postpositions struct {
	side side
	// variety is the number of ways in which a stem goes on: each different next letter is one, and so is stopping.
	variety map[string]int
	affixes map[string]bool
	// uses counts the nouns that each affix is cut from, and under "" those that have none.
	uses map[string]use
}

// Learn returns nil if the language writes its adpositions apart, or if its endings do not tell the roles of its nouns.
func (c *Census) Learn() *Postpositions {
	if float64(c.marked) < leastMarkedShare*float64(c.modifiers) {
		return nil
	}
	endings, beginnings := c.learnSide(behind), c.learnSide(inFront)
	if endings.surplus() <= leastAdvantage*beginnings.surplus() {
		return nil
	}
	return endings
}

func (c *Census) learnSide(where side) *Postpositions {
	p := &Postpositions{side: where, variety: c.variety(where)}
	p.affixes = c.affixes(where, p.variety)
	p.countUses(c.nouns)
	return p
}

// surplus is the share of marked nouns that their affixes explain: those beyond what an affix would have by chance.
func (p *Postpositions) surplus() float64 {
	var all use
	for _, u := range p.uses {
		all.add(u)
	}
	sum := 0 // in whole numbers, so that the map's order does not matter
	for _, u := range p.uses {
		sum += max(0, u.marked*all.labelled-u.labelled*all.marked)
	}
	return float64(sum) / float64(max(1, all.labelled*all.marked))
}

func (c *Census) variety(where side) map[string]int {
	variety, seen := map[string]int{}, map[cut]bool{}
	for noun := range c.nouns {
		variety[noun]++
		for cut := range where.cuts(noun) {
			cut.affix = "" // only its nearest letter counts
			if !seen[cut] {
				seen[cut] = true
				variety[cut.stem]++
			}
		}
	}
	return variety
}

func (c *Census) affixes(where side, variety map[string]int) map[string]bool {
	stems, nouns := map[string]int{}, map[string]int{}
	for noun, u := range c.nouns {
		for cut := range where.cuts(noun) {
			if variety[cut.stem] > 1 {
				stems[cut.affix]++
			}
			nouns[cut.affix] += u.all
		}
	}
	affixes := map[string]bool{}
	for affix := range stems {
		isProductive := stems[affix] >= fewestStems
		isWord := float64(c.forms[affix]) >= mostAloneShare*float64(nouns[affix])
		if isProductive && !isWord {
			affixes[affix] = true
		}
	}
	return affixes
}

func (p *Postpositions) countUses(nouns map[string]use) {
	p.uses = map[string]use{}
	for noun, u := range nouns {
		cut, _ := p.bestCut(noun)
		sum := p.uses[cut.affix]
		sum.add(u.once())
		p.uses[cut.affix] = sum
	}
}

// bestCut takes the stem with the most variety, and of equal ones the shortest.
func (p *Postpositions) bestCut(form string) (best cut, found bool) {
	most := 0
	for cut := range p.side.cuts(form) {
		if !p.affixes[spelling.Lower(cut.affix)] {
			continue
		}
		variety := p.variety[spelling.Lower(cut.stem)]
		if !found || variety > most || variety == most && len(cut.stem) < len(best.stem) {
			best, most, found = cut, variety, true
		}
	}
	return best, found
}

// List returns the affixes that nouns were seen with, the commonest first. A nil receiver has none.
func (p *Postpositions) List() []string {
	if p == nil {
		return nil
	}
	affixes := slices.SortedFunc(maps.Keys(p.uses), func(x, y string) int {
		return cmp.Or(p.uses[y].all-p.uses[x].all, cmp.Compare(x, y))
	})
	return slices.DeleteFunc(affixes, func(affix string) bool { return affix == "" })
}
