package conll

import (
	"slices"

	"treegraft/internal/base/ud"
)

// A word has two columns for tags, and one rule says which of them is "the tag".
//
// It is CPOSTAG, which CoNLL-U calls UPOS. Some files leave that column empty and have only POSTAG (XPOS), which then
// stands in for it. But in a sentence that does use CPOSTAG, a "_" there says that the tag is unknown, as a speaker
// writes when unsure. POSTAG does not stand in for that: it would be the very guess that the speaker has struck out,
// or a tag of another set. Since this depends on the whole sentence, the reader settles it for each word.

// A posRole is what the reader has found a word's POSTAG to be, where its CPOSTAG is "_".
type posRole uint8

const (
	unsettled posRole = iota // the word was not read so; POSTAG stands in
	standsIn
	besideUnknown
)

// Tag is CPOSTAG (UPOS), or None if the tag is unknown. In a sentence that has only POSTAG (XPOS), it is that.
func (w *Word) Tag() string {
	if w.CPOS == None && w.posRole != besideUnknown {
		return w.POS
	}
	return w.CPOS
}

// HasFineTag reports whether POSTAG says more than the tag does. It does not if it is a copy of the tag,
// or of the universal tag that the word had before someone corrected it or struck it out.
func (w *Word) HasFineTag() bool {
	tag := w.Tag()
	if w.POS == None || w.POS == tag {
		return false
	}
	isStaleCopy := ud.IsTag(w.POS) && (tag == None || ud.IsTag(tag))
	return !isStaleCopy
}

// SetTag changes the tag, and a POSTAG that is only a copy of it. None makes the tag unknown.
func (w *Word) SetTag(tag string) {
	isCopy := w.POS != None && w.POS == w.CPOS
	isStruckOutCopy := w.Tag() == None && ud.IsTag(w.POS)
	if isCopy || isStruckOutCopy {
		w.POS = tag
	}
	w.CPOS, w.posRole = tag, unsettled
	if w.hasOnlyPOS() {
		w.posRole = besideUnknown
	}
}

// CopyTags gives w both tag columns of another word.
func (w *Word) CopyTags(from *Word) { w.CPOS, w.POS, w.posRole = from.CPOS, from.POS, from.posRole }

// hasOnlyPOS reports whether the meaning of the word's tag columns depends on its sentence.
func (w *Word) hasOnlyPOS() bool { return w.CPOS == None && w.POS != None }

// usesCPOS reports whether a "_" in CPOSTAG means unknown in this sentence. It does if any word has a tag there.
// It also does if all are struck out, in CoNLL-U that has nothing but universal tags in XPOS.
func (s *Sentence) usesCPOS() bool {
	if slices.ContainsFunc(s.Words, func(w Word) bool { return w.CPOS != None }) {
		return true
	}
	_, isCoNLLU := s.Comment("sent_id")
	isOtherTag := func(w Word) bool { return w.POS != None && !ud.IsTag(w.POS) }
	return isCoNLLU && !slices.ContainsFunc(s.Words, isOtherTag)
}

// settleTags applies the rule to a sentence that has just been read.
func (s *Sentence) settleTags() {
	role := standsIn
	if s.usesCPOS() {
		role = besideUnknown
	}
	for i := range s.Words {
		if w := &s.Words[i]; w.hasOnlyPOS() {
			w.posRole = role
		}
	}
}

// tagColumns returns what to write for a word that has only POSTAG, so that it is read back with the same tag.
// That is what it has, unless a step has changed the tags of other words in its sentence.
func (w *Word) tagColumns(sentenceUsesCPOS bool) (cpos, pos string) {
	switch {
	case w.posRole == standsIn && sentenceUsesCPOS:
		return w.POS, w.POS
	case w.posRole == besideUnknown && !sentenceUsesCPOS:
		return None, None
	}
	return None, w.POS
}
