package project

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"treegraft/internal/base/spelling"
	"treegraft/lib/align"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
)

var universal = map[string]bool{
	"ADJ": true, "ADP": true, "ADV": true, "AUX": true, "CCONJ": true, "DET": true, "INTJ": true, "NOUN": true, "NUM": true,
	"PART": true, "PRON": true, "PROPN": true, "PUNCT": true, "SCONJ": true, "SYM": true, "VERB": true, "X": true,
}

// class folds the universal tags that translation commonly exchanges.
func class(tag string) string {
	switch tag {
	case "PROPN":
		return "NOUN"
	case "AUX":
		return "VERB"
	case "PRON":
		return "DET"
	case "SCONJ", "PART":
		return "ADP"
	}
	return tag
}

// sameClass gives an untagged word the benefit of the doubt.
func sameClass(source, target string) bool {
	return source == target || source == conll.None || target == conll.None || class(source) == class(target)
}

// projectTags goes by strong links. A word that also stands for its source
// word's head, as a compound does, takes the head's tag.
func (p *Projector) projectTags() {
	for i := range p.target.Words {
		w := &p.target.Words[i]
		w.CPOS, w.POS = conll.None, conll.None
		if p.toSource[i+1] == 0 {
			continue
		}
		from := &p.source.Words[p.toSource[i+1]-1]
		if slices.Contains(p.links.Reverse, align.Link{S: int32(from.Head - 1), T: int32(i)}) {
			from = &p.source.Words[from.Head-1]
		}
		// A word with no counterpart is often linked to a spare comma, and would pass for punctuation ever after.
		if p.isPunct(from) && !isSpelt(from.Form) && isSpelt(w.Form) {
			continue
		}
		w.CopyTags(from)
	}
}

// isSpelt reports whether a form has a letter or a digit.
func isSpelt(form string) bool {
	return strings.ContainsFunc(spelling.Normal(form), func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
}

// doubtLabels forgets a label if its word has changed class, as a possessive pronoun may
// become a determiner, or if it marks a compound that has turned around and so become a phrase.
func (p *Projector) doubtLabels() {
	for t, s := range p.toSource {
		if s == 0 || p.heads[t] <= 0 {
			continue
		}
		from, tag := &p.source.Words[s-1], p.target.Words[t-1].Tag()
		bothNouns := class(tag) == "NOUN" && class(from.Tag()) == "NOUN"
		changed := tag != from.Tag() && tag != conll.None && !bothNouns
		turned := (from.Head < s) != (p.heads[t] < t)
		if changed || turned && from.Label == "compound" {
			p.labels[t] = conll.None
		}
	}
}

// TagOverlap watches the first sentences for tag sets too different for MatchTags.
type TagOverlap struct {
	source, target map[string]int
	words          int
	last           stream.Position
}

const overlapWords = 300

// Done reports whether enough has been seen.
func (o *TagOverlap) Done() bool { return o.words >= overlapWords }

// Add counts one pair's tags, and calls Check once it has seen enough.
func (o *TagOverlap) Add(source, target *conll.Sentence) error {
	if o.Done() || source.Empty() || target.Empty() {
		return nil
	}
	if o.source == nil {
		o.source, o.target = map[string]int{}, map[string]int{}
	}
	for i := range source.Words {
		o.source[source.Words[i].Tag()]++
	}
	for i := range target.Words {
		o.target[target.Words[i].Tag()]++
	}
	o.last = target.Position
	o.words += len(target.Words)
	if !o.Done() {
		return nil
	}
	return o.Check()
}

// Check fails if under half of the target's tagged words have a tag that the source has.
// In a very short input, any universal tag will do where the source has such tags.
func (o *TagOverlap) Check() error {
	sourceUniversal := false
	for tag := range o.source {
		sourceUniversal = sourceUniversal || universal[tag]
	}
	shared, tagged := 0, o.words-o.target[conll.None]
	for tag, n := range o.target {
		plausible := sourceUniversal && universal[tag] && !o.Done()
		if tag != conll.None && (o.source[tag] > 0 || plausible) {
			shared += n
		}
	}
	if o.words == 0 || tagged > 0 && 2*shared >= tagged {
		return nil
	}
	some := func(tags map[string]int) string {
		names := slices.Sorted(maps.Keys(tags))
		return strings.Join(names[:min(len(names), 6)], " ")
	}
	const advice = "tag both sides alike with ftag or convscheme --map-tags, or leave out --match-tags"
	return o.last.Fatalf("the tag sets hardly overlap (source: %s; target: %s); %s", some(o.source), some(o.target), advice)
}
