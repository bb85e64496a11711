package weights

// A Batch makes many small sums at once. Lookups wait on memory, and fetching
// ahead for a few hundred keys lets them wait together.
type Batch struct {
	Scorer
	keys []uint32
	sums []pendingSum
}

type pendingSum struct {
	into  *float32
	end   int // of its keys, which start where the previous sum's end
	class int
}

// batchKeys cache lines make 32 kB, so a batch's rows are still in the nearest cache when they are added.
const batchKeys = 512

// SumInto sets *into to Sum(keys, class), by the next Flush at the latest.
func (b *Batch) SumInto(into *float32, keys []uint32, class int) {
	b.Prefetch(keys)
	b.keys = append(b.keys, keys...)
	b.sums = append(b.sums, pendingSum{into: into, end: len(b.keys), class: class})
	if len(b.keys) >= batchKeys {
		b.Flush()
	}
}

// Flush makes the sums that are waiting.
func (b *Batch) Flush() {
	start := 0
	for _, s := range b.sums {
		*s.into = b.Sum(b.keys[start:s.end], s.class)
		start = s.end
	}
	b.keys, b.sums = b.keys[:0], b.sums[:0]
}
