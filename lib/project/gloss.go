package project

import (
	"slices"
	"strings"

	"treegraft/lib/align"
	"treegraft/lib/conll"
)

// glossSpelling keeps a gloss within one attribute of MISC, and joins its words as Universal Dependencies does.
var glossSpelling = strings.NewReplacer("|", "/", " ", "-", "\u00a0", "-")

// Gloss writes Gloss=WORD into the MISC of each target word that has a strong link to a source word.
// It leaves punctuation alone, and any gloss that is there already. The links must fit both sentences.
func (p *Projector) Gloss(source, target *conll.Sentence, links *align.Pair) {
	p.takePair(source, target, links)
	for t, s := range p.toSource {
		if s == 0 {
			continue
		}
		word, gloss := &target.Words[t-1], source.Words[s-1].Form
		var misc []string
		if word.Misc != conll.None {
			misc = strings.Split(word.Misc, "|")
		}
		hasGloss := slices.ContainsFunc(misc, func(a string) bool { return strings.HasPrefix(a, "Gloss=") })
		if hasGloss || conll.Punctuation(word.Form) || conll.Punctuation(gloss) {
			continue
		}
		word.Misc = strings.Join(slices.Insert(misc, 0, "Gloss="+glossSpelling.Replace(gloss)), "|")
	}
}
