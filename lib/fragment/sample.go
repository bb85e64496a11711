package fragment

import (
	"cmp"
	"container/heap"
	"math/rand/v2"
	"slices"
)

// A Sample is a uniform random choice from a stream, just large enough that
// its sizes add up to Size. It holds nothing else in memory.
//
// Each item draws a random ticket, and the sample is the items with the lowest tickets.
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
	heap.Push(&s.kept, lot[T]{item: item, size: size, order: s.added, ticket: s.Rand.Uint64()})
	s.added++
	s.total += size
	// The highest ticket goes for as long as the rest are enough without it.
	for len(s.kept) > 0 && s.total-s.kept[0].size >= s.Size {
		out := heap.Pop(&s.kept).(lot[T])
		s.total -= out.size
		evicted = append(evicted, out.item)
	}
	return evicted
}

// Items returns the sample in the order in which it was added.
func (s *Sample[T]) Items() []T {
	byOrder := func(a, b lot[T]) int { return cmp.Compare(a.order, b.order) }
	var items []T
	for _, l := range slices.SortedFunc(slices.Values(s.kept), byOrder) {
		items = append(items, l.item)
	}
	return items
}
