package feature

import (
	"slices"
	"strings"

	"treegraft/internal/model"
)

// Atoms is what templates read: a Token for each of a Layout's words, then its other values.
// With 256 places, a byte can index it with no bounds check.
type Atoms [256]uint32

const (
	maxWords = 21
	valuesAt = maxWords * TokenSize
	// zeroAt is never set. A template reads it for each atom that it lacks.
	zeroAt = len(Atoms{}) - 1
)

// SetWord fills in the ith word.
func (a *Atoms) SetWord(i int, t *Token) {
	// Copies this small are made in registers; one of the whole token would call memmove.
	to := (*Token)(a[i*TokenSize:])
	*(*[4]uint32)(to[0:]) = [4]uint32(t[0:])
	*(*[4]uint32)(to[4:]) = [4]uint32(t[4:])
	*(*[2]uint32)(to[8:]) = [2]uint32(t[8:])
}

// SetValue fills in the ith value.
func (a *Atoms) SetValue(i int, value uint32) { a[valuesAt+i] = value }

// SetValues fills in the values from the ith on.
func (a *Atoms) SetValues(i int, values ...uint32) { copy(a[valuesAt+i:], values) }

// A Layout names the atoms that a classifier supplies, in order. Templates call a word's atoms "word.atom".
type Layout struct {
	Words, WordAtoms, Values []string
}

// place returns where the named atom lies in Atoms, or -1.
func (l *Layout) place(name string) int {
	if i := slices.Index(l.Values, name); i >= 0 {
		return valuesAt + i
	}
	word, atom, _ := strings.Cut(name, ".")
	w, a := slices.Index(l.Words, word), slices.Index(l.WordAtoms, atom)
	if w < 0 || a < 0 {
		return -1
	}
	return w*TokenSize + a
}

// Compile reads templates separated by commas or lines, each a list of atoms, and leaves out those
// with an atom in without. "#" starts a comment. The text is the program's own, so a mistake in it panics.
func (l *Layout) Compile(text string, without []string) *Templates {
	var names []string
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "#")
		for name := range strings.SplitSeq(line, ",") {
			atoms := strings.Fields(name)
			if len(atoms) > 0 && !usesAny(atoms, without) {
				names = append(names, strings.Join(atoms, " "))
			}
		}
	}
	ts, bad := l.compile(names)
	if ts == nil {
		panic("feature: bad template " + bad)
	}
	return ts
}

// usesAny reports whether one of the atoms is of one of the kinds, as "s0.word" is of the kind "word".
func usesAny(atoms, kinds []string) bool {
	return slices.ContainsFunc(atoms, func(atom string) bool {
		kind := atom[strings.Index(atom, ".")+1:]
		return slices.Contains(kinds, kind)
	})
}

// compile returns the templates, or nil and the first name that it cannot use.
func (l *Layout) compile(names []string) (_ *Templates, bad string) {
	ts := new(Templates)
	for _, name := range names {
		atoms := strings.Fields(name)
		if len(atoms) > maxAtoms || ts.Len() == maxTemplates {
			return nil, name
		}
		t := template{factor: Hash(name) | 1}
		for i := range t.at {
			at := zeroAt
			if i < len(atoms) {
				at = l.place(atoms[i])
			}
			if at < 0 {
				return nil, name
			}
			t.at[i] = uint8(at)
		}
		group := min(max(len(atoms)-2, 0), len(ts.bySize)-1)
		ts.bySize[group] = append(ts.bySize[group], t)
		ts.names = append(ts.names, name)
	}
	return ts, ""
}

// Decode reads templates. If they are corrupt it tells d so, and returns an empty list.
func (l *Layout) Decode(d *model.Decoder) *Templates {
	ts, _ := l.compile(d.Strings())
	if !d.Require(ts != nil) {
		return new(Templates)
	}
	return ts
}

// Split parts templates of this layout into those with an atom of one of the kinds, and the rest.
func (l *Layout) Split(ts *Templates, kinds ...string) (with, without *Templates) {
	var these, others []string
	for _, name := range ts.names {
		if usesAny(strings.Fields(name), kinds) {
			these = append(these, name)
		} else {
			others = append(others, name)
		}
	}
	with, _ = l.compile(these)
	without, _ = l.compile(others)
	return with, without
}
