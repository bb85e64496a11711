// Package wordlist reads and writes the lists in which a speaker says which tags the commonest words may have.
//
// A list is a table with a word, its tags and an example in each row. It travels through a spreadsheet, so Counter
// writes cells that no spreadsheet will run or reformat, and Read takes the table in any form that one saves.
package wordlist

import (
	"maps"
	"slices"

	"treegraft/internal/base/spelling"
)

// A List gives some words the tags that they may have. A nil List has no words. Goroutines may share one.
type List struct {
	// Warnings are doubts that did not stop the reading. The caller should show them.
	Warnings []error

	allowed map[string][]string // by spelling.Lower
}

// Allowed returns the tags that a word may have, in the list's order, or nil if the list does not have the word.
// The caller must not change them.
func (l *List) Allowed(form string) []string {
	if l == nil {
		return nil
	}
	return l.allowed[spelling.Lower(form)]
}

// Words returns the listed words, sorted, in lower case and in the one spelling.
func (l *List) Words() []string {
	if l == nil {
		return nil
	}
	return slices.Sorted(maps.Keys(l.allowed))
}

// Tags returns every tag that the list uses, sorted. Some may be universal tags that Read was not given.
func (l *List) Tags() []string {
	var all []string
	for _, word := range l.Words() {
		all = append(all, l.allowed[word]...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// add lets a word have some more tags.
func (l *List) add(form string, tags []string) {
	word := spelling.Lower(form)
	for _, tag := range tags {
		if !slices.Contains(l.allowed[word], tag) {
			l.allowed[word] = append(l.allowed[word], tag)
		}
	}
}
