package sentences

import (
	"math"
	"slices"
)

// A wordIndex finds the target sentences of a document that have the translations of a source sentence's rarer words.
type wordIndex struct {
	*document
	lexicon lexicon
	places  map[int32][]int32 // the target sentences that have each word, in order
}

func newWordIndex(d *document, l lexicon) *wordIndex {
	x := &wordIndex{document: d, lexicon: l, places: map[int32][]int32{}}
	for j, s := range d.sides[Target] {
		for _, w := range s.words {
			x.places[w] = append(x.places[w], int32(j))
		}
	}
	return x
}

// clues calls use for each telling translation of a word in source sentence i, with its places and its log odds.
func (x *wordIndex) clues(i int, use func(places []int32, odds float32)) {
	const leastOdds = 4
	s := &x.sides[Source][i]
	for _, word := range s.words {
		for _, translation := range x.lexicon[s.fold][Source].of(word) {
			if odds := min(translation.lift/float32(len(s.words)), maxOdds); odds >= leastOdds {
				use(x.places[translation.word], float32(math.Log(float64(odds))))
			}
		}
	}
}

// addOdds adds the log odds of source sentence i for the target sentences from first on, less their mean.
// That stands in for the words that are missing, which would take too long to find.
func (x *wordIndex) addOdds(i, first int, odds []float32) {
	sum := float32(0)
	x.clues(i, func(places []int32, clue float32) {
		start, _ := slices.BinarySearch(places, int32(first))
		for _, j := range places[start:] {
			if int(j)-first >= len(odds) {
				break
			}
			odds[int(j)-first] += clue
			sum += clue
		}
	})
	for k := range odds {
		odds[k] -= sum / float32(len(odds))
	}
}

// An anchor is a pair of sentences that share rare words.
type anchor struct {
	at   cell
	odds float32
}

const (
	anchorSpacing = 3   // one source sentence in so many is looked up
	mostPlaces    = 200 // a word in more target sentences than this is not rare
	mostRivals    = 50  // a sentence that fits more places than this is no anchor
)

// anchors returns pairs of sentences that the path is likely to pass near, in order.
func (x *wordIndex) anchors() []cell {
	var found []anchor
	odds := make([]float32, len(x.sides[Target]))
	var touched []int32
	for i := 0; i < len(x.sides[Source]); i += anchorSpacing {
		best := float32(0)
		touched = touched[:0]
		x.clues(i, func(places []int32, clue float32) {
			if len(places) > mostPlaces {
				return
			}
			for _, j := range places {
				if odds[j] == 0 {
					touched = append(touched, j)
				}
				odds[j] += clue
				best = max(best, odds[j])
			}
		})
		// A text may repeat itself, so all the places that are nearly the best stay in the running.
		const nearly = 0.8
		before := len(found)
		for _, j := range touched {
			if odds[j] >= nearly*best {
				found = append(found, anchor{cell{i, int(j)}, odds[j]})
			}
			odds[j] = 0
		}
		if len(found)-before > mostRivals {
			found = found[:before]
		}
		// With falling columns, no chain can take two anchors of one row.
		slices.SortFunc(found[before:], func(a, b anchor) int { return b.at[Target] - a.at[Target] })
	}
	return supported(heaviestChain(found, len(odds)))
}

// heaviestChain returns the anchors with rising columns that have the highest sum of odds.
// A Fenwick tree gives the best chain that ends before any column.
func heaviestChain(anchors []anchor, columns int) (chain []cell) {
	type link struct {
		sum  float64
		last int // the chain's last anchor, from 1
	}
	tree := make([]link, columns+1)
	bestBefore := func(column int) (best link) {
		for ; column > 0; column &= column - 1 {
			if tree[column].sum > best.sum {
				best = tree[column]
			}
		}
		return best
	}
	previous := make([]int, len(anchors))
	for k, a := range anchors {
		before := bestBefore(a.at[Target])
		previous[k] = before.last
		longer := link{before.sum + float64(a.odds), k + 1}
		for column := a.at[Target] + 1; column <= columns; column += column & -column {
			if longer.sum > tree[column].sum {
				tree[column] = longer
			}
		}
	}
	for last := bestBefore(columns).last; last > 0; last = previous[last-1] {
		chain = append(chain, anchors[last-1].at)
	}
	slices.Reverse(chain)
	return chain
}

// supported keeps the anchors that lie on about one diagonal with both their neighbours, as chance ones seldom do.
func supported(chain []cell) (kept []cell) {
	inLine := func(a, b cell) bool {
		rows, columns := b[Source]-a[Source], b[Target]-a[Target]
		drift := float64(rows - columns)
		return drift*drift <= float64(rows+columns)
	}
	for k := 1; k+1 < len(chain); k++ {
		if inLine(chain[k-1], chain[k]) && inLine(chain[k], chain[k+1]) {
			kept = append(kept, chain[k])
		}
	}
	return kept
}
