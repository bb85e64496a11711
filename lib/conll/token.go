package conll

import (
	"iter"
	"strings"

	"treegraft/internal/formats/shape"
)

// A Token is a stretch of text as it was written: one word, or the words of a multiword range, as "im" is "in dem".
type Token struct {
	Form, Misc  string
	First, Last int // the IDs of its words
}

// SpaceAfter reports whether a space follows the token, as one does unless MISC has SpaceAfter=No.
func (t Token) SpaceAfter() bool {
	value, _ := MiscValue(t.Misc, "SpaceAfter")
	return value != "No"
}

// MiscValue returns the value of a key in a MISC or FEATS column, such as "No" for SpaceAfter.
func MiscValue(column, key string) (value string, found bool) {
	for item := range strings.SplitSeq(column, "|") {
		if name, value, _ := strings.Cut(item, "="); name == key {
			return value, true
		}
	}
	return "", false
}

// Range returns the token that e describes, if e is a multiword range.
func (e Extra) Range() (t Token, isRange bool) {
	if !e.IsRange() {
		return t, false
	}
	columns := strings.Split(e.Text, "\t")
	first, last, _ := strings.Cut(columns[0], "-")
	t = Token{Form: None, Misc: None}
	t.First, _ = shape.Number(first)
	t.Last, _ = shape.Number(last)
	if len(columns) > 1 {
		t.Form = columns[1]
	}
	if len(columns) == allColumns {
		t.Misc = columns[allColumns-1]
	}
	return t, true
}

// Tokens yields the sentence's tokens in order. Each word is in exactly one.
func (s *Sentence) Tokens() iter.Seq[Token] {
	return func(yield func(Token) bool) {
		extras := s.Extras
		for id := 1; id <= len(s.Words); id++ {
			w := &s.Words[id-1]
			token := Token{Form: w.Form, Misc: w.Misc, First: id, Last: id}
			for ; len(extras) > 0 && extras[0].After < id; extras = extras[1:] {
				t, isRange := extras[0].Range()
				if isRange && t.First == id && t.Last >= id && t.Last <= len(s.Words) {
					token = t
				}
			}
			if !yield(token) {
				return
			}
			id = token.Last
		}
	}
}

// Surface spells out the text by the tokens and their SpaceAfter. The "# text" comment should say the same.
func (s *Sentence) Surface() string {
	var text strings.Builder
	for t := range s.Tokens() {
		text.WriteString(t.Form)
		if t.Last < len(s.Words) && t.SpaceAfter() {
			text.WriteByte(' ')
		}
	}
	return text.String()
}

// Comment returns the key and the value of a comment "# key = value", however it is spaced.
func (e Extra) Comment() (key, value string, found bool) {
	rest, isComment := strings.CutPrefix(e.Text, "#")
	key, value, hasValue := strings.Cut(rest, "=")
	if !isComment || !hasValue {
		return "", "", false
	}
	return strings.TrimSpace(key), strings.TrimSpace(value), true
}

// Comment returns the value of the first comment with a key, such as "sent_id" or "text".
func (s *Sentence) Comment(key string) (value string, found bool) {
	for _, e := range s.Extras {
		if name, value, found := e.Comment(); found && name == key {
			return value, true
		}
	}
	return "", false
}

// checkRanges refuses a multiword range that does not stand just before the words that it names.
func (s *Sentence) checkRanges() error {
	covered := 0 // the last word of the range before
	for i, e := range s.Extras {
		t, isRange := e.Range()
		fault := ""
		switch {
		case !isRange:
			continue
		case t.Last < t.First:
			fault = "it runs backwards"
		case t.First != e.After+1:
			fault = "it must stand just before its first word"
		case t.First <= covered:
			fault = "it overlaps the range before"
		case t.Last > len(s.Words):
			fault = "it goes on past the last word"
		default:
			covered = t.Last
			continue
		}
		pos := s.Position
		pos.Line += e.After + i + s.joinedLines
		id, _, _ := strings.Cut(e.Text, "\t")
		return pos.Errorf("the range %.20s does not fit the sentence's words: %s; correct its IDs, or remove the line",
			id, fault)
	}
	return nil
}
