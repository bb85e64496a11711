package network

import (
	"iter"
	"math/rand/v2"

	"treegraft/internal/nn/matrix"
)

// noise is dropout: in training, random atoms and random units are left out, and the rest scaled up to make
// up for them. Each choice is a hash of the step and the place, so the backward pass can make it again
// and no core waits for a shared generator. A nil *noise leaves nothing out.
type noise struct {
	// masks is a long random run of zeros and scales. A row's mask is a window on it.
	masks []float32
	// atomShare is the share of atoms left out.
	atomShare float32
	step      uint64
}

const maskWindows = 1 << 12

func newNoise(w Widths, unitShare, atomShare float32, rng *rand.Rand) *noise {
	widestRow := max(w.Word, w.context(), (asHead+1)*w.Role, padded(w.Encoded))
	n := &noise{masks: make([]float32, maskWindows+widestRow), atomShare: atomShare, step: rng.Uint64()}
	for i := range int((1 - unitShare) * float32(len(n.masks))) {
		n.masks[i] = 1 / (1 - unitShare)
	}
	rng.Shuffle(len(n.masks), func(i, j int) { n.masks[i], n.masks[j] = n.masks[j], n.masks[i] })
	return n
}

// draw returns 32 random bits for a purpose and a row, by the finalizer of SplitMix64.
func (n *noise) draw(purpose, row int) uint32 {
	x := (n.step<<32 ^ n.step>>32 ^ uint64(purpose)<<20 ^ uint64(row)) * 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return uint32(x >> 32)
}

// Sites number the places in the network where units are left out, from the bottom up. They are purposes for draw.
const (
	wordsSite   = 0
	encodedSite = wordSlot - 1
)

func contextSite(layer int) int { return 1 + layer }
func rolesSite(n *Network) int  { return contextSite(n.Layers) }
func arcsSite(n *Network) int   { return rolesSite(n) + 1 }

// drop sets a shard's rows of dst to those of src, masked.
func (n *noise) drop(site int, s shard, dst, src matrix.Matrix) {
	if n == nil {
		if &dst.Data[0] != &src.Data[0] {
			s.rows(dst).CopyFrom(s.rows(src))
		}
		return
	}
	for row := s[0].first; row < s.end(); row++ {
		matrix.Multiply(dst.Row(row), src.Row(row), n.masks[n.draw(site, row)%maskWindows:])
	}
}

// The slots of a word. They are purposes for draw, and start clear of the sites.
const (
	wordSlot = 64 + iota
	raritySlot
	vectorSlot
	hintSlot
	firstAtomSlot
)

// happens is true for a share of the slots and rows.
func (n *noise) happens(share float32, slot, row int) bool {
	return n != nil && float32(n.draw(slot, row)) < share*(1<<32)
}

// keeps reports whether what a word has in a slot is used.
func (n *noise) keeps(slot, row int) bool { return n == nil || !n.happens(n.atomShare, slot, row) }

// atoms yields those atoms of a word that are not left out. A word has so many that leaving
// out some seldom hides which word it is, so now and then all go, or all that are its own.
func (n *noise) atoms(row int, word *Word) iter.Seq[int32] {
	const hiddenWords = 0.07
	return func(yield func(int32) bool) {
		atoms := word.Atoms
		if n.happens(hiddenWords, wordSlot, row) {
			atoms = nil
		} else if n.happens(word.Rarity, raritySlot, row) {
			atoms = atoms[:word.Shared]
		}
		for i, atom := range atoms {
			if n.keeps(firstAtomSlot+i, row) && !yield(atom) {
				return
			}
		}
		if word.Hint != Unknown && n.keeps(hintSlot, row) {
			yield(word.Hint)
		}
	}
}

func (n *noise) atomScale() float32 {
	if n == nil {
		return 1
	}
	return 1 / (1 - n.atomShare)
}
