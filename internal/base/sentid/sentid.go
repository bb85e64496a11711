// Package sentid spells the IDs of sentences.
package sentid

import (
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

// Clean makes text fit to be an ID. CoNLL-U forbids white space in one, and keeps the slash for parallel treebanks.
func Clean(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.IsControl(r) || r == '/' || r == '"' {
			return '_'
		}
		return r
	}, text)
}

// Unpacked returns a file's name without the ending that compression adds, so that compressing it changes no ID.
func Unpacked(name string) string {
	if ending := filepath.Ext(name); slices.Contains([]string{".zst", ".gz", ".xz", ".bz2"}, strings.ToLower(ending)) {
		return strings.TrimSuffix(name, ending)
	}
	return name
}

// OfFile returns the part of an ID that names the file at path.
func OfFile(path string) string { return Clean(Unpacked(filepath.Base(path))) }
