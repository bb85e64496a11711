package graph

import "slices"

// candidates lists the heads allowed for each word, by ID.
type candidates [][]int16

func (c candidates) add(head, dep int) {
	if !slices.Contains(c[dep], int16(head)) {
		c[dep] = append(c[dep], int16(head))
	}
}

// endOfWord follows each word's heads in packed candidates.
const endOfWord = -1

// pack copies c into one slice with no room to spare, since training keeps one for each sentence.
func (c candidates) pack() []int16 {
	var packed []int16
	for _, heads := range c {
		packed = append(packed, heads...)
		packed = append(packed, endOfWord)
	}
	return slices.Clone(packed)
}

// unpack returns a view of packed candidates, reusing c.
func (c candidates) unpack(packed []int16) candidates {
	c = c[:0]
	for len(packed) > 0 {
		end := slices.Index(packed, endOfWord)
		c = append(c, packed[:end:end])
		packed = packed[end+1:]
	}
	return c
}
