package surface

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
)

func sentence(text, words string) *conll.Sentence {
	s := kit.Sentence(words)
	s.Extras = []conll.Extra{{Text: "# text = " + text}}
	return s
}

func ranges(s *conll.Sentence) string {
	var found []string
	for t := range s.Tokens() {
		if t.Last > t.First {
			found = append(found, fmt.Sprintf("%d-%d:%s", t.First, t.Last, t.Form))
		}
	}
	return strings.Join(found, " ")
}

func TestSplitWordsGetTheirRanges(t *testing.T) {
	for _, c := range []struct{ text, words, want string }{
		{"Hello, you.", "Hello , you .", ""},
		{"I don't", "I do n't", ""},
		{"Sale del cine al mar.", "Sale de el cine a el mar .", "2-3:del 5-6:al"},
		{"¡Dámelo, ya!", "¡ Da me lo , ya !", "2-4:Dámelo"},
		{"(no) du des", "( em o ) de le de les", "2-3:no 5-6:du 7-8:des"},
		{"Va au lit", "Va à le lit", "2-3:au"},
		{"I won't.", "I will not .", "2-3:won't"},
		{"הוא בביתו", "הוא ב בית של הוא", "2-5:בביתו"},
	} {
		s := sentence(c.text, c.words)
		if !Restore(s) || ranges(s) != c.want || s.Surface() != c.text {
			t.Errorf("%s: got the ranges %q, and %q", c.text, ranges(s), s.Surface())
		}
	}
}

func TestOtherChangesAreNotTakenForSplits(t *testing.T) {
	for text, words := range map[string]string{
		"Il cane dorme":                    "Il mio cane dorme",
		"Il cnae.":                         "Il cane .",
		"ab cd":                            "w x y z",
		"one two three":                    "one two",
		"我们在家":                             "我们 再 家",
		strings.Repeat("ab ", 300) + "end": strings.Repeat("a ", 900) + "other",
	} {
		s := sentence(text, words)
		before := string(s.Append(nil))
		if Restore(s) || string(s.Append(nil)) != before {
			t.Errorf("%.30s: got\n%.300s", text, s.Append(nil))
		}
	}
}

func TestTheRestOfMiscStays(t *testing.T) {
	s := sentence("a, b del", "a , b de el")
	for i, misc := range []string{"Gloss=x", "SpaceAfter=No|Gloss=y", "CorrectSpaceAfter=No", "SpaceAfter=No", "SpaceAfter=No"} {
		s.Words[i].Misc = misc
	}
	Restore(s)
	var got []string
	for _, w := range s.Words {
		got = append(got, w.Misc)
	}
	want := []string{"Gloss=x|SpaceAfter=No", "Gloss=y", "CorrectSpaceAfter=No", "_", "_"}
	if !slices.Equal(got, want) || !strings.HasSuffix(s.Extras[1].Text, "\tSpaceAfter=No") {
		t.Errorf("got\n%s", s.Append(nil))
	}
}

// A treebank's own ranges and spacing are the truth, and are taken away first.
func TestRangesOfARealTreebankComeBack(t *testing.T) {
	all, restored := 0, 0
	for _, gold := range kit.Treebank(t, "languages/es/dev.conllu.zst") {
		s := gold.Clone()
		s.Extras = slices.DeleteFunc(s.Extras, conll.Extra.IsRange)
		for i := range s.Words {
			s.Words[i].Misc = conll.None
		}
		if !Restore(s) {
			continue
		}
		for want := range strings.FieldsSeq(ranges(gold)) {
			if slices.Contains(strings.Fields(ranges(s)), want) {
				restored++
			}
		}
		all += len(strings.Fields(ranges(s)))
	}
	if restored < 100 || 100*restored < 99*all {
		t.Errorf("%d of %d new ranges are the treebank's", restored, all)
	}
}
