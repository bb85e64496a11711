package tokenizer

import (
	"slices"
	"testing"
)

func TestOneTokenIsNoPattern(t *testing.T) {
	fitsNewWord := func(tokens map[string]bool) bool {
		return slices.ContainsFunc(findExpansions(tokens, nil).all, func(e *expansion) bool { return e.fits("dog's") })
	}
	tokens := map[string]bool{"cat's cat 's": true}
	if fitsNewWord(tokens) {
		t.Error("one token made a pattern")
	}
	tokens["hen's hen 's"] = true
	if !fitsNewWord(tokens) {
		t.Error("two tokens made no pattern")
	}
}
