package feature

// Dropout leaves features out of training examples at random, so that no few of them carry a decision alone.
type Dropout struct {
	limit uint32
	salt  uint32
}

// NewDropout leaves out the given share.
func NewDropout(share float64, seed uint64) Dropout {
	return Dropout{limit: uint32(share * (1 << 32)), salt: uint32(seed>>32) ^ uint32(seed)}
}

// Redraw picks other features to leave out. Until then, the same feature is always treated alike.
func (d *Dropout) Redraw() { d.salt = d.salt*1664525 + 1013904223 }

// Thin removes the features that are left out from keys, in place.
func (d *Dropout) Thin(keys []uint32) []uint32 {
	if d.limit == 0 {
		return keys
	}
	n := 0
	for _, key := range keys {
		keys[n] = key
		if (key^d.salt)*0x9e3779b1 >= d.limit {
			n++
		}
	}
	return keys[:n]
}
