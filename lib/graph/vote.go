package graph

import (
	"slices"

	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// A Ballot merges analyses of one sentence.
type Ballot struct {
	// Weights has one for each analysis; nil weighs them all 1.
	Weights []float64
	// MinVotes leaves unknown the arcs with less weight than this.
	MinVotes float64
}

func (b Ballot) weight(i int) float64 {
	if b.Weights == nil {
		return 1
	}
	return b.Weights[i]
}

// winner returns the value with the most weight, the earliest among equals, or None. Analyses whose value is None abstain.
func (b Ballot) winner(analyses []conll.Sentence, w int, value func(*conll.Word) string) string {
	best, most := conll.None, -1.0
	for i := range analyses {
		choice, votes := value(&analyses[i].Words[w]), 0.0
		for j := range analyses {
			if value(&analyses[j].Words[w]) == choice {
				votes += b.weight(j)
			}
		}
		if choice != conll.None && votes > most {
			best, most = choice, votes
		}
	}
	return best
}

// Vote rewrites the first analysis as the tree with one root that has the most
// votes, with voted labels and tags. All must have the same words.
func (b Ballot) Vote(analyses []conll.Sentence) {
	s := &analyses[0]
	n := len(s.Words)
	// Far below any vote, earlier analyses win ties; below that, a word with no
	// vote that fits leans on the main root of an analysis or on a neighbour.
	tiny := 1e-7
	if len(b.Weights) > 0 {
		tiny *= slices.Max(b.Weights)
	}
	var arcs []tree.Arc
	votes := func(h, d int) (sum float64) {
		for i := range analyses {
			if analyses[i].Words[d-1].Head == h {
				sum += b.weight(i)
			}
		}
		return sum
	}
	var roots []int
	for i := range analyses {
		if r := slices.IndexFunc(analyses[i].Words, func(w conll.Word) bool { return w.Head == 0 }); r >= 0 && !slices.Contains(roots, r+1) {
			roots = append(roots, r+1)
		}
	}
	for d := 1; d <= n; d++ {
		for i := range analyses {
			if h := analyses[i].Words[d-1].Head; h != conll.Unknown {
				arcs = append(arcs, tree.Arc{Head: h, Dep: d, Score: votes(h, d) + tiny/float64(1+i)})
			}
		}
		// With the first and last word among them, every fragment has a way out of itself.
		for rank, h := range slices.Concat([]int{d + 1, d - 1}, roots, []int{1, n, 0}) {
			if h <= n {
				arcs = append(arcs, tree.Arc{Head: h, Dep: d, Score: -tiny * float64(rank)})
			}
		}
	}
	heads, labels := tree.Spanning(n, arcs), make([]string, n+1)
	for d := 1; d <= n; d++ {
		labels[d] = b.label(analyses, d, heads[d])
		if votes(heads[d], d) < b.MinVotes-tiny {
			heads[d] = conll.Unknown
		}
	}
	for i := range s.Words {
		s.Words[i].CPOS = b.winner(analyses, i, func(w *conll.Word) string { return w.CPOS })
		s.Words[i].POS = b.winner(analyses, i, func(w *conll.Word) string { return w.POS })
		s.Words[i].Detach()
	}
	s.SetTree(heads, labels)
}

// label is voted by the analyses that have the arc; failing those, by any that attach the word to a word.
func (b Ballot) label(analyses []conll.Sentence, d, head int) string {
	for _, exact := range [2]bool{true, false} {
		label := b.winner(analyses, d-1, func(w *conll.Word) string {
			if w.Head == head || !exact && w.Head > 0 && head > 0 {
				return w.Label
			}
			return conll.None
		})
		if label != conll.None {
			return label
		}
	}
	if head == 0 {
		return "root"
	}
	return "dep"
}
