package align

import (
	"fmt"
	"slices"
	"strings"

	"treegraft/internal/base/spelling"
)

// Check confirms that p belongs to these sentences. It reports cut when p has
// only the start of one, as GIZA leaves long sentences.
func (p *Pair) Check(source, target []string) (cut bool, err error) {
	if p.HasWords() {
		inSource, inTarget := differ(p.Source, source), differ(p.Target, target)
		switch {
		case inSource == nowhere && inTarget == nowhere:
			cut = len(p.Source) < len(source) || len(p.Target) < len(target)
		case differ(p.Source, target) == nowhere && differ(p.Target, source) == nowhere:
			return false, p.Position.Fatalf("pair %d: the links' source words are the target sentence; "+
				"the two A3 files are swapped, so exchange them or give --invert", p.Number)
		case inSource != nowhere:
			return false, p.wordError("source", inSource, p.Source, source)
		default:
			return false, p.wordError("target", inTarget, p.Target, target)
		}
	}
	return cut, p.checkRange(len(source), len(target))
}

func (p *Pair) wordError(side string, i int, ours, theirs []string) error {
	there := "has ended"
	if i < len(theirs) {
		there = fmt.Sprintf("has %q", theirs[i])
	}
	return p.Position.Errorf("pair %d: %s word %d is %q in the links, where the %s sentence %s; "+
		"align the same tokenized text that you project", p.Number, side, i+1, ours[i], side, there)
}

// checkRange refuses a link past the end of its sentence, and names the flags with which all would fit.
func (p *Pair) checkRange(sourceWords, targetWords int) error {
	n, m := p.extent()
	if n <= sourceWords && m <= targetWords {
		return nil
	}
	var fits []string
	if !p.usesZero() && n-1 <= sourceWords && m-1 <= targetWords {
		fits = append(fits, "--one-based")
	}
	if m <= sourceWords && n <= targetWords {
		fits = append(fits, "--invert")
	}
	if p.raw.twoFiles && p.fitsWithReverseTurned(sourceWords, targetWords) {
		fits = append(fits, "--reverse-target-first")
	}
	advice := "check that the links were made from these sentences"
	if fits != nil {
		advice = "the links would fit with " + strings.Join(fits, " or ")
	}
	all := slices.Concat(p.Forward, p.Reverse)
	bad := all[slices.IndexFunc(all, func(l Link) bool { return int(l.S) >= sourceWords || int(l.T) >= targetWords })]
	return p.Position.Errorf("pair %d: link %d-%d is past the end of sentences with %d and %d words; %s",
		p.Number, bad.S, bad.T, sourceWords, targetWords, advice)
}

func (p *Pair) fitsWithReverseTurned(sourceWords, targetWords int) bool {
	turned := Pair{Forward: p.Forward, Reverse: slices.Clone(p.Reverse)}
	Invert(turned.Reverse)
	n, m := turned.extent()
	return n <= sourceWords && m <= targetWords
}

// nowhere is what differ returns for words that agree.
const nowhere = -1

// differ returns the first index at which prefix is not the start of words.
func differ(prefix, words []string) int {
	for i, w := range prefix {
		if i == len(words) || w != words[i] && !sameWord(w, words[i]) {
			return i
		}
	}
	return nowhere
}

// sameWord allows for what is done to a word before it is aligned: another spelling, and lower-casing.
func sameWord(a, b string) bool {
	return strings.EqualFold(a, b) || spelling.Lower(a) == spelling.Lower(b)
}
