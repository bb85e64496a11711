package project

import "slices"

// A WordList returns the only tags that a speaker allows a word, or none if the word is not listed.
// Mending guesses at tags, and gives way to such a list. A nil WordList has no words.
type WordList func(form string) (tags []string)

// allows reports whether the word may have this tag.
func (l WordList) allows(form, tag string) bool {
	if l == nil {
		return true
	}
	tags := l(form)
	return len(tags) == 0 || slices.Contains(tags, tag)
}

// choose returns the guessed tag if the word may have it. Otherwise it returns the first of the word's listed
// tags that fits its place, or "" if none does.
func (l WordList) choose(form, guessed string, fits func(tag string) bool) string {
	if l.allows(form, guessed) {
		return guessed
	}
	for _, tag := range l(form) {
		if fits(tag) {
			return tag
		}
	}
	return ""
}
