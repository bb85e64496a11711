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
	leanFrequency = 0.001 // of all words
	leanPauses    = 0.1   // as a share of the average word's
)

// findLeanings returns one for each word of side d.
func (m *Model) findLeanings(c *Corpus, d int) []leaning {
	words := &m.languages[d][wordLevel]
	leanings, pauses := make([]leaning, len(words.names)), make([][2]int, len(words.names))
	for id, name := range words.names {
		if conll.Punctuation(name) {
			leanings[id] = pause
		}
	}
	total := 0
	var pair [2][]token
	for n := range c.pairs {
		c.tokens(&pair, n)
		for i, t := range pair[d] {
			for side, j := range [2]int{i - 1, i + 1} {
				if j < 0 || j == len(pair[d]) || leanings[pair[d][j].class[wordLevel]] == pause {
					pauses[t.class[wordLevel]][side]++
					total++
				}
			}
		}
	}
	for id, p := range pauses {
		expected := words.seen[id] * float32(total) / (2 * m.size[d])
		if leanings[id] == pause || words.seen[id] < leanFrequency*m.size[d] || expected < 10 || float32(min(p[0], p[1])) > leanPauses*expected {
			continue
		}
		if leanings[id] = leansRight; p[0] < p[1] {
			leanings[id] = leansLeft
		}
	}
	return leanings
}

// addLeaners gives each unlinked leaning word of side d, as T, the link of its
// host. It is in one direction only, so it never enters the intersection.
func (sh *sheet) addLeaners(links []align.Link, d int) []align.Link {
	leaningAt := func(j int) leaning { return sh.leanings[d][sh.words[d][j].class[wordLevel]] }
	linked := slices.Repeat([]int32{-1}, len(sh.words[d]))
	for _, l := range links {
		linked[l.T] = l.S
	}
	links = links[:0]
	for j := range linked {
		host := j
		for way := leaningAt(j); host >= 0 && host < len(linked) && linked[host] < 0 && leaningAt(host) == way && way%2 != 0; {
			host += int(way)
		}
		if host >= 0 && host < len(linked) && linked[host] >= 0 && (host == j || leaningAt(host) != pause) {
			links = append(links, align.Link{S: linked[host], T: int32(j)})
		}
	}
	return links
}
