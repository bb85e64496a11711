package aligner

import "math"

// pairCounts holds, for each source class, how often it is expected to be
// linked with each target class. Only pairs that were ever likely take room.
type pairCounts []row

// A row is a cuckoo hash table whose size is a power of two. A class has just
// two places in it, so a lookup, which fails more often than not, needs no branch.
type row struct {
	cells []cell
	used  int
}

type cell struct {
	target int32 // 0 is an empty cell, whose count is 0
	count  float32
}

// places gives a class's two places, before they are cut to a row's size.
func places(target int32) (a, b uint32) {
	h := uint64(target) * 0x9e3779b97f4a7c15
	h = (h ^ h>>32) * 0xd6e8feb86659fd93
	return uint32(h >> 40), uint32(h >> 16)
}

// count takes the places of target. The row must have cells.
func (r *row) count(target int32, a, b uint32) float32 {
	mask := uint32(len(r.cells) - 1)
	x, y := r.cells[a&mask], r.cells[b&mask]
	var bits uint32
	if xBits := math.Float32bits(x.count); x.target == target {
		bits = xBits
	}
	if yBits := math.Float32bits(y.count); y.target == target {
		bits = yBits
	}
	return math.Float32frombits(bits)
}

func (r *row) add(target int32, count float32) {
	if a, b := places(target); r.used > 0 {
		for _, at := range [2]uint32{a, b} {
			if c := &r.cells[at&uint32(len(r.cells)-1)]; c.target == target {
				c.count += count
				return
			}
		}
	}
	if r.used++; 2*r.used > len(r.cells) {
		r.grow()
	}
	r.insert(cell{target, count})
}

// insert pushes other cells to their second places, and grows the row if that goes on too long.
func (r *row) insert(c cell) {
	mask := uint32(len(r.cells) - 1)
	at, _ := places(c.target)
	for range 32 {
		if c, r.cells[at&mask] = r.cells[at&mask], c; c.target == 0 {
			return
		}
		a, b := places(c.target)
		at ^= a ^ b
	}
	r.grow()
	r.insert(c)
}

func (r *row) grow() {
	old := r.cells
	r.cells = make([]cell, max(2*len(old), 4))
	for _, c := range old {
		if c.target != 0 {
			r.insert(c)
		}
	}
}
