package kernel

import "unsafe"

// Table allocates a slice that will be read at random, on huge pages where
// the system offers them: with small pages nearly every lookup would also miss the TLB.
func Table[E int8 | byte | float32 | uint64](n int) []E {
	s := make([]E, n)
	if size := n * int(unsafe.Sizeof(s[0])); size >= 2<<20 {
		adviseHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&s[0])), size))
	}
	return s
}

// Cast views bytes as signed, or the reverse, without a copy.
func Cast[To, From int8 | byte](s []From) []To {
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(s))), len(s))
}

// Prefetch starts to load table[key>>shift] for each key, where the processor can.
func Prefetch[E int8 | float32](table []E, keys []uint32, shift uint) {
	prefetch(unsafe.Pointer(unsafe.SliceData(table)), int(unsafe.Sizeof(table[0])), keys, shift)
}
