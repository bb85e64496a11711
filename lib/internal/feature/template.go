package feature

import (
	"math/bits"
	"slices"
	"strings"

	"treegraft/lib/internal/model"
)

// Atoms is what templates read: a Token for each of a Layout's words, then its other values.
type Atoms [256]uint32

const (
	valuesAt  = 21 * TokenSize
	zeroAt    = len(Atoms{}) - 1
	maxAtoms  = 6
	maxLength = 256 // what weights.Scorer can add
)

// SetWord fills in the ith word.
func (a *Atoms) SetWord(i int, t *Token) {
	// Copies this small are made in registers; one of the whole token would call memmove.
	to := (*Token)(a[i*TokenSize:])
	*(*[4]uint32)(to[0:]), *(*[4]uint32)(to[4:]), *(*[2]uint32)(to[8:]) = [4]uint32(t[0:]), [4]uint32(t[4:]), [2]uint32(t[8:])
}

// SetValues fills in the values from the ith on.
func (a *Atoms) SetValues(i int, values ...uint32) { copy(a[valuesAt+i:], values) }

// A Layout names the atoms that a classifier supplies, in order. Templates call a word's atoms "word.atom".
type Layout struct {
	Words, WordAtoms, Values []string
}

func (l *Layout) place(name string) int {
	word, atom, dotted := strings.Cut(name, ".")
	if i := slices.Index(l.Values, name); i >= 0 {
		return valuesAt + i
	}
	if w, a := slices.Index(l.Words, word), slices.Index(l.WordAtoms, atom); dotted && w >= 0 && a >= 0 {
		return w*TokenSize + a
	}
	return -1
}

// Templates are conjunctions of atoms.
type Templates struct {
	names  []string
	bySize [4][]template // of up to two atoms, three, four, and more
}

type template struct {
	at     [maxAtoms]uint8
	factor uint32
}

func (t *template) atom(a *Atoms, i, turn int) uint32 { return bits.RotateLeft32(a[t.at[i]], turn) }
func (t *template) two(a *Atoms) uint32               { return a[t.at[0]] + t.atom(a, 1, 5) }

// Compile reads templates separated by commas or lines, each a list of atoms,
// and leaves out those with an atom in without. "#" starts a comment. The text is the program's own, so a mistake in it panics.
func (l *Layout) Compile(text string, without []string) *Templates {
	var names []string
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "#")
		for t := range strings.SplitSeq(line, ",") {
			atoms := strings.Fields(t)
			if len(atoms) > 0 && !slices.ContainsFunc(atoms, func(a string) bool { return slices.Contains(without, a[strings.Index(a, ".")+1:]) }) {
				names = append(names, strings.Join(atoms, " "))
			}
		}
	}
	t, bad := l.compile(names)
	if t == nil {
		panic("feature: bad template " + bad)
	}
	return t
}

func (l *Layout) compile(names []string) (_ *Templates, bad string) {
	all := &Templates{names: names}
	for i, name := range names {
		atoms := strings.Fields(name)
		if len(atoms) > maxAtoms || i == maxLength {
			return nil, name
		}
		t := template{factor: Hash(name) | 1}
		for i := range t.at {
			at := zeroAt
			if i < len(atoms) {
				at = l.place(atoms[i])
			}
			if t.at[i] = uint8(at); at < 0 {
				return nil, name
			}
		}
		size := min(max(len(atoms)-2, 0), 3)
		all.bySize[size] = append(all.bySize[size], t)
	}
	return all, ""
}

// Len is the number of templates.
func (ts *Templates) Len() int { return len(ts.names) }

// Keys appends one key for each template. Atoms are already well mixed, so a
// rotation for each position and one multiplication spread the high bits, which are all that a table uses.
func (ts *Templates) Keys(dst []uint32, a *Atoms) []uint32 {
	start := len(dst)
	dst = slices.Grow(dst, len(ts.names))[:start+len(ts.names)]
	keys := dst[start:]
	for i := range ts.bySize[0] {
		t := &ts.bySize[0][i]
		keys[i] = t.two(a) * t.factor
	}
	keys = keys[len(ts.bySize[0]):]
	for i := range ts.bySize[1] {
		t := &ts.bySize[1][i]
		keys[i] = (t.two(a) + t.atom(a, 2, 11)) * t.factor
	}
	keys = keys[len(ts.bySize[1]):]
	for i := range ts.bySize[2] {
		t := &ts.bySize[2][i]
		keys[i] = (t.two(a) + t.atom(a, 2, 11) + t.atom(a, 3, 17)) * t.factor
	}
	keys = keys[len(ts.bySize[2]):]
	for i := range ts.bySize[3] {
		t := &ts.bySize[3][i]
		keys[i] = (t.two(a) + t.atom(a, 2, 11) + t.atom(a, 3, 17) + t.atom(a, 4, 23) + t.atom(a, 5, 28)) * t.factor
	}
	return dst
}

// Encode writes the templates.
func (ts *Templates) Encode(e *model.Encoder) { e.Strings(ts.names) }

// Decode reads templates.
func (l *Layout) Decode(d *model.Decoder) *Templates {
	t, _ := l.compile(d.Strings())
	d.Require(t != nil)
	return t
}

// SetValue fills in the ith value.
func (a *Atoms) SetValue(i int, value uint32) { a[valuesAt+i] = value }
