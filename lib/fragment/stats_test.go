package fragment

import (
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
)

// report returns the report with single spaces.
func report(all, kept *Stats) string {
	var lines []string
	for line := range strings.Lines(string(Report(all, kept))) {
		lines = append(lines, strings.Join(strings.Fields(line), " "))
	}
	return strings.Join(lines, "\n") + "\n"
}

func TestReportOfAWorkedCorpus(t *testing.T) {
	var all, kept Stats
	for i, text := range []string{"a/X/? b/X/? c/X/?", "a/X/2/x b/X/0/root", "a/X/2/x b/X/0/root", "d/X/2/x a/X/?"} {
		s := kit.Sentence(text)
		if i == 3 {
			s.Words[0].Lemma = "b"
		}
		all.Add(s)
		if i > 0 {
			kept.Add(s)
		}
	}
	got := report(&all, &kept)
	for _, want := range []string{
		"sentences 4 3 75.0%", "distinct sentences 3 2 66.7%", "complete trees 2 2 100.0%", "words 9 6 66.7%",
		"words attached 5 5 100.0%", "fragments 6 3 50.0%", "vocabulary 3 2 66.7%", "vocabulary attached 2 2 100.0%",
		"percent attached 55.56 83.33", "words per fragment 1.50 2.00", "Most repeated of the kept sentences\n2 a b",
	} {
		if !strings.Contains(got, "\n"+want+"\n") {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
}

func TestSentencesAtTheEdgesOfTheTablesBins(t *testing.T) {
	var st Stats
	// With no arcs, a sentence has as many fragments as words.
	for _, words := range []int{1, 2, 3, 4, 9, 10, 15, 16, 19, 20, 30, 31} {
		st.Add(kit.Sentence(strings.Repeat("w ", words)))
	}
	const want = "words 1 2 3 4-15 >15\n<4 1 1 1 0 0\n4-9 0 0 0 2 0\n10-19 0 0 0 2 2\n20-30 0 0 0 0 2\n>30 0 0 0 0 1\n"
	if got := report(&st, &st); !strings.HasSuffix(got, want) {
		t.Errorf("got\n%s", got)
	}
}

func TestRepeatsAreKnownByTheirWordsAlone(t *testing.T) {
	var seen Seen
	for i, want := range []int{1, 2, 1, 1} {
		text := []string{"a/X/0/root b", "a/Y b/X/1/x", "ab", "b a"}[i]
		if got := seen.Add(kit.Sentence(text)); got != want {
			t.Errorf("%s: seen %d times", text, got)
		}
	}
}
