package scheme

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"treegraft/internal/formats/shape"
	"treegraft/lib/conll"
)

// This file gives a sentence the comments that CoNLL-U asks for, and puts the lines that are not words in order.

// oldID matches a sent_id as version 1 of the format had it, with no equals sign.
var oldID = shape.Lazily(`^# ?sent_id[ :]+([^=\s]+)\s*$`)

// tidyExtras drops blank lines and repeated marks among the comments, and tidies the other lines.
func tidyExtras(s *conll.Sentence) {
	var kept []conll.Extra
	for _, e := range s.Extras {
		switch {
		case !e.IsComment():
			e.Text = tidyLine(e)
		case e.Text == "", opensPassage(e) && slices.Contains(kept, e):
			continue
		case !strings.Contains(e.Text, "=") && oldID().MatchString(e.Text):
			e.Text = oldID().ReplaceAllString(norm.NFC.String(e.Text), "# sent_id = $1")
		default:
			e.Text = strings.ReplaceAll(norm.NFC.String(e.Text), "\r", " ")
		}
		kept = append(kept, e)
	}
	s.Extras = kept
}

// opensPassage reports whether e is the comment "# newdoc" or "# newpar", with no ID.
func opensPassage(e conll.Extra) bool {
	mark := strings.Trim(e.Text, "# ")
	return mark == "newdoc" || mark == "newpar"
}

func hasKey(e conll.Extra, key string) bool {
	name, _, found := e.Comment()
	return found && name == key
}

// setComment leaves s with one comment for the key, where the first stood.
func setComment(s *conll.Sentence, key, value string) {
	isSame := func(e conll.Extra) bool { return hasKey(e, key) }
	at := slices.IndexFunc(s.Extras, isSame)
	if at < 0 {
		at = len(s.Extras)
		s.Extras = append(s.Extras, conll.Extra{})
	}
	s.Extras[at].Text = "# " + key + " = " + value
	rest := slices.DeleteFunc(s.Extras[at+1:], isSame)
	s.Extras = s.Extras[:at+1+len(rest)]
}

func setID(s *conll.Sentence, n int) {
	old, _ := s.Comment("sent_id")
	setComment(s, "sent_id", cmp.Or(strings.Join(strings.Fields(old), "_"), strconv.Itoa(n)))
}

// setText keeps the old text if it fits the words, and else spells them out.
func setText(s *conll.Sentence, fits bool) {
	text, _ := s.Comment("text")
	if !fits || text == "" {
		text = s.Surface()
	}
	setComment(s, "text", text)
}

// hasSameTokens reports whether the text differs from the tokens only in the kind and amount of white space.
func hasSameTokens(s *conll.Sentence) bool {
	text, _ := s.Comment("text")
	return slices.Equal(strings.Fields(text), strings.Fields(s.Surface()))
}

// orderExtras moves every comment before the first word, and an empty node before a range that follows the same word.
func orderExtras(s *conll.Sentence) {
	for i, e := range s.Extras {
		if e.IsComment() {
			s.Extras[i].After = 0
		}
	}
	rank := func(e conll.Extra) int {
		switch {
		case e.IsComment():
			return 0
		case e.IsRange():
			return 2
		}
		return 1
	}
	slices.SortStableFunc(s.Extras, func(a, b conll.Extra) int { return cmp.Or(a.After-b.After, rank(a)-rank(b)) })
}
