package feature

import (
	"testing"

	"treegraft/lib/conll"
)

func TestEachFormatKeepsItsApostrophes(t *testing.T) {
	var s conll.Sentence
	s.SetForms([]string{"k'o", "k’o", "kꞌo"})
	for version, want := range map[int][2]bool{1: {false, false}, 2: {true, false}, 3: {true, true}} {
		tokens := Tokens(nil, &s, version)
		if got := [2]bool{tokens[1][Word] == tokens[2][Word], tokens[1][Word] == tokens[3][Word]}; got != want {
			t.Errorf("in format %d, their being one word is %v", version, got)
		}
	}
}
