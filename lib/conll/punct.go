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

// IsPunctuation reports whether the word is tagged PUNCT or made of punctuation. The form "_" is no form.
func (w *Word) IsPunctuation() bool {
	return w.Tag() == "PUNCT" || w.Form != None && Punctuation(w.Form)
}
