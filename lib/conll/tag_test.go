package conll_test

import (
	"fmt"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
)

func readOne(t *testing.T, text string) *conll.Sentence {
	t.Helper()
	r := conll.NewReader(kit.Stream(text))
	r.Format = conll.Detect
	all, err := kit.ReadAll(r)
	if err != nil || len(all) != 1 {
		t.Fatalf("%q: %d sentences, %v", text, len(all), err)
	}
	return all[0]
}

// tagged writes a sentence of words that are given as "CPOSTAG/POSTAG".
func tagged(comments, words string) string {
	for i, columns := range strings.Fields(words) {
		comments += fmt.Sprintf("%d\tw\t_\t%s\t_\t0\troot\t_\t_\n", i+1, strings.Replace(columns, "/", "\t", 1))
	}
	return comments + "\n"
}

func tagsOf(s *conll.Sentence) string {
	var tags []string
	for i := range s.Words {
		tags = append(tags, s.Words[i].Tag())
	}
	return strings.Join(tags, " ")
}

func TestWhichColumnIsTheTag(t *testing.T) {
	const id = "# sent_id = 1\n"
	for _, c := range []struct{ comments, words, want string }{
		{id, "NOUN/NOUN _/VERB", "NOUN _"},
		{"", "_/VERB NOUN/NOUN", "_ NOUN"},
		{id, "NOUN/NN _/VBZ", "NOUN _"},
		{id, "_/NOUN _/VERB _/_", "_ _ _"},
		{"", "_/NN _/VBZ _/_", "NN VBZ _"},
		{"", "_/NOUN _/VERB", "NOUN VERB"},
		{id, "_/NN _/SYM", "NN SYM"},
	} {
		text := tagged(c.comments, c.words)
		s := readOne(t, text)
		if got := tagsOf(s); got != c.want || string(s.Append(nil)) != text {
			t.Errorf("%+v: got %s and\n%s", c, got, s.Append(nil))
		}
	}
}

func TestTagsAreReadBackAsTheyWereSet(t *testing.T) {
	for _, c := range []struct{ words, tag, want string }{
		{"NOUN/NOUN X/X", "VERB", "VERB/VERB X/X"},
		{"NOUN/NN X/X", "VERB", "VERB/NN X/X"},
		{"NOUN/_ X/X", "VERB", "VERB/_ X/X"},
		{"_/NOUN X/X", "VERB", "VERB/VERB X/X"},
		{"_/NN _/DT", "VB", "VB/NN DT/DT"},
		{"NOUN/NN X/X", "_", "_/NN X/X"},
		{"NOUN/NOUN _/VERB", "_", "_/_ _/_"},
	} {
		s := readOne(t, tagged("", c.words))
		s.Words[0].SetTag(c.tag)
		written := string(s.Append(nil))
		if written != tagged("", c.want) || tagsOf(readOne(t, written)) != tagsOf(s) {
			t.Errorf("%+v: the tags are %s, and written\n%s", c, tagsOf(s), written)
		}
	}
}

func TestAStaleCopyIsNoFineTag(t *testing.T) {
	s := readOne(t, tagged("", "NOUN/NN N/NOUN NOUN/NOUN NOUN/VERB _/VERB NN/NN NOUN/_"))
	for i := range s.Words {
		if got := s.Words[i].HasFineTag(); got != (i < 2) {
			t.Errorf("word %d: got %v", i+1, got)
		}
	}
}

func TestAColumnThatAProgramEmptiesStaysEmpty(t *testing.T) {
	s := readOne(t, tagged("", "NOUN/NN VERB/VB"))
	s.Words[0].CPOS = conll.None
	if got := string(s.Append(nil)); got != tagged("", "_/NN VERB/VB") {
		t.Errorf("got\n%s", got)
	}
}
