package voting

import (
	"math"
	"slices"

	"treegraft/lib/conll"
)

// A Tally weighs voters with no gold trees, by two signs.
//
// One is a voter's reach: the share of words for which it has a head, or a tag. Only words that are linked one to one
// get those, so a close and literal translation reaches further. It is measured on the sentences in which the voter
// says anything, so a translation of part of the text is not marked down for the rest.
//
// The other is how often the other voters agree with it. For arcs that is counted for each label, which finds a source's
// own habits, such as compounds where the others have genitives. For tags it is not: all agree most on the commonest
// tags, so those would win every dispute, and function words would become nouns and adpositions.
type Tally struct {
	names      []string
	arcs, tags []record // one for each voter
}

// A record is what one voter has said of arcs, or of tags.
type record struct {
	words, votes int
	all          agreement
	byKind       map[string]agreement
}

// An agreement counts the votes on words where another voter spoke too. Each adds the share of those who agreed.
type agreement struct{ agreed, compared float64 }

// smoothed draws the rate towards what is expected, as far as a few more votes would.
func (a agreement) smoothed(expected float64) float64 {
	const priorVotes = 20
	return (a.agreed + priorVotes*expected) / (a.compared + priorVotes)
}

// NewTally starts a tally for voters of these names.
func NewTally(names []string) *Tally {
	t := &Tally{names: names}
	for range names {
		t.arcs = append(t.arcs, record{byKind: map[string]agreement{}})
		t.tags = append(t.tags, record{byKind: map[string]agreement{}})
	}
	return t
}

// Add counts each voter's analysis of one sentence. All must have the same words.
func (t *Tally) Add(analyses []conll.Sentence) {
	count(t.arcs, analyses, conll.Unknown, func(w *conll.Word) (int, string) { return w.Head, w.Label })
	count(t.tags, analyses, conll.None, func(w *conll.Word) (string, string) { return w.CPOS, anyKind })
}

// count adds one sentence to the records. voteOn returns a voter's choice for a word, and the kind of that choice.
func count[C comparable](records []record, analyses []conll.Sentence, abstains C, voteOn func(*conll.Word) (C, string)) {
	words := len(analyses[0].Words)
	spoke := make([]bool, len(analyses))
	var cast []C
	for i := range words {
		cast = cast[:0]
		for voter := range analyses {
			if choice, _ := voteOn(&analyses[voter].Words[i]); choice != abstains {
				cast = append(cast, choice)
			}
		}
		for voter := range analyses {
			if choice, kind := voteOn(&analyses[voter].Words[i]); choice != abstains {
				spoke[voter] = true
				records[voter].add(kind, occurrences(cast, choice)-1, len(cast)-1)
			}
		}
	}
	for voter := range records {
		if spoke[voter] {
			records[voter].words += words
		}
	}
}

func occurrences[C comparable](cast []C, choice C) (n int) {
	for _, other := range cast {
		if other == choice {
			n++
		}
	}
	return n
}

// add counts a vote on a word on which so many others voted, and so many of those agreed.
func (r *record) add(kind string, agreeing, others int) {
	r.votes++
	if others == 0 {
		return
	}
	share := float64(agreeing) / float64(others)
	r.all = agreement{r.all.agreed + share, r.all.compared + 1}
	r.byKind[kind] = agreement{r.byKind[kind].agreed + share, r.byKind[kind].compared + 1}
}

// weight is that of a vote of one kind, before scaling.
func (r *record) weight(kind string) float64 {
	const evenOdds = 0.5
	reach := float64(r.votes) / float64(max(r.words, 1))
	rate := r.all.smoothed(evenOdds)
	if kind != anyKind {
		rate = r.byKind[kind].smoothed(rate)
	}
	return reach * rate
}

// Table returns the weights. The best voter's overall weight is 1, for arcs and for tags.
func (t *Tally) Table() Table {
	return Table{Names: slices.Clone(t.names), Arcs: weigh(t.arcs), Tags: weigh(t.tags)}
}

func weigh(records []record) Weights {
	weights := Weights{anyKind: nil}
	best := math.SmallestNonzeroFloat64
	for _, r := range records {
		best = max(best, r.weight(anyKind))
		for kind := range r.byKind {
			weights[kind] = nil
		}
	}
	for kind := range weights {
		for _, r := range records {
			weights[kind] = append(weights[kind], r.weight(kind)/best)
		}
	}
	return weights
}
