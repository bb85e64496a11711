package conll

import "unicode"

// Punctuation reports whether a form is made of Unicode punctuation alone.
func Punctuation(form string) bool {
	for _, r := range form {
		if !unicode.IsPunct(r) {
			return false
		}
	}
	return form != ""
}
