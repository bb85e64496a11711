package feature

import (
	"math/bits"
	"slices"

	"treegraft/internal/model"
)

const (
	maxAtoms     = 6
	maxTemplates = 256 // as many keys as a weights.Scorer can add
)

// Templates are conjunctions of atoms.
type Templates struct {
	names []string
	// bySize has the templates of up to two atoms, of three, of four, and of more.
	// Each group has a loop of its own, with no branch in it.
	bySize [4][]template
}

type template struct {
	at     [maxAtoms]uint8 // places in Atoms
	factor uint32
}

// Each position's atom is rotated by a different number of bits, so that their order counts.
const turn1, turn2, turn3, turn4, turn5 = 5, 11, 17, 23, 28

func (t *template) atom(a *Atoms, i, turn int) uint32 { return bits.RotateLeft32(a[t.at[i]], turn) }

// These are the sums of a template's first atoms.
func (t *template) two(a *Atoms) uint32   { return a[t.at[0]] + t.atom(a, 1, turn1) }
func (t *template) three(a *Atoms) uint32 { return t.two(a) + t.atom(a, 2, turn2) }

// Len is the number of templates.
func (ts *Templates) Len() int { return len(ts.names) }

// Keys appends one key for each template.
func (ts *Templates) Keys(dst []uint32, a *Atoms) []uint32 {
	start := len(dst)
	dst = slices.Grow(dst, ts.Len())[:start+ts.Len()]
	_ = a[0] // one check for nil, in place of one in each loop

	group := ts.bySize[0]
	keys, rest := dst[start:][:len(group)], dst[start+len(group):]
	for i := range group {
		t := &group[i]
		keys[i] = t.two(a) * t.factor
	}
	group = ts.bySize[1]
	keys, rest = rest[:len(group)], rest[len(group):]
	for i := range group {
		t := &group[i]
		keys[i] = t.three(a) * t.factor
	}
	group = ts.bySize[2]
	keys, rest = rest[:len(group)], rest[len(group):]
	for i := range group {
		t := &group[i]
		keys[i] = (t.three(a) + t.atom(a, 3, turn3)) * t.factor
	}
	group = ts.bySize[3]
	keys = rest[:len(group)]
	for i := range group {
		t := &group[i]
		keys[i] = (t.three(a) + t.atom(a, 3, turn3) + t.atom(a, 4, turn4) + t.atom(a, 5, turn5)) * t.factor
	}
	return dst
}

// Encode writes the templates.
func (ts *Templates) Encode(e *model.Encoder) { e.Strings(ts.names) }
