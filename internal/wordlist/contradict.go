package wordlist

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// A Usage is how a text that was tagged without the list uses one of its words.
type Usage struct {
	Word string
	// Tags counts the uses that have a tag.
	Tags map[string]int
}

const (
	// A word is very common if it is one in so many of the text's tagged words, and not rarer than fewestUses.
	commonOneIn, fewestUses = 500, 10
	// The list contradicts the text if the tags that it allows have less than this share of the word's uses.
	leastAllowedShare = 0.2
)

// Contradictions returns a description of each very common word to which the list hardly ever allows the text's tag,
// the commonest first. The text has so many tagged words in all.
//
// A speaker's list is there to overrule projection, so this is no error. But a dictionary leaves out the function
// words' usual senses, and may have a name that is spelt like one, and then one row spoils thousands of sentences.
func (l *List) Contradictions(usages []Usage, taggedWords int) (descriptions []string) {
	usages = slices.Clone(usages)
	slices.SortStableFunc(usages, func(a, b Usage) int { return b.total() - a.total() })
	for _, u := range usages {
		listed, allowed := l.Allowed(u.Word), 0
		for _, tag := range listed {
			allowed += u.Tags[tag]
		}
		isCommon := u.total() >= max(fewestUses, taggedWords/commonOneIn)
		if isCommon && float64(allowed) < leastAllowedShare*float64(u.total()) {
			descriptions = append(descriptions, fmt.Sprintf("%s (listed as %s, but %s %d times)",
				u.Word, strings.Join(listed, " or "), u.usualTag(), u.Tags[u.usualTag()]))
		}
	}
	return descriptions
}

func (u Usage) total() (total int) {
	for _, n := range u.Tags {
		total += n
	}
	return total
}

func (u Usage) usualTag() string {
	return slices.MaxFunc(slices.Sorted(maps.Keys(u.Tags)), func(a, b string) int { return u.Tags[a] - u.Tags[b] })
}
