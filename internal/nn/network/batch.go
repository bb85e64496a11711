package network

import (
	"cmp"
	"iter"
	"slices"

	"treegraft/internal/nn/matrix"
)

// A span is a sentence and its place in a batch.
type span struct {
	words Sentence
	// first is the row of its first word, and index its number in the caller's order.
	first, index int
}

func (s span) rows(m matrix.Matrix) matrix.Matrix { return m.Slice(s.first, s.first+len(s.words)) }

// at is the row of the word that an LSTM reads at a step.
func (s span) at(direction, step int) int {
	if direction == rightward {
		return s.first + step
	}
	return s.first + len(s.words) - 1 - step
}

// A shard is successive sentences of a batch, from the longest to the shortest. So those
// that an LSTM is still reading always come first.
type shard []span

// arrange lays out a batch, in the memory of s.
func (s shard) arrange(sentences []Sentence) shard {
	s = s[:0]
	for i, words := range sentences {
		s = append(s, span{words: words, index: i})
	}
	slices.SortStableFunc(s, func(a, b span) int { return cmp.Compare(len(b.words), len(a.words)) })
	for i := 1; i < len(s); i++ {
		s[i].first = s[i-1].first + len(s[i-1].words)
	}
	return s
}

func (s shard) longest() int { return len(s[0].words) }

// end is the row after the last.
func (s shard) end() int { return s[len(s)-1].first + len(s[len(s)-1].words) }

func (s shard) rows(m matrix.Matrix) matrix.Matrix { return m.Slice(s[0].first, s.end()) }

func (s shard) longerThan(words int) int {
	n := len(s)
	for n > 0 && len(s[n-1].words) <= words {
		n--
	}
	return n
}

// words yields each word with its row.
func (s shard) words() iter.Seq2[int, *Word] {
	return func(yield func(int, *Word) bool) {
		for _, sentence := range s {
			for i := range sentence.words {
				if !yield(sentence.first+i, &sentence.words[i]) {
					return
				}
			}
		}
	}
}

// divide cuts a whole batch into at most n shards of about as many words each.
func (s shard) divide(n int) []shard {
	var shards []shard
	from := 0
	for i := 1; i < len(s); i++ {
		middle := s[i].first + len(s[i].words)/2
		if middle*n > (len(shards)+1)*s.end() {
			shards = append(shards, s[from:i])
			from = i
		}
	}
	return append(shards, s[from:])
}

// A worker is the scratch space of one goroutine.
type worker struct {
	matrix.Multiplier
	stepOutputs, stepStates, stepGates matrix.Matrix
	keys, keysTransposed, scores       matrix.Matrix
	gradient, discounts                []float32
	odds, sums, products               []float32
	rowSums                            rowSums
}
