// Package surface fits a sentence's words to its "# text" comment.
//
// CoNLL-U says how the words were written in two ways: by the text, and by multiword ranges and SpaceAfter=No.
// Annotation editors let a person split a word, as "del" into "de" and "el", and keep only the text up to date.
// So the text is taken as the truth, and the rest is worked out from it again.
package surface

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"treegraft/lib/conll"
)

const (
	// mostWords is how many words a token may have been split into.
	mostWords = 6
	// stepsPerToken bounds the search, which needs little more than one step for a token where the text does fit.
	stepsPerToken = 50
)

// Restore gives s the ranges and the SpaceAfter=No that its text implies. It reports false, and changes nothing,
// if the words do not spell out the text. A sentence with no text fits as it is.
func Restore(s *conll.Sentence) (fits bool) {
	text, _ := s.Comment("text")
	if text == "" || text == s.Surface() {
		return true
	}
	f := fitter{text: norm.NFC.String(text), tokens: slices.Collect(s.Tokens())}
	f.steps = stepsPerToken * len(f.tokens)
	if !f.fit(0, 0) {
		return false
	}
	for _, m := range f.matches {
		if m.isNew {
			addRange(s, m.Token)
		}
		if m.Last < len(s.Words) { // the text does not say what follows it
			SetSpaceAfter(s, m.Token, m.spaceAfter)
		}
	}
	return true
}

// A match is a token that has been found in the text.
type match struct {
	conll.Token
	isNew      bool // it is a range that the sentence lacks
	spaceAfter bool
}

// A fitter searches depth first. It takes each token as it stands where it can, and else tries a new range.
type fitter struct {
	text    string
	tokens  []conll.Token
	matches []match
	steps   int // that are left
}

// fit reports whether the tokens from the ith on spell out the text from a place on, and adds their matches if so.
func (f *fitter) fit(i, at int) bool {
	rest := strings.TrimLeftFunc(f.text[at:], unicode.IsSpace)
	at = len(f.text) - len(rest)
	f.steps--
	if i == len(f.tokens) || rest == "" || f.steps < 0 {
		return i == len(f.tokens) && rest == ""
	}
	form := norm.NFC.String(f.tokens[i].Form)
	if strings.HasPrefix(rest, form) && f.goOn(match{Token: f.tokens[i]}, i+1, at+len(form)) {
		return true
	}
	for _, end := range f.wordEnds(at) {
		for next := i + 2; next <= min(i+mostWords, len(f.tokens)); next++ {
			written, parts := f.text[at:end], f.tokens[i:next]
			last := parts[len(parts)-1]
			token := conll.Token{Form: written, Misc: last.Misc, First: parts[0].First, Last: last.Last}
			if mayBeSplit(written, parts) && f.goOn(match{Token: token, isNew: true}, next, end) {
				return true
			}
		}
	}
	return false
}

// goOn tries a match that ends at a place in the text, before the token with the index next.
func (f *fitter) goOn(m match, next, end int) bool {
	following, _ := utf8.DecodeRuneInString(f.text[end:])
	m.spaceAfter = unicode.IsSpace(following)
	f.matches = append(f.matches, m)
	if f.fit(next, end) {
		return true
	}
	f.matches = f.matches[:len(f.matches)-1]
	return false
}

func isLetter(r rune) bool { return unicode.IsLetter(r) || unicode.IsMark(r) }

// wordEnds returns where a written word that starts at a place may end: after each run of letters, up to the next space.
// There are none in a text without spaces, where such a run is a whole clause.
func (f *fitter) wordEnds(at int) (ends []int) {
	const longestWord = 200 // bytes
	before, _ := utf8.DecodeLastRuneInString(f.text[:at])
	if isLetter(before) || !strings.ContainsFunc(f.text, unicode.IsSpace) {
		return nil
	}
	for i, r := range f.text[at:] {
		if unicode.IsSpace(r) || i > longestWord {
			break
		}
		end := at + i + utf8.RuneLen(r)
		following, _ := utf8.DecodeRuneInString(f.text[min(end, len(f.text)):])
		if isLetter(r) && !isLetter(following) {
			ends = append(ends, end)
		}
	}
	return ends
}

// mayBeSplit tells a split word from a word that was added or respelt. Its parts are single words, none of them
// punctuation or the whole, and it starts as the first does or ends as the last does.
func mayBeSplit(written string, parts []conll.Token) bool {
	for _, part := range parts {
		if part.First != part.Last || conll.Punctuation(part.Form) || strings.EqualFold(part.Form, written) {
			return false
		}
	}
	whole, first, last := bareLetters(written), bareLetters(parts[0].Form), bareLetters(parts[len(parts)-1].Form)
	if len(whole) == 0 || len(first) == 0 || len(last) == 0 {
		return false
	}
	return whole[0] == first[0] || whole[len(whole)-1] == last[len(last)-1]
}

// bareLetters returns a word's letters, without case or accents.
func bareLetters(word string) (letters []rune) {
	for _, r := range norm.NFD.String(word) {
		if unicode.IsLetter(r) {
			letters = append(letters, unicode.ToLower(r))
		}
	}
	return letters
}

// addRange puts a range before its first word. The space after it is that of its last word, which no longer has one.
func addRange(s *conll.Sentence, t conll.Token) {
	misc := withSpaceAfter(conll.None, t.SpaceAfter())
	line := fmt.Sprintf("%d-%d\t%s\t_\t_\t_\t_\t_\t_\t_\t%s", t.First, t.Last, t.Form, misc)
	at := slices.IndexFunc(s.Extras, func(e conll.Extra) bool { return e.After >= t.First })
	if at < 0 {
		at = len(s.Extras)
	}
	s.Extras = slices.Insert(s.Extras, at, conll.Extra{After: t.First - 1, Text: line})
	SetSpaceAfter(s, t, t.SpaceAfter())
}
