package aligner

import (
	"slices"

	"treegraft/lib/align"
	"treegraft/lib/conll"
)

// An article or a case marker that the other language lacks belongs with its
// host word's link. The text itself shows which words these are and which way they lean:
// they are common, and hardly ever stand next to a pause on the side of their host.
type leaning int8

const (
	leansLeft  leaning = -1
	standsFree leaning = 0
	leansRight leaning = 1
	pause      leaning = 2 // punctuation
)

const (
	// A leaning word makes up at least leanFrequency of all words.
	leanFrequency = 0.001
	// On one side it has at most leanPauses of the pauses that an average word would have there.
	leanPauses = 0.1
	// That says little unless the average word would have fewestPauses.
	fewestPauses = 10
)

// pauseCounts counts how often a word has punctuation, or the sentence's edge, on each side.
type pauseCounts struct{ left, right int }

// findLeanings returns one for each word of side d.
func (m *Model) findLeanings(c *Corpus, d int) []leaning {
	words := &m.languages[d][wordLevel]
	leanings := make([]leaning, len(words.names))
	for id, name := range words.names {
		if conll.Punctuation(name) {
			leanings[id] = pause
		}
	}
	pauses, total := countPauses(c, d, leanings)
	for id, p := range pauses {
		expected := words.seen[id] * float32(total) / (2 * m.size[d])
		common := words.seen[id] >= leanFrequency*m.size[d] && expected >= fewestPauses
		avoidsPauses := float32(min(p.left, p.right)) <= leanPauses*expected
		switch {
		case leanings[id] == pause || !common || !avoidsPauses:
		case p.left < p.right:
			leanings[id] = leansLeft
		default:
			leanings[id] = leansRight
		}
	}
	return leanings
}

// countPauses returns the counts of each word of side d, and their sum.
func countPauses(c *Corpus, d int, leanings []leaning) (counts []pauseCounts, total int) {
	counts = make([]pauseCounts, len(leanings))
	var pair [2][]token
	isPause := func(i int) bool {
		return i < 0 || i == len(pair[d]) || leanings[pair[d][i].class[wordLevel]] == pause
	}
	for n := range c.pairs {
		c.tokens(&pair, n)
		for i := range pair[d] {
			word := &counts[pair[d][i].class[wordLevel]]
			if isPause(i - 1) {
				word.left++
				total++
			}
			if isPause(i + 1) {
				word.right++
				total++
			}
		}
	}
	return counts, total
}

const unlinked = -1

// addLeaners gives each unlinked leaning word of side d, as T, the link of its
// host. It is in one direction only, so it never enters the intersection.
func (sh *sheet) addLeaners(links []align.Link, d int) []align.Link {
	linkOf := slices.Repeat([]int32{unlinked}, len(sh.words[d]))
	for _, l := range links {
		linkOf[l.T] = l.S
	}
	links = links[:0]
	for j, s := range linkOf {
		if s == unlinked {
			s = sh.hostLink(d, j, linkOf)
		}
		if s != unlinked {
			links = append(links, align.Link{S: s, T: int32(j)})
		}
	}
	return links
}

// hostLink returns the link of the word that word j leans on, looking past unlinked words that lean the same way.
func (sh *sheet) hostLink(d, j int, linkOf []int32) int32 {
	leaningAt := func(i int) leaning { return sh.leanings[d][sh.words[d][i].class[wordLevel]] }
	way := leaningAt(j)
	if way != leansLeft && way != leansRight {
		return unlinked
	}
	for host := j + int(way); host >= 0 && host < len(linkOf) && leaningAt(host) != pause; host += int(way) {
		if linkOf[host] != unlinked || leaningAt(host) != way {
			return linkOf[host]
		}
	}
	return unlinked
}
