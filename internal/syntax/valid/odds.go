package valid

import (
	"math"
	"slices"
)

// Scores are a model's probabilities for one sentence. Words are IDs from 1, and the head 0 is the root.
// A result need last only until the next call.
type Scores interface {
	// Tags follows the order of the Scheme's tags.
	Tags(word int) []float32
	// Heads is indexed by the head's ID.
	Heads(word int) []float32
	// Labels follows the order of the Scheme's labels. It is asked only for the arcs that come into question.
	Labels(word, head int) []float32
	// Feature gives the values of a feature, with "" for none, and their probabilities.
	// Both are nil if the model has not learnt it.
	Feature(word int, name string) (values []string, probabilities []float32)
	// Morphology gives the lemma and features of a word whose tag the search has changed.
	Morphology(word int, tag string) (lemma, feats string)
}

// likelyHeads is how many of its likeliest heads a word may take.
const likelyHeads = 10

// leastChance is the probability of what the model rules out or has never seen, so that every cost is finite.
const leastChance = 1e-20

func chance(probability float32) float64 {
	if !(probability >= leastChance) { // NaN too
		return leastChance
	}
	return float64(probability)
}

// softened returns the odds of a second choice against the first, drawn toward 1 by a square root.
//
// Networks are too sure of their tags and labels, above all when they have learnt from projected trees. Taken at their
// word, they would sooner move a word to a wrong head than give it another label. The root was chosen on dev files.
func softened(second, first float64) float64 { return math.Sqrt(min(second/first, 1)) }

// A choice is all that a word can be, and what the model thinks of it.
type choice struct {
	word int
	// given is the reading that the search starts from.
	given reading
	arcs  []arc // the likeliest first
	// odds has, for the tag and the features, the softened odds of each value against the given one.
	odds [variables][tagCount]float64
	// open has the values that each variable can take at all. For the head, they are places in arcs.
	open [variables]set
	// unruly marks a word whose fixed parts break a rule among themselves.
	unruly bool
}

// An arc is a possible head of a word.
type arc struct {
	head int
	cost float64
	// labels is nil until it is needed.
	labels *labelOdds
}

// labelOdds has the likeliest label of each relation on an arc, and its probability. The arc's best label has
// its own, and the others are softened toward that.
type labelOdds [relationCount]struct {
	label int32 // its place in the scheme, or -1
	odds  float32
}

// setChoice fills in c for the word w.
func (s *Searcher) setChoice(c *choice, w int) {
	word := &s.words[w-1]
	*c = choice{word: w, given: s.given[w], arcs: c.arcs[:0]}
	for v := relation; v < variables; v++ {
		c.open[v] = only(c.given[v])
	}
	for v := tag; v < variables; v++ {
		c.odds[v][c.given[v]] = 1
	}
	s.addArcs(c)
	if !word.fixes(FixedLabel) {
		c.open[relation] = s.scheme.usable
	}
	if !word.fixes(FixedTag) {
		s.addTags(c)
	}
	if !word.fixes(FixedFeats) {
		s.addFeatures(c)
	}
}

func (s *Searcher) addArcs(c *choice) {
	w := c.word
	if s.fixedHeads[w] >= 0 {
		c.arcs, c.open[head] = append(c.arcs, arc{head: s.fixedHeads[w]}), only(0)
		return
	}
	probabilities := s.scores.Heads(w)
	possible := func(h int) bool { return h != w && h < len(s.given) && (h > 0 || !s.rootIsFixed) }
	// add keeps the arcs in order. For now their cost is the negative probability, which is quicker to compute.
	add := func(h int) {
		a := arc{head: h, cost: -chance(probabilities[h])}
		at := len(c.arcs)
		for at > 0 && c.arcs[at-1].cost > a.cost {
			at--
		}
		c.arcs = slices.Insert(c.arcs, at, a)
	}
	for h, p := range probabilities {
		if possible(h) && (len(c.arcs) < likelyHeads || -chance(p) < c.arcs[likelyHeads-1].cost) {
			add(h)
			c.arcs = c.arcs[:min(len(c.arcs), likelyHeads)]
		}
	}
	// A mark that hangs from its neighbour crosses nothing. The other two heads ensure that there is a tree.
	for _, h := range [...]int{w - 1, w + 1, c.given[head], s.refugeHeads[w]} {
		if possible(h) && c.placeOf(h) < 0 {
			add(h)
		}
	}
	for i := range c.arcs {
		c.arcs[i].cost = -math.Log(-c.arcs[i].cost)
	}
	c.open[head] = below(len(c.arcs))
}

// placeOf returns the place of a head in c.arcs, or -1.
func (c *choice) placeOf(h int) int {
	return slices.IndexFunc(c.arcs, func(a arc) bool { return a.head == h })
}

func (s *Searcher) addTags(c *choice) {
	var probabilities [tagCount]float32
	for i, p := range s.scores.Tags(c.word) {
		probabilities[s.scheme.tags[i]] += p
	}
	c.weigh(tag, below(len(tagNames)), &probabilities)
}

func (s *Searcher) addFeatures(c *choice) {
	add := func(v variable, name string, valueOf func(string) int) {
		var probabilities [tagCount]float32
		values, chances := s.scores.Feature(c.word, name)
		open := only(c.given[v]) | only(valueOf(""))
		for i, value := range values {
			probabilities[valueOf(value)] += chances[i]
			if valueOf(value) != foreignExtPos {
				open |= only(valueOf(value))
			}
		}
		c.weigh(v, open, &probabilities)
	}
	add(extPos, extPosName, extPosOf)
	for _, f := range flags {
		add(f.variable, f.name, func(value string) int {
			if value == f.value {
				return yes
			}
			return no
		})
	}
}

// weigh lets a variable take these values, with these probabilities.
func (c *choice) weigh(v variable, values set, probabilities *[tagCount]float32) {
	c.open[v] = values
	ofGiven := chance(probabilities[c.given[v]])
	for value := range values.all() {
		c.odds[v][value] = softened(chance(probabilities[value]), ofGiven)
	}
}

// labelsOf returns the odds of the labels on an arc, and asks the model for them the first time.
func (s *Searcher) labelsOf(c *choice, a *arc) *labelOdds {
	if a.labels != nil {
		return a.labels
	}
	a.labels = new(labelOdds)
	for r := range a.labels {
		a.labels[r].label, a.labels[r].odds = -1, leastChance
	}
	best := float32(leastChance)
	for i, p := range s.scores.Labels(c.word, a.head) {
		r := s.scheme.relations[i]
		if known := &a.labels[r]; p > known.odds || known.label < 0 {
			known.label, known.odds = int32(i), float32(chance(p))
		}
		if p > best && (r == root) == (a.head == 0) {
			best = p
		}
	}
	for r := range a.labels {
		a.labels[r].odds = best * float32(softened(float64(a.labels[r].odds), float64(best)))
	}
	if a.head == c.given[head] {
		a.labels[c.given[relation]].odds = best
	}
	return a.labels
}
