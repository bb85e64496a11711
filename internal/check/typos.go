package check

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"treegraft/internal/base/ud"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

// A column is the tags or the labels of the gold trees, with the names that they are expected to have.
type column struct {
	kind     string
	name     func(*conll.Word) string
	used     counts
	expected counts
}

// misspellings returns a warning for each tag or label that is not expected, but is nearly one that is.
// A speaker may well add names of their own, so one that is like no other passes.
func misspellings(gold *annotated, source *corpus) (warnings []error) {
	relation := func(w *conll.Word) string { return ud.Relation(w.Label) }
	for _, c := range []column{
		{kind: "tag", name: (*conll.Word).Tag, used: gold.tags, expected: expect(ud.Tags, source.tags)},
		{kind: "label", name: relation, used: gold.labels, expected: expect(ud.Relations, source.labels)},
	} {
		const leastExpectedShare = 0.5 // under which the speaker has a set of their own
		if c.used.shareIn(c.expected) < leastExpectedShare {
			continue
		}
		for _, name := range slices.Sorted(maps.Keys(c.used)) {
			if meant := c.nearest(name); meant != "" {
				warnings = append(warnings, c.warn(name, meant, gold.kept))
			}
		}
	}
	return warnings
}

func expect(universal []string, ofSource counts) counts {
	expected := once(universal)
	expected.addAll(ofSource)
	return expected
}

// nearest returns the expected name that an unexpected one is a slip for, or "". Of two that are as near,
// it takes the one that the speaker uses more.
func (c column) nearest(name string) string {
	const longName = 5 // letters, from which two slips still leave it recognisable
	allowed := 1
	if len(name) >= longName {
		allowed = 2
	}
	if c.expected[name] > 0 {
		return ""
	}
	distance := func(other string) int { return editDistance(strings.ToLower(name), strings.ToLower(other)) }
	best := slices.MinFunc(slices.Sorted(maps.Keys(c.expected)), func(a, b string) int {
		return cmp.Or(distance(a)-distance(b), c.used[b]-c.used[a])
	})
	if distance(best) > allowed || distance(best) >= len(name) {
		return ""
	}
	return best
}

// warn names the lines that have the name.
func (c column) warn(name, meant string, sentences []*conll.Sentence) error {
	const shown = 8
	var places []stream.Position
	for _, s := range sentences {
		for i := range s.Words {
			if c.name(&s.Words[i]) == name {
				places = append(places, s.WordPosition(i+1))
			}
		}
	}
	var others []string
	for _, place := range places[1:min(len(places), shown)] {
		if place.File == places[0].File {
			others = append(others, fmt.Sprintf("line %d", place.Line))
		} else {
			others = append(others, place.String())
		}
	}
	if len(places) > shown {
		others = append(others, fmt.Sprintf("%d more", len(places)-shown))
	}
	also := ""
	if len(others) > 0 {
		also = " (also " + strings.Join(others, ", ") + ")"
	}
	return places[0].Errorf("the %s %q may be a slip for %q%s; correct it, or the parser will learn it as a new %[1]s",
		c.kind, name, meant, also)
}

// editDistance counts the letters to add, drop or change, and the neighbours to exchange, to turn a into b.
func editDistance(a, b string) int {
	x, y := []rune(a), []rune(b)
	// cost[i][j] is the distance between the first i letters of x and the first j of y.
	cost := make([][]int, len(x)+1)
	for i := range cost {
		cost[i] = make([]int, len(y)+1)
		for j := range cost[i] {
			if i == 0 || j == 0 {
				cost[i][j] = i + j
				continue
			}
			change := cost[i-1][j-1]
			if x[i-1] != y[j-1] {
				change++
			}
			cost[i][j] = min(change, cost[i-1][j]+1, cost[i][j-1]+1)
			if i > 1 && j > 1 && x[i-1] == y[j-2] && x[i-2] == y[j-1] {
				cost[i][j] = min(cost[i][j], cost[i-2][j-2]+1)
			}
		}
	}
	return cost[len(x)][len(y)]
}
