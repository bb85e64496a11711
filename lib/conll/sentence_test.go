package conll_test

import (
	"testing"

	"treegraft/lib/conll"
)

func TestDropEnhancedKeepsCommentsRangesAndPHEAD(t *testing.T) {
	var s conll.Sentence
	s.SetForms([]string{"a", "b"})
	s.Words[0].Deps, s.Words[1].Deps = "1.1:nsubj", "0"
	s.Extras = []conll.Extra{{After: 0, Text: "# note"}, {After: 0, Text: "1-2\tab"}, {After: 1, Text: "1.1\tgone"}}
	s.DropEnhanced()
	want := "# note\n1-2\tab\n1\ta\t_\t_\t_\t_\t0\tFRAG\t_\t_\n2\tb\t_\t_\t_\t_\t0\tFRAG\t0\t_\n\n"
	if got := string(s.Append(nil)); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestAnEmptyNodeGoesOnlyWithAGraph(t *testing.T) {
	for deps, want := range map[string]int{"_": 1, "1:conj": 0} {
		var s conll.Sentence
		s.SetForms([]string{"a"})
		s.Extras = []conll.Extra{{After: 1, Text: tabs("1.1|b|_|_|_|_|_|_|" + deps + "|_")}}
		s.DropEnhanced()
		if len(s.Extras) != want {
			t.Errorf("with DEPS %s, %v is left", deps, s.Extras)
		}
	}
}
