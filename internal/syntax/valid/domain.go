package valid

import "math"

// A domain is what a word may still be on one branch of the search. Branches share it, so its values never change.
type domain struct {
	*choice
	values [variables]set
	// options has the cheapest reading with each of the arcs whose place is in known.
	options []option
	known   set
}

// An option is a reading with its cost, which is infinite if there is no such reading.
type option struct {
	reading
	cost float64
}

var impossible = math.Inf(1)

func newDomain(c *choice, values [variables]set) *domain { return &domain{choice: c, values: values} }

// narrowed returns d with one variable held to some values.
func (d *domain) narrowed(v variable, values set) *domain {
	if d.values[v]&^values == 0 {
		return d
	}
	narrower := newDomain(d.choice, d.values)
	narrower.values[v] &= values
	return narrower
}

// valuesOf returns the values for which a fact about this word is true.
func (c *choice) valuesOf(f *fact) (values set) {
	if f.variable != head {
		return f.values
	}
	for place, a := range c.arcs {
		if f.allowsHead(a.head) {
			values |= only(place)
		}
	}
	return values
}

// cheapest returns the best reading in a domain. It looks at no more arcs than it must.
func (s *Searcher) cheapest(d *domain) *option {
	best := &noOption
	for place := range d.values[head].all() {
		if d.arcs[place].cost >= best.cost {
			break
		}
		if o := s.optionAt(d, place); o.cost < best.cost {
			best = o
		}
	}
	return best
}

var noOption = option{cost: impossible}

// optionAt returns the best reading in a domain that has the arc at this place.
func (s *Searcher) optionAt(d *domain, place int) *option {
	for len(d.options) <= place {
		d.options = append(d.options, option{})
	}
	if !d.known.has(place) {
		d.options[place] = s.bestReading(d, &d.arcs[place])
		d.known |= only(place)
	}
	return &d.options[place]
}

// bestReading keeps the rules that concern one word alone. The branching would find their breaches too,
// but this saves a branch for each. Among equals it prefers the given values.
func (s *Searcher) bestReading(d *domain, a *arc) option {
	best, bestOdds := reading{head: a.head}, 0.0
	relations := d.values[relation]
	if !d.unruly {
		relations &= relationsOn(d.word, a.head)
	}
	labels := s.labelsOf(d.choice, a)
	given := only(d.given[relation])
	for _, some := range [...]set{relations & given, relations &^ given} {
		for r := range some.all() {
			ofLabel := float64(labels[r].odds)
			if ofLabel <= bestOdds {
				continue
			}
			t, outward, ofTags := d.bestTags(s.tagsFor(d.choice, r))
			if ofLabel*ofTags > bestOdds {
				best[relation], best[tag], best[extPos], bestOdds = r, t, outward, ofLabel*ofTags
			}
		}
	}
	for _, f := range flags {
		value, odds := d.likeliest(f.variable, d.values[f.variable])
		best[f.variable], bestOdds = value, bestOdds*odds
	}
	return option{best, a.cost - math.Log(bestOdds)}
}

// bestTags returns the likeliest tag and ExtPos by which the word acts as one of these tags, and their odds.
func (d *domain) bestTags(outward set) (t, ext int, odds float64) {
	t, odds = d.likeliest(tag, outward)
	ext, ofNone := d.likeliest(extPos, only(noExtPos))
	odds *= ofNone
	other, ofOther := d.likeliest(extPos, outward&^only(noExtPos))
	if ofOther > 0 {
		anyTag, ofTag := d.likeliest(tag, d.values[tag])
		if ofTag*ofOther > odds || ofTag*ofOther == odds && other == d.given[extPos] {
			return anyTag, other, ofTag * ofOther
		}
	}
	return t, ext, odds
}

// likeliest returns the best of these values that the domain has, and its odds, which are 0 if there is none.
func (d *domain) likeliest(v variable, values set) (best int, odds float64) {
	values &= d.values[v]
	if values.has(d.given[v]) {
		return d.given[v], 1
	}
	for value := range values.all() {
		if d.odds[v][value] > odds {
			best, odds = value, d.odds[v][value]
		}
	}
	return best, odds
}

// relationsOn returns the relations that an arc may have, by its direction.
func relationsOn(word, h int) set {
	switch {
	case h == 0:
		return only(root)
	case h > word:
		return ^(only(root) | headFirst)
	}
	return ^only(root)
}

// tagsFor returns the tags that a word with some relation may act as, whatever the other words turn out to be.
func (s *Searcher) tagsFor(c *choice, r int) set {
	if c.unruly {
		return below(tagCount)
	}
	next := c.word + 1
	if next < len(s.choices) && s.choices[next].open[relation].has(goeswith) {
		return tagsByRelation[r].ifSplit
	}
	return tagsByRelation[r].ifWhole
}

// tagsByRelation is tagRules, turned round.
var tagsByRelation = func() (table [relationCount]struct{ ifWhole, ifSplit set }) {
	for r := range table {
		table[r].ifWhole, table[r].ifSplit = below(tagCount), below(tagCount)
		for _, rule := range tagRules {
			if !rule.relations.has(r) {
				continue
			}
			table[r].ifWhole &= rule.allowed()
			if !rule.unlessSplit {
				table[r].ifSplit &= rule.allowed()
			}
		}
	}
	return table
}()
