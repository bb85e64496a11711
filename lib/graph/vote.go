package graph

import (
	"slices"

	"treegraft/internal/syntax/rootpunct"
	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// A Ballot merges analyses of one sentence. Each analysis votes for its arcs,
// and the spanning tree with the most votes wins.
type Ballot struct {
	// Weights has one for each analysis; nil weighs them all 1.
	Weights []float64
	// MinVotes leaves unknown the arcs with less weight than this.
	MinVotes float64
	// MinShare leaves unknown the arcs and tags with less than this share of the weight of all the analyses
	// that have any arc, or any tag, in the sentence. So those that lack the sentence raise no bar.
	// It also leaves unknown a label that nobody votes for, which is otherwise dep.
	MinShare float64
	// ArcWeight and TagWeight, if set, multiply an analysis's weight by how far it is trusted
	// with arcs of one label, and with one tag. Analyses count from 0, and the kind "" asks for the usual trust.
	ArcWeight, TagWeight func(analysis int, kind string) float64
}

// tieShare times the largest weight is a score that breaks ties, and is too small to outweigh a vote.
const tieShare = 1e-7

// Vote rewrites the first analysis as the tree with one root that has the most votes, with voted
// labels and tags, and without DEPS or empty nodes. All must have the same words.
func (b Ballot) Vote(analyses []conll.Sentence) {
	e := b.newElection(analyses)
	s := &analyses[0]
	n := len(s.Words)
	heads := tree.Spanning(n, e.candidates())
	labels := make([]string, n+1)
	leastForArc := max(b.MinVotes, b.MinShare*e.turnout(analyses, b.ArcWeight, hasHead))
	leastForTag := b.MinShare * e.turnout(analyses, b.TagWeight, hasTag)
	for d := 1; d <= n; d++ {
		labels[d] = e.label(d, heads[d])
		if e.votes(heads[d], d) < leastForArc-e.tiny {
			heads[d] = conll.Unknown
		}
	}
	for i := range s.Words {
		w := &s.Words[i]
		tag, votes := e.winner(e.TagWeight, func(voter int) string { return analyses[voter].Words[i].CPOS })
		fine, _ := e.winner(nil, func(voter int) string { return analyses[voter].Words[i].POS })
		if tag != conll.None && votes < leastForTag-e.tiny {
			tag, fine = conll.None, conll.None
		}
		if tag != w.CPOS {
			w.SetTag(tag)
		}
		w.POS = fine
		w.Detach()
	}
	s.SetTree(heads, labels)
	s.DropEnhanced()
}

// An election is the vote on one sentence.
type election struct {
	Ballot
	// heads and labels are what each voter says, by word ID. An unknown head or the label None abstains.
	heads  [][]int
	labels [][]string
	tiny   float64
}

func (b Ballot) newElection(analyses []conll.Sentence) *election {
	e := &election{Ballot: b, tiny: tieShare}
	if len(b.Weights) > 0 {
		e.tiny *= slices.Max(b.Weights)
	}
	for i := range analyses {
		s := &analyses[i]
		heads, labels := s.Heads(nil), s.Labels(nil)
		for d, head := range heads {
			misplacedRoot := head > 0 && labels[d] == "root"
			if head == conll.Unknown || misplacedRoot {
				labels[d] = conll.None
			}
		}
		// Punctuation on the root votes for its label, but not for being the root of the sentence.
		for _, d := range rootpunct.Find(s) {
			heads[d] = conll.Unknown
			labels[d] = rootpunct.Label(&s.Words[d-1])
		}
		e.heads = append(e.heads, heads)
		e.labels = append(e.labels, labels)
	}
	return e
}

// A trust is a Ballot's ArcWeight or TagWeight, and may be nil.
type trust func(voter int, kind string) float64

// weight is that of one vote for a label or a tag.
func (e *election) weight(voter int, byKind trust, kind string) float64 {
	weight := 1.0
	if e.Weights != nil {
		weight = e.Weights[voter]
	}
	if byKind != nil {
		weight *= byKind(voter, kind)
	}
	return weight
}

func hasHead(w conll.Word) bool { return w.Head != conll.Unknown }
func hasTag(w conll.Word) bool  { return w.CPOS != conll.None }

// turnout is the total weight of the voters who vote on some word.
func (e *election) turnout(analyses []conll.Sentence, byKind trust, votes func(conll.Word) bool) float64 {
	sum := 0.0
	for voter := range analyses {
		if slices.ContainsFunc(analyses[voter].Words, votes) {
			sum += e.weight(voter, byKind, "")
		}
	}
	return sum
}

// votes is the total weight of the voters who have the arc.
func (e *election) votes(head, dep int) float64 {
	sum := 0.0
	for voter, heads := range e.heads {
		if heads[dep] == head {
			sum += e.weight(voter, e.ArcWeight, e.labels[voter][dep])
		}
	}
	return sum
}

// candidates returns the arcs that have votes, in which earlier voters win ties, and arcs of last resort.
func (e *election) candidates() []tree.Arc {
	n := len(e.heads[0]) - 1
	var roots []int
	for _, heads := range e.heads {
		if root := slices.Index(heads, 0); root > 0 && !slices.Contains(roots, root) {
			roots = append(roots, root)
		}
	}
	var arcs []tree.Arc
	for d := 1; d <= n; d++ {
		for voter, heads := range e.heads {
			if h := heads[d]; h != conll.Unknown {
				arcs = append(arcs, tree.Arc{Head: h, Dep: d, Score: e.votes(h, d) + e.tiny/float64(1+voter)})
			}
		}
		// A word with no vote that fits leans on a neighbour, or else on some voter's root.
		// With the first and last word in the list too, every fragment has a way out of itself.
		lastResorts := slices.Concat([]int{d + 1, d - 1}, roots, []int{1, n, 0})
		for rank, h := range lastResorts {
			if h <= n {
				arcs = append(arcs, tree.Arc{Head: h, Dep: d, Score: -e.tiny * float64(rank)})
			}
		}
	}
	return arcs
}

// label is voted by those who have the arc. Failing them, an arc between words takes the label
// that d has on other such arcs.
func (e *election) label(d, head int) string {
	among := func(mayVote func(theirHead int) bool) string {
		label, _ := e.winner(e.ArcWeight, func(voter int) string {
			if mayVote(e.heads[voter][d]) {
				return e.labels[voter][d]
			}
			return conll.None
		})
		return label
	}
	if label := among(func(h int) bool { return h == head }); label != conll.None {
		return label
	}
	if head == 0 {
		return "root"
	}
	if label := among(func(h int) bool { return h != 0 }); label != conll.None {
		return label
	}
	if e.MinShare > 0 {
		return conll.None // a parser would learn dep as if it were a relation
	}
	return "dep"
}

// winner returns the choice with the most weight, the earliest among equals, or None if all abstain.
func (e *election) winner(byKind trust, choiceOf func(voter int) string) (best string, most float64) {
	best, most = conll.None, -1.0
	for voter := range e.heads {
		choice, votes := choiceOf(voter), 0.0
		for other := range e.heads {
			if choiceOf(other) == choice {
				votes += e.weight(other, byKind, choice)
			}
		}
		if choice != conll.None && votes > most {
			best, most = choice, votes
		}
	}
	return best, most
}
