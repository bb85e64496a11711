package aligner

import "math"

// pairCounts holds, for each source class, how often it is expected to be
// linked with each target class. Only pairs that were ever likely take room.
type pairCounts []row

// A row holds a count for each of some classes. It is a cuckoo hash table whose size is a power of two. A class has
// just two places in it, so a lookup, which fails more often than not, needs no branch.
type row struct {
	cells []cell
	used  int
}

type cell struct {
	class int32 // 0 is an empty cell, whose count is 0
	count float32
}

// A key is a class with its two places, before they are cut to a row's size.
type key struct {
	class int32
	a, b  uint32
}

func keyOf(class int32) key {
	h := uint64(class) * 0x9e3779b97f4a7c15
	h = (h ^ h>>32) * 0xd6e8feb86659fd93
	return key{class, uint32(h >> 40), uint32(h >> 16)}
}

var emptyRow = row{cells: make([]cell, 1)}

// readable returns r, or a stand-in for it if it has no cells yet.
func (r *row) readable() *row {
	if r.used == 0 {
		return &emptyRow
	}
	return r
}

// count returns the count of a class. The row must be readable.
func (r *row) count(k key) float32 {
	mask := uint32(len(r.cells) - 1)
	x, y := r.cells[k.a&mask], r.cells[k.b&mask]
	// The compiler chooses between integers without a branch, but not between floats.
	xBits, yBits := math.Float32bits(x.count), math.Float32bits(y.count)
	var bits uint32
	if x.class == k.class {
		bits = xBits
	}
	if y.class == k.class {
		bits = yBits
	}
	return math.Float32frombits(bits)
}

// add raises the count of a class, which must not be 0.
func (r *row) add(class int32, count float32) {
	if r.used > 0 {
		k, mask := keyOf(class), uint32(len(r.cells)-1)
		for _, at := range [2]uint32{k.a, k.b} {
			c := &r.cells[at&mask]
			if c.class == class {
				c.count += count
				return
			}
		}
	}
	r.used++
	if 2*r.used > len(r.cells) { // cuckoo hashing works only while half of the cells are free
		r.grow()
	}
	r.insert(cell{class, count})
}

// mostPushes is how many cells one insertion may move before the row grows instead.
const mostPushes = 32

// insert puts c in its first place. The cell that was there moves to its other place, and so on.
func (r *row) insert(c cell) {
	mask := uint32(len(r.cells) - 1)
	at := keyOf(c.class).a
	for range mostPushes {
		c, r.cells[at&mask] = r.cells[at&mask], c
		if c.class == 0 {
			return
		}
		pushed := keyOf(c.class)
		at ^= pushed.a ^ pushed.b // turns either of its places into the other
	}
	r.grow()
	r.insert(c)
}

func (r *row) grow() {
	const smallest = 4
	old := r.cells
	r.cells = make([]cell, max(2*len(old), smallest))
	for _, c := range old {
		if c.class != 0 {
			r.insert(c)
		}
	}
}
