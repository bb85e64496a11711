package corrections

import (
	"slices"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/conll"
)

func sentence(words string, extras ...string) *conll.Sentence {
	s := kit.Sentence(words)
	for _, text := range extras {
		s.Extras = append(s.Extras, conll.Extra{Text: text})
	}
	return s
}

func TestASentenceIsKnownAgainAfterItsTokensChange(t *testing.T) {
	offered := sentence("au lit .", "# sent_id = MAT.1.1")
	for name, c := range map[string]struct {
		corrected *conll.Sentence
		want      bool
	}{
		"joined":              {sentence("au lit."), true},
		"split, with a range": {sentence("à le lit .", "1-2\tau\t_\t_\t_\t_\t_\t_\t_\t_"), true},
		"split, with a text":  {sentence("à le lit .", "# text = au lit."), true},
		"only the ID is left": {sentence("à le lit .", "# sent_id = MAT.1.1"), true},
		"pick's own ID":       {sentence("à le lit .", "# sent_id = "+idOfText(offered)), true},
		"another sentence":    {sentence("à le lit .", "# sent_id = MAT.1.2"), false},
	} {
		var set Set
		set.Add(c.corrected)
		if set.Has(offered) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
	var set Set
	set.Add(sentence("a", "# sent_id = 7"))
	if set.Has(sentence("b", "# sent_id = 7")) {
		t.Error("a bare number was taken for an ID")
	}
}

func TestSentencesGoOutUnderDifferentIDs(t *testing.T) {
	var set Set
	set.Add(sentence("earlier", "# sent_id = 1"))
	var ids []string
	for _, s := range []*conll.Sentence{
		sentence("a", "# sent_id = 1"), sentence("b", "# sent_id = 2"), sentence("c", "# sent_id = 2"), sentence("d"),
	} {
		set.AddWithOwnID(s)
		id, _ := s.Comment("sent_id")
		ids = append(ids, id)
	}
	if ids[1] != "2" || len(slices.Compact(slices.Sorted(slices.Values(append(ids, "1", ""))))) != 6 {
		t.Error(ids)
	}
}

func TestAnyCorrectionBreaksTheStamp(t *testing.T) {
	for name, correct := range map[string]func(*conll.Word){
		"tag":   func(w *conll.Word) { w.SetTag("X") },
		"head":  func(w *conll.Word) { w.Head = 3 },
		"label": func(w *conll.Word) { w.Label = "obj" },
	} {
		s := sentence("a/N/2/subj b/V/0/root c/N/2/obj")
		unstamped := AsStamped(s)
		Stamp(s)
		stamped := AsStamped(s)
		correct(&s.Words[0])
		if unstamped || !stamped || AsStamped(s) {
			t.Error(name)
		}
	}
}

func TestOnlyLongStretchesCountAsUntouched(t *testing.T) {
	for pattern, want := range map[string][]Stretch{
		"==.===.==.":  nil,
		".====.=====": {{1, 4}, {6, 10}},
		"=":           {{0, 0}},
	} {
		var sentences []*conll.Sentence
		var unchanged []bool
		for _, mark := range pattern {
			sentences = append(sentences, sentence(strings.TrimSpace(strings.Repeat("w ", 20))))
			unchanged = append(unchanged, mark == '=')
		}
		if got := Untouched(sentences, unchanged); !slices.Equal(got, want) {
			t.Errorf("%s: %v", pattern, got)
		}
	}
}
