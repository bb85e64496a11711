package pieces

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// An addedToken is text that is always one piece, whatever the model would make of it.
type addedToken struct {
	ID      ID     `json:"id"`
	Content string `json:"content"`
	// SingleWord says that the token does not count inside a longer word.
	SingleWord bool `json:"single_word"`
	// StripLeft and StripRight say that the token swallows the spaces on that side.
	StripLeft  bool `json:"lstrip"`
	StripRight bool `json:"rstrip"`
	Normalized bool `json:"normalized"`
}

// addedTokens finds tokens by their content.
type addedTokens struct {
	byContent map[string]addedToken
	// longest is the length of the longest token that starts with each byte.
	longest [256]int
}

// add must follow the setting of the normalizers.
func (t *Tokenizer) add(token addedToken) {
	set := &t.addedRaw
	if token.Normalized {
		set = &t.addedNormalized
		token.Content = t.normalize(token.Content)
	}
	if token.Content == "" {
		return
	}
	if set.byContent == nil {
		set.byContent = map[string]addedToken{}
	}
	set.byContent[token.Content] = token
	first := token.Content[0]
	set.longest[first] = max(set.longest[first], len(token.Content))
	t.size = max(t.size, int(token.ID)+1)
}

// cut appends the added tokens in text, leftmost and then longest first, and has cutRest deal with what lies between.
func (a *addedTokens) cut(ids []ID, text string, cutRest func([]ID, string) []ID) []ID {
	done := 0
	for at := 0; at < len(text); {
		token, found := a.startOf(text[at:])
		if !found {
			at++
			continue
		}
		end := at + len(token.Content)
		if token.SingleWord && insideWord(text[:at], text[end:]) {
			at = end
			continue
		}
		before := text[done:at]
		if token.StripLeft {
			before = strings.TrimRightFunc(before, unicode.IsSpace)
		}
		if token.StripRight {
			end = len(text) - len(strings.TrimLeftFunc(text[end:], unicode.IsSpace))
		}
		if before != "" {
			ids = cutRest(ids, before)
		}
		ids = append(ids, token.ID)
		at, done = end, end
	}
	if done < len(text) {
		ids = cutRest(ids, text[done:])
	}
	return ids
}

// startOf returns the longest token that text starts with.
func (a *addedTokens) startOf(text string) (addedToken, bool) {
	for n := min(len(text), a.longest[text[0]]); n > 0; n-- {
		if token, found := a.byContent[text[:n]]; found {
			return token, true
		}
	}
	return addedToken{}, false
}

func insideWord(before, after string) bool {
	last, _ := utf8.DecodeLastRuneInString(before)
	next, _ := utf8.DecodeRuneInString(after)
	return isWordCharacter(last) || isWordCharacter(next)
}

// isWordCharacter is \w in a regular expression that knows Unicode.
func isWordCharacter(r rune) bool {
	return unicode.In(r, unicode.L, unicode.M, unicode.Nd, unicode.Nl, unicode.Pc,
		unicode.Other_Alphabetic, unicode.Join_Control)
}
