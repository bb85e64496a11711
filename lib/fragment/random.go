package fragment

import (
	"cmp"
	"container/heap"
	"math/rand/v2"
	"slices"

	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// DropArcs forgets each known arc with the given probability.
func DropArcs(s *conll.Sentence, share float64, rng *rand.Rand) {
	for i := range s.Words {
		if rng.Float64() < share && s.Words[i].Head != conll.Unknown {
			s.Words[i].Detach()
		}
	}
}

// FillRandom completes the tree: the fragments, in random order, each hang from a random word that is already in it.
func FillRandom(s *conll.Sentence, rng *rand.Rand) {
	heads, labels := s.Heads(nil), s.Labels(nil)
	members := make([][]int, len(heads))
	for w, top := range tree.Tops(heads, nil)[1:] {
		members[top] = append(members[top], w+1)
	}
	joined := members[0]
	for _, top := range rng.Perm(len(heads)) {
		if top == 0 || members[top] == nil {
			continue
		}
		if heads[top], labels[top] = 0, "root"; len(joined) > 0 {
			heads[top], labels[top] = joined[rng.IntN(len(joined))], "dep"
		}
		joined = append(joined, members[top]...)
	}
	s.SetTree(heads, labels)
}

// A Sample is a uniform random choice from a stream, just large enough that
// its sizes add up to Size. It holds nothing else in memory.
type Sample[T any] struct {
	Size int
	Rand *rand.Rand

	kept         lots[T]
	total, added int
}

type lot[T any] struct {
	item        T
	size, order int
	ticket      uint64
}

// lots is a heap with the highest ticket, the next to go, on top.
type lots[T any] []lot[T]

func (l lots[T]) Len() int           { return len(l) }
func (l lots[T]) Less(i, j int) bool { return l[i].ticket > l[j].ticket }
func (l lots[T]) Swap(i, j int)      { l[i], l[j] = l[j], l[i] }
func (l *lots[T]) Push(x any)        { *l = append(*l, x.(lot[T])) }
func (l *lots[T]) Pop() any {
	last := (*l)[len(*l)-1]
	(*l)[len(*l)-1] = lot[T]{}
	*l = (*l)[:len(*l)-1]
	return last
}

// Add offers an item, and returns those that now have no place, which may be the item itself.
func (s *Sample[T]) Add(item T, size int) (evicted []T) {
	heap.Push(&s.kept, lot[T]{item, size, s.added, s.Rand.Uint64()})
	s.added++
	for s.total += size; len(s.kept) > 0 && s.total-s.kept[0].size >= s.Size; {
		out := heap.Pop(&s.kept).(lot[T])
		s.total -= out.size
		evicted = append(evicted, out.item)
	}
	return evicted
}

// Items returns the sample in the order in which it was added.
func (s *Sample[T]) Items() []T {
	var items []T
	for _, l := range slices.SortedFunc(slices.Values(s.kept), func(a, b lot[T]) int { return cmp.Compare(a.order, b.order) }) {
		items = append(items, l.item)
	}
	return items
}
