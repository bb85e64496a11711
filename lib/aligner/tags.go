package aligner

import (
	"slices"

	"treegraft/internal/linear/feature"
)

// The target has no tags, but its links show which source tags each of its words stands for, and each of its
// endings. That is evidence in two ways. A rare word is likelier to translate a verb if it ends as verbs do. And a
// word has mostly one part of speech: a postposition that is usually linked to prepositions should not be linked to an
// article merely because the article has no counterpart and stands in the right place.

// A word's tails are its last letter, its last two, its last three, and the whole word.
const (
	tailLevels = 4
	wholeWord  = tailLevels - 1
)

func tailsOf(letters []rune) (tails [tailLevels]uint32) {
	for k := range wholeWord {
		tails[k] = feature.Suffix(letters, k+1)
	}
	tails[wholeWord] = feature.HashRunes(letters)
	return tails
}

// tailTags has, for each level and each tail of the target, the source tags that it is linked to.
type tailTags [tailLevels]map[uint32]*tagCounts

type tagCounts struct {
	byTag row // the tags are classes of the source's kindLevel
	total float32
}

func newTailTags() (t tailTags) {
	for k := range t {
		t[k] = map[uint32]*tagCounts{}
	}
	return t
}

// add counts the links of one pair.
func (t *tailTags) add(words *[2][]token, links []share) {
	for _, l := range links {
		tag := words[source][l.s].class[kindLevel]
		for k, tail := range words[target][l.t].tails {
			counts := t[k][tail]
			if counts == nil {
				counts = new(tagCounts)
				t[k][tail] = counts
			}
			counts.byTag.add(tag, l.p)
			counts.total += l.p
		}
	}
}

var noTagCounts tagCounts

func (t *tailTags) of(word *token, k int) *tagCounts {
	counts := t[k][word.tails[k]]
	if counts == nil {
		return &noTagCounts
	}
	return counts
}

// tagSpace is scratch space. Its slices go by the different tags of the present source sentence, except slots.
type tagSpace struct {
	tags   []key
	slots  []int     // for each source word, the index of its tag in tags
	own    []float32 // this pair's part of one target word's counts
	values []float32
}

// listTags fills tags and slots.
func (sh *sheet) listTags() {
	w := &sh.tagSpace
	w.tags, w.slots = w.tags[:0], w.slots[:0]
	for i := range sh.words[source] {
		tag := keyOf(sh.words[source][i].class[kindLevel])
		slot := slices.Index(w.tags, tag)
		if slot < 0 {
			slot = len(w.tags)
			w.tags = append(w.tags, tag)
		}
		w.slots = append(w.slots, slot)
	}
}

// startTargetWord fills own for target word j, and clears values.
func (sh *sheet) startTargetWord(j int) {
	w, m := &sh.tagSpace, len(sh.words[target])
	w.values = zeroed(w.values, len(w.tags))
	w.own = zeroed(w.own, len(w.tags))
	for i, slot := range w.slots {
		w.own[slot] += sh.lexicon.own[i*m+j]
	}
}

// otherLinks is the count of the tag in this slot, without the links of the present target word itself.
func (w *tagSpace) otherLinks(counts *tagCounts, slot int) float32 {
	return max(counts.byTag.readable().count(w.tags[slot])-w.own[slot], 0)
}

// refineByTails goes on from the odds of kindLevel as refine would, with the source's tag against each of the
// target's tails. Tags have counts enough and tails may not, so the odds of the tag given the tail serve both
// directions; by Bayes' rule they are the same.
func (sh *sheet) refineByTails() {
	w := &sh.tagSpace
	sh.listTags()
	for j := range sh.words[target] {
		sh.startTargetWord(j)
		// Over all the levels, the new odds come to values[slot] * rarity + kept * the old odds.
		kept := float32(1)
		for k := range tailLevels {
			counts := sh.syntax.tails.of(&sh.words[target][j], k)
			trust := 1 / (max(counts.total-sh.lexicon.ownTotal[target][j], 0) + backOff)
			for slot, value := range w.values {
				w.values[slot] = (w.otherLinks(counts, slot) + float32(backOff*value)) * trust
			}
			kept *= backOff * trust
		}
		for i, slot := range w.slots {
			ofSource, ofTarget := sh.oddsWith(i)
			ofSource[j] = float32(w.values[slot]*sh.lexicon.rarity[source][i]) + float32(kept*ofSource[j])
			ofTarget[j] = ofSource[j]
		}
	}
}

// usualTagDoubt is added to the counts that favourUsualTags compares, so that a rare word has no usual tag.
const usualTagDoubt = 5

// favourUsualTags lowers the odds of a link by how much rarer the source's tag is, for that target word, than the
// word's commonest tag. The square root of the ratio did better on the dev sets than the whole. It follows
// refineByTails, whose list of tags it uses.
func (sh *sheet) favourUsualTags() {
	w := &sh.tagSpace
	for j := range sh.words[target] {
		sh.startTargetWord(j)
		counts := sh.syntax.tails.of(&sh.words[target][j], wholeWord)
		var commonest float32
		for _, c := range counts.byTag.cells {
			slot := slices.IndexFunc(w.tags, func(tag key) bool { return tag.class == c.class })
			if slot >= 0 {
				c.count -= w.own[slot]
			}
			commonest = max(commonest, c.count)
		}
		for slot := range w.values {
			w.values[slot] = squareRoot((w.otherLinks(counts, slot) + usualTagDoubt) / (commonest + usualTagDoubt))
		}
		for i, slot := range w.slots {
			ofSource, ofTarget := sh.oddsWith(i)
			ofSource[j] *= w.values[slot]
			ofTarget[j] *= w.values[slot]
		}
	}
}
