package voting

import (
	"slices"
	"strings"

	"treegraft/lib/conll"
)

// A Text holds an analysis of a text, to be carried over to the same text in other sentences.
//
// Both are cut from one stream of words, and each may have gaps. So where two sentences overlap, the shared words start
// where one of the two starts, and end where one of the two ends. Only such a stretch counts as a match. A phrase that
// two sentences merely have in common does not, since it need not have the same structure in both.
type Text struct {
	// names numbers the forms, tags and labels, and spellings is the way back.
	names     map[string]int32
	spellings []string

	words []word
	// places lists where each anchor starts, in order.
	places map[anchor][]int32
	// next is the word after the last match.
	next int
}

type word struct {
	form, tag, label int32
	// head is a place in words, or else isRoot or noHead.
	head        int32
	first, last bool // of its sentence
}

const isRoot, noHead = -1, -2

// An anchor is the forms of some words in a row, by which a stretch is looked up. Those of a shorter sentence are padded
// with 0. A stretch shorter than this matches only as a whole sentence of both texts, or right after another match.
type anchor [4]int32

// mostTried bounds the places that are tried for one anchor, on each side of the last match.
const mostTried = 200

func anchorOf(forms []int32) (a anchor) {
	copy(a[:], forms)
	return a
}

// number counts from 1, so that a form which the text lacks is 0.
func (t *Text) number(name string) int32 {
	if t.names[name] == 0 {
		name = strings.Clone(name) // or it would keep its whole sentence in memory
		t.spellings = append(t.spellings, name)
		t.names[name] = int32(len(t.spellings))
	}
	return t.names[name]
}

func (t *Text) spelling(number int32) string { return t.spellings[number-1] }

// Add appends the next sentence of the analysis.
func (t *Text) Add(s *conll.Sentence) {
	if s.Empty() {
		return
	}
	if t.names == nil {
		t.names, t.places = map[string]int32{}, map[anchor][]int32{}
	}
	start := len(t.words)
	forms := make([]int32, len(s.Words))
	for i := range s.Words {
		w := &s.Words[i]
		forms[i] = t.number(w.Form)
		head := int32(start + w.Head - 1)
		switch w.Head {
		case conll.Unknown:
			head = noHead
		case 0:
			head = isRoot
		}
		t.words = append(t.words, word{
			form: forms[i], tag: t.number(w.Tag()), label: t.number(w.Label), head: head,
			first: i == 0, last: i == len(forms)-1,
		})
	}
	for i := range max(len(forms)-len(anchor{}), 0) + 1 {
		key := anchorOf(forms[i:])
		t.places[key] = append(t.places[key], int32(start+i))
	}
}

// CopyTo replaces a sentence's tags and arcs with the text's, and returns how many of its words were found.
// The others get no tag and no head, and a word whose head lies outside the sentence gets no head.
// Sentences should come in the order of the text, which decides among the places of one that is repeated.
func (t *Text) CopyTo(s *conll.Sentence) (found int) {
	if s.Empty() {
		return 0
	}
	forms := make([]int32, len(s.Words))
	heads, labels := slices.Repeat([]int{conll.Unknown}, len(forms)+1), make([]string, len(forms)+1)
	for i := range s.Words {
		forms[i] = t.names[s.Words[i].Form]
		s.Words[i].CPOS, s.Words[i].POS = conll.None, conll.None
	}
	follows := true // the words before i were found, so the text may simply go on
	for i := 0; i < len(forms); {
		place, length := t.find(forms, i, follows)
		for k, w := range t.words[place : place+length] {
			s.Words[i+k].SetTag(t.spelling(w.tag))
			labels[i+k+1] = t.spelling(w.label)
			if head := int(w.head); head == isRoot {
				heads[i+k+1] = 0
			} else if head >= place && head < place+length {
				heads[i+k+1] = i + head - place + 1
			}
		}
		if follows = length > 0; follows {
			t.next = place + length
		}
		found += length
		i += max(length, 1)
	}
	s.SetTree(heads, labels)
	s.DropEnhanced()
	return found
}

// find returns the longest match for a sentence's words from the ith on. Among equals, it prefers the first after the
// last match.
func (t *Text) find(forms []int32, i int, follows bool) (place, length int) {
	if follows {
		if length = t.overlap(forms, i, t.next); length > 0 {
			return t.next, length
		}
	}
	key := anchorOf(forms[i:])
	tooShort := i > 0 && len(forms)-i < len(key)
	if tooShort {
		return 0, 0
	}
	places := t.places[key]
	after, _ := slices.BinarySearch(places, int32(t.next))
	ahead, behind := places[after:min(after+mostTried, len(places))], places[max(after-mostTried, 0):after]
	for _, candidate := range slices.Concat(ahead, behind) {
		n := t.overlap(forms, i, int(candidate))
		if n > length && n >= min(len(key), len(forms)) {
			place, length = int(candidate), n
		}
	}
	return place, length
}

// overlap returns the length of the match between a sentence from its ith word and the text from a place, or 0.
func (t *Text) overlap(forms []int32, i, place int) int {
	if place == len(t.words) || i > 0 && !t.words[place].first {
		return 0
	}
	for k, form := range forms[i:] {
		w := t.words[place+k]
		if w.form != form {
			return 0
		}
		if w.last {
			return k + 1
		}
	}
	return len(forms) - i
}
