package valid

import (
	"iter"
	"math/bits"
	"slices"
	"strings"
)

// A set holds small numbers: tags, relations, or the places of heads in a list.
type set uint64

func only(value int) set { return 1 << value }

// below is the set of the numbers from 0 to n-1.
func below(n int) set { return 1<<n - 1 }

func (s set) has(value int) bool { return s&only(value) != 0 }

func (s set) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for rest := uint64(s); rest != 0; rest &= rest - 1 {
			if !yield(bits.TrailingZeros64(rest)) {
				return
			}
		}
	}
}

// A tag is its index in tagNames, or one of these.
const (
	foreignTag    = len(tagNames) + iota // a tag that is not UD's, and so is bound by no other rule
	foreignExtPos                        // a value of ExtPos that is no tag
	noExtPos
	tagCount
)

// A relation is its index in relationNames, or this for a label that is not UD's.
const (
	foreignRelation = len(relationNames) + iota
	relationCount
)

// tags returns the set of the tags with these names.
func tags(names string) (s set) {
	for name := range strings.FieldsSeq(names) {
		s |= only(mustFind(tagNames[:], name))
	}
	return s
}

// tagsBut is the opposite of tags.
func tagsBut(names string) set { return below(tagCount) &^ tags(names) }

// relations returns the set of the relations with these names, and their subtypes.
func relations(names string) (s set) {
	for name := range strings.FieldsSeq(names) {
		s |= only(mustFind(relationNames[:], name))
		for r, other := range relationNames {
			if strings.HasPrefix(other, name+":") {
				s |= only(r)
			}
		}
	}
	return s
}

// mustFind is for the names in the tables of rules, where a misspelling is a fault of the program.
func mustFind(names []string, name string) int {
	i := slices.Index(names, name)
	if i < 0 {
		panic("valid: the rules name " + name + ", which UD does not have")
	}
	return i
}

var tagNumbers, relationNumbers = number(tagNames[:]), number(relationNames[:])

func number(names []string) map[string]int {
	numbers := map[string]int{}
	for i, name := range names {
		numbers[name] = i
	}
	return numbers
}

func tagOf(name string) int {
	if i, known := tagNumbers[name]; known {
		return i
	}
	return foreignTag
}

// relationOf returns the relation of a label. That may have one subtype, of small letters from a to z.
func relationOf(label string) int {
	if i, known := relationNumbers[label]; known {
		return i
	}
	main, subtype, _ := strings.Cut(label, ":")
	wellFormed := subtype != "" && !strings.ContainsFunc(subtype, func(r rune) bool { return r < 'a' || r > 'z' })
	if i, known := relationNumbers[main]; known && wellFormed {
		return i
	}
	return foreignRelation
}
