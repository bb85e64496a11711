package conll_test

import (
	"strings"
	"testing"

	"treegraft/lib/conll"
	"treegraft/lib/stream"

	kit "treegraft/internal/testkit"
)

// lines writes a line of CoNLL-U for each "ID FORM" or "ID FORM MISC".
func lines(items ...string) (text string) {
	for _, item := range items {
		f := append(strings.Fields(item), "_")
		text += f[0] + "\t" + f[1] + "\t_\t_\t_\t_\t_\t_\t_\t" + f[2] + "\n"
	}
	return text
}

func TestSurface(t *testing.T) {
	s := readOne(t, lines("1 A CorrectSpaceAfter=No", "2 b SpaceAfter=Nope", "3 ( Gloss=x|SpaceAfter=No",
		"4-5 im SpaceAfter=No", "4 in", "4.1 gap", "5 dem", "6 ) Note=SpaceAfter=No", "7 c"))
	if got := s.Surface(); got != "A b (im) c" {
		t.Errorf("got %q", got)
	}
}

func TestRangesThatDoNotFit(t *testing.T) {
	for text, want := range map[string]string{
		lines("1 a", "2-1 x", "2 b"):                   "in:3: the range 2-1 does not fit the sentence's words: it runs backwards",
		lines("1 a", "2 b", "2-3 x", "3 c"):            "in:4: the range 2-3 does not fit the sentence's words: it must stand",
		lines("1-2 x", "1 a", "2-3 y", "2 b", "3 c"):   "in:4: the range 2-3 does not fit the sentence's words: it overlaps",
		lines("1 a", "1.1 gap", "2-4 x", "2 b", "3 c"): "in:4: the range 2-4 does not fit the sentence's words: it goes on",
	} {
		r := conll.NewReader(kit.Stream("# sent_id = 1\n" + text))
		r.IgnoreHeads = true
		if _, err := kit.ReadAll(r); !stream.Skippable(err) || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAWrappedCommentIsJoined(t *testing.T) {
	words := lines("1 a", "2 b")
	for wrapped, want := range map[string]string{
		"# text = a\nb\n":                           "# text = a b\n",
		"# text = a \r\n b\r\n1 more\r\n":           "# text = a b 1 more\n",
		"# text = a\n\nb\n# text_en = c\nd\te\n":    "# text = a b\n# text_en = c d\te\n",
		"# text = a\nb\n\nc\n":                      "# text = a b c\n",
		"# text = In\n1990 it was a good year\n":    "# text = In 1990 it was a good year\n",
		"# sent_id = 1\n# text =\na b\n# checked\n": "# sent_id = 1\n# text = a b\n# checked\n",
	} {
		s := readOne(t, wrapped+words)
		if got := string(s.Append(nil)); got != want+words+"\n" || s.WordPosition(2).Line != strings.Count(wrapped, "\n")+2 {
			t.Errorf("%q: word 2 is at %v in\n%s", wrapped, s.WordPosition(2), got)
		}
	}
	for text, want := range map[string]string{
		"# text = a\nb\n" + lines("1 a", "3 b"): "in:4: ID 3",
		"# text = a b\n1-2\tab\n" + words:       "in:2: 2 columns",
		"# text = a b\nstray\n\n# c\n" + words:  "in:2: the line is neither a word nor a comment",
		"# sent_id = 1\nstray\n" + words:        "in:2: the line is neither a word nor a comment",
	} {
		if _, err := rewrite(text, conll.CoNLL); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
