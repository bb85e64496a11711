package neural

import (
	"math/rand/v2"
	"slices"

	"treegraft/internal/nn/network"
	"treegraft/lib/parser"
)

// A network that sees a few trees many times learns them by heart. Swapping phrases between them shows it the same
// constructions in ever new company (Dehouck and Gómez-Rodríguez 2020). A phrase is a word with all that depends on
// it, where those stand together, and it only replaces one that plays the same role. The new sentence is
// often nonsense, but its tree is as right as those that it was made from.

// swapAgain is the chance of a first swap in a sentence, and of each further one. Three sentences in ten stay as they are.
const swapAgain = 0.7

// A role is what two phrases must share to stand for each other.
type role struct {
	tag, label, headTag int16
	beforeHead          bool
}

// A phrase is the words of a sentence from index start up to end, of which only top has its head outside.
type phrase struct {
	sentence        network.Sentence
	start, end, top int
}

func (p phrase) role() role {
	top := p.sentence[p.top]
	head := int(top.Head) - 1
	return role{tag: top.Tag, label: top.Label, headTag: p.sentence[head].Tag, beforeHead: p.top < head}
}

// phrasesOf lists the phrases of s that have a known label, and a word for their head.
func phrasesOf(s network.Sentence) (phrases []phrase) {
	spans, sizes := make([]phrase, len(s)), make([]int, len(s))
	for i := range s {
		spans[i] = phrase{sentence: s, start: i, end: i + 1, top: i}
	}
	// Each word widens the spans of the words above it. Counting the steps ends the climb in a cycle.
	for i := range s {
		for above, steps := i, 0; above >= 0 && steps < len(s); steps++ {
			spans[above].start = min(spans[above].start, i)
			spans[above].end = max(spans[above].end, i+1)
			sizes[above]++
			above = int(s[above].Head) - 1
		}
	}
	for i, span := range spans {
		head := int(s[i].Head) - 1
		attached := head >= 0 && s[i].Label != network.Unknown
		unbroken := sizes[i] == span.end-span.start
		headOutside := head < span.start || head >= span.end
		if attached && unbroken && headOutside {
			phrases = append(phrases, span)
		}
	}
	return phrases
}

// replacedBy returns a copy of p's sentence with the words of other in the place of p.
func (p phrase) replacedBy(other phrase) network.Sentence {
	s := slices.Concat(p.sentence[:p.start], other.sentence[other.start:other.end], p.sentence[p.end:])
	growth := len(s) - len(p.sentence)
	shift := p.start - other.start
	top := other.top + shift
	s[top].Head = p.sentence[p.top].Head
	for i := range s {
		s[i].Alternatives = nil // their heads are those of another sentence
		belowTop := i >= p.start && i < p.end+growth && i != top
		if belowTop {
			s[i].Head += int16(shift)
		} else if int(s[i].Head) > p.end {
			s[i].Head += int16(growth)
		}
	}
	return s
}

// A phraseBook holds the phrases of a corpus.
type phraseBook map[role][]phrase

func newPhraseBook(trees []network.Sentence) phraseBook {
	book := phraseBook{}
	for _, s := range trees {
		for _, p := range phrasesOf(s) {
			book[p.role()] = append(book[p.role()], p)
		}
	}
	return book
}

// vary returns the trees that the book was made from, with some phrases swapped for others. It changes none of them.
func (b phraseBook) vary(trees []network.Sentence, rng *rand.Rand) []network.Sentence {
	varied := slices.Clone(trees)
	for i := range varied {
		for rng.Float64() < swapAgain {
			varied[i] = b.swapOne(varied[i], rng)
		}
	}
	return varied
}

func (b phraseBook) swapOne(s network.Sentence, rng *rand.Rand) network.Sentence {
	phrases := phrasesOf(s)
	if len(phrases) == 0 {
		return s
	}
	old := phrases[rng.IntN(len(phrases))]
	others := b[old.role()]
	if len(others) == 0 {
		return s
	}
	swapped := old.replacedBy(others[rng.IntN(len(others))])
	if len(swapped) > parser.MaxWords {
		return s
	}
	return swapped
}
