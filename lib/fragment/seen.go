package fragment

import (
	"hash/maphash"

	"treegraft/lib/conll"
)

// A fingerprint is wide enough that two different sentences never share one in practice.
type fingerprint [2]uint64

var seeds = [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}

func fingerprintOf(text []byte) fingerprint {
	return fingerprint{maphash.Bytes(seeds[0], text), maphash.Bytes(seeds[1], text)}
}

// Seen counts sentences by their words, in about 50 bytes for each distinct one.
type Seen struct {
	counts map[fingerprint]int32
	text   []byte
}

// Add returns how often the words of s have now been seen.
func (d *Seen) Add(s *conll.Sentence) int {
	if d.counts == nil {
		d.counts = map[fingerprint]int32{}
	}
	d.text = s.AppendText(d.text[:0])
	key := fingerprintOf(d.text)
	d.counts[key]++
	return int(d.counts[key])
}
