package neural

import (
	"unicode"

	"treegraft/internal/base/spelling"
)

// An atom is one fact about a word, such as its last three letters, as a hash of its kind and its text.
// The kinds' numbers and the hash are part of the model format.
type atom uint64

type atomKind uint8

const (
	formAtom atomKind = iota
	shapeAtom
	prefixAtom
	suffixAtom
	// vectorAtom stands for a word's ready-made vector. Its text keeps the digits.
	vectorAtom
	tagAtom
	innerAtom
)

// The lengths, in letters, of the beginnings and endings that are atoms. Like the kinds, they are part of the model format.
var (
	prefixLengths = []int{1, 2, 3, 4, 6}
	suffixLengths = []int{1, 2, 3, 4, 5, 6}
)

// Each run of innerLength letters inside a word is an atom too, up to maxInner of them. They find the
// affixes that stand before other affixes, and the parts of compounds.
const (
	innerLength = 3
	maxInner    = 19
)

// newAtom is FNV-1a over the kind and the letters. With 64 bits, two atoms of one model will not collide.
func newAtom(kind atomKind, letters []rune) atom {
	const start, prime = 14695981039346656037, 1099511628211
	h := (start ^ atom(kind)) * prime
	for _, r := range letters {
		h = (h ^ atom(r)) * prime
	}
	return h
}

// atomOfTag is the same in every model format.
func atomOfTag(tag string) atom { return newAtom(tagAtom, spelling.Version2.AppendLower(nil, tag)) }

// lowered appends a word's letters in lower case, as new models have them.
func lowered(dst []rune, word string) []rune { return spelling.Present.AppendLower(dst, word) }

// shape appends the kinds of character in a word, with runs cut to one: "McDonald's" is "AaAa'a".
func shape(dst []rune, word string) []rune {
	const longest = 5
	for _, r := range word {
		switch {
		case unicode.IsUpper(r):
			r = 'A'
		case unicode.IsLower(r):
			r = 'a'
		case unicode.IsLetter(r) || unicode.IsMark(r):
			r = 'x' // of a script without case
		case unicode.IsDigit(r):
			r = '0'
		}
		if len(dst) < longest && (len(dst) == 0 || dst[len(dst)-1] != r) {
			dst = append(dst, r)
		}
	}
	return dst
}

// wordAtoms are the atoms of one word.
type wordAtoms struct {
	// version is the model format whose spelling of words is wanted. Zero means the present one.
	version int
	// spelt starts with the form.
	spelt  []atom
	vector atom
	// ending is the last letters, by which rare words are grouped in learning from raw text.
	ending atom
}

// spellingOf returns the spelling of a model format. Version 0 means the present one.
func spellingOf(version int) spelling.Rules {
	if version == 1 {
		return spelling.Version2 // fnet never took words as they were typed
	}
	return spelling.Of(version)
}

// respelt returns a form as the models of a format know it.
func respelt(version int, form string) string { return spellingOf(version).Normal(form) }

// set finds the atoms of a form, given as it was written. All digits count as the same.
func (w *wordAtoms) set(form string) {
	const endingLength = 2
	word := respelt(w.version, form)
	var room [64]rune
	w.spelt = append(w.spelt[:0], 0, newAtom(shapeAtom, shape(room[:0], word)))
	letters := spellingOf(w.version).AppendLower(room[:0], word)
	w.vector = newAtom(vectorAtom, letters)
	for i, r := range letters {
		if unicode.IsDigit(r) {
			letters[i] = '0'
		}
	}
	w.spelt[0] = newAtom(formAtom, letters)
	for _, n := range prefixLengths {
		if n <= len(letters) {
			w.spelt = append(w.spelt, newAtom(prefixAtom, letters[:n]))
		}
	}
	for _, n := range suffixLengths {
		if n <= len(letters) {
			w.spelt = append(w.spelt, newAtom(suffixAtom, letters[len(letters)-n:]))
		}
	}
	for i := 1; i <= maxInner && i+innerLength < len(letters); i++ {
		w.spelt = append(w.spelt, newAtom(innerAtom, letters[i:i+innerLength]))
	}
	w.ending = newAtom(suffixAtom, letters[max(0, len(letters)-endingLength):])
}

// A vocabulary gives each atom that a model knows its row in the network.
type vocabulary struct {
	rows  map[atom]int32
	atoms []atom
}

func (v *vocabulary) add(a atom) int32 {
	row, known := v.rows[a]
	if !known {
		if v.rows == nil {
			v.rows = map[atom]int32{}
		}
		row = int32(len(v.atoms))
		v.rows[a], v.atoms = row, append(v.atoms, a)
	}
	return row
}

// find appends the rows of those atoms that are known.
func (v *vocabulary) find(rows []int32, atoms ...atom) []int32 {
	for _, a := range atoms {
		if row, known := v.rows[a]; known {
			rows = append(rows, row)
		}
	}
	return rows
}
