package feature

// Dropout leaves features out of training examples at random, so that no few of them carry a decision alone.
// The zero value leaves out none.
type Dropout struct {
	limit uint32 // a feature is left out if its key, hashed with the salt, is below this
	salt  uint32
}

// NewDropout leaves out the given share.
func NewDropout(share float64, seed uint64) Dropout {
	return Dropout{limit: uint32(share * (1 << 32)), salt: uint32(seed>>32) ^ uint32(seed)}
}

// Redraw picks other features to leave out. Until then, the same feature is always treated alike.
func (d *Dropout) Redraw() {
	const multiplier, increment = 1664525, 1013904223 // a linear congruential generator of full period
	d.salt = d.salt*multiplier + increment
}

// Thin removes the features that are left out from keys, in place.
func (d *Dropout) Thin(keys []uint32) []uint32 {
	if d.limit == 0 {
		return keys
	}
	n := 0
	for _, key := range keys {
		keys[n] = key // always stored, which spares a branch that cannot be predicted
		if (key^d.salt)*goldenRatio >= d.limit {
			n++
		}
	}
	return keys[:n]
}
