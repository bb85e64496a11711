package check

import (
	"maps"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// likeness says how much a short text is like a long one: 0 if not at all, and about 1 if it is a random part of it.
//
// Words alone would fail a language in which most words are rare, and runs of letters alone would pass a related
// language. So it is the mean of the two. Accents are left out, since writers of one language differ in using them.
func likeness(short, long counts) float64 {
	short, long = withoutAccents(short), withoutAccents(long)
	return (relativeOverlap(short, long) + relativeOverlap(trigrams(short), trigrams(long))) / 2
}

// relativeOverlap divides the overlap by what a random sample of the same size would have. Such a sample misses a word
// whose share is p with a chance of exp(-size × p), so a short text overlaps little even with its own language.
func relativeOverlap(short, long counts) float64 {
	size, total := float64(short.total()), float64(long.total())
	expected := 0.0
	for _, count := range slices.Sorted(maps.Values(long)) { // sorted, so that the sum is always rounded alike
		share := float64(count) / total
		expected += share * (1 - math.Exp(-size*share))
	}
	if expected == 0 {
		return 0
	}
	return overlap(short, long) / expected
}

func withoutAccents(words counts) counts {
	const firstAccent, lastAccent = '\u0300', '\u036f' // those that go on letters of any alphabet
	drop := func(r rune) rune {
		if r >= firstAccent && r <= lastAccent {
			return -1
		}
		return r
	}
	plain := counts{}
	for word, n := range words {
		plain[strings.Map(drop, norm.NFD.String(word))] += n
	}
	return plain
}

// trigrams counts each run of three letters, with a word's two ends as letters.
func trigrams(words counts) counts {
	const length = 3
	runs := counts{}
	for word, n := range words {
		letters := []rune(" " + word + " ")
		for i := 0; i+length <= len(letters); i++ {
			runs[string(letters[i:i+length])] += n
		}
	}
	return runs
}
