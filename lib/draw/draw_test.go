package draw

import (
	"slices"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/align"
)

func TestLongerArcsLieAboveThoseThatTheyOverlap(t *testing.T) {
	s := kit.Sentence("the/D/3/det old/A/3/amod cat/N/4/nsubj purrs/V/0/root now/A/?")
	if got := layOut(s).level[1:]; !slices.Equal(got, []int{2, 1, 1, 3, 3}) {
		t.Errorf("got the levels %v", got)
	}
}

func TestRightToLeftSentencesRunFromTheRight(t *testing.T) {
	hebrew, english := newRow(kit.Sentence("שלום עולם OK")), newRow(kit.Sentence("hello world"))
	if hebrew.x[1] < hebrew.x[2] || english.x[1] > english.x[2] {
		t.Errorf("got %v and %v", hebrew.x, english.x)
	}
}

func TestUsersTextStaysText(t *testing.T) {
	s := kit.Sentence("<b>/<b>/0/<b>")
	page := AppendTree(nil, 1, s)
	page = AppendComparison(page, "<b>", s, s)
	page = AppendPair(page, 1, "<b>", s, s, s, new(align.Pair))
	page = AppendChart(page, "<b>", [2]string{"<b>", "<b>"}, []Bar{{Name: "<b>"}})
	if strings.Contains(string(page), "<b>") || !strings.Contains(string(page), "&lt;b&gt;") {
		t.Errorf("got %s", page)
	}
}

func TestWhatStandsOut(t *testing.T) {
	gold := kit.Sentence("a/X/2/x b/X/0/root c/X/2/x d/X/2/x")
	system := kit.Sentence("a/X/2/y b/X/0/root c/X/1/x d/X/?")
	links := &align.Pair{
		Forward: []align.Link{{S: 0, T: 0}, {S: 1, T: 1}},
		Reverse: []align.Link{{S: 1, T: 1}, {S: 2, T: 3}},
	}
	page := string(AppendPair(AppendComparison(nil, "", gold, system), 1, "", gold, gold, gold, links))
	for class, want := range map[string]int{"wrong": 2, "frag": 1, "strong": 1, "weak": 2} {
		if got := strings.Count(page, `<path class="`+class+`"`); got != want {
			t.Errorf("%d paths are %s, want %d", got, class, want)
		}
	}
}
