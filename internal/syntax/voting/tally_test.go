package voting

import (
	"math"
	"testing"

	"treegraft/lib/conll"
)

// tally counts each group of analyses so often that smoothing hardly matters.
func tally(groups ...[]string) Table {
	t := NewTally([]string{"a", "b", "c"})
	for _, group := range groups {
		var analyses []conll.Sentence
		for _, text := range group {
			analyses = append(analyses, sentence(text))
		}
		for range 5000 {
			t.Add(analyses)
		}
	}
	return t.Table()
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if math.Abs(got-want) > 0.01 {
		t.Errorf("%s is %.3f, want %.3f", what, got, want)
	}
}

const whole = "x/N/3/nmod y/N/3/nsubj z/V/0/root"

func TestReachCountsButMissingSentencesDoNot(t *testing.T) {
	table := tally([]string{"x y z/V/0/root", whole, whole}, []string{"x y z/V/0/root", whole, "x y z"})
	near(t, "the weight of a third of the arcs", table.Arcs.Of(0, "root"), 1.0/3)
	near(t, "the weight of a third of the tags", table.Tags.Of(0, "V"), 1.0/3)
	near(t, "the weight of half of the sentences", table.Arcs.Of(2, "root"), 1)
}

func TestAHabitIsMarkedDownForItsOwnLabel(t *testing.T) {
	table := tally([]string{"x/A/2/compound y/N/3/nsubj z/V/0/root", whole, whole})
	// The others agree with each other in 2.5 of 3 votes, and with the first in 2.
	near(t, "the overall weight", table.Arcs.Of(0, "unseen"), 2/2.5)
	near(t, "the weight of the habit", table.Arcs.Of(0, "compound"), 0)
	near(t, "the weight of its subjects", table.Arcs.Of(0, "nsubj"), 3/2.5)
	near(t, "the weight of any of its tags", table.Tags.Of(0, "A"), 2/2.5)
	if got, want := table.Ranking(), "b 1.00, c 1.00, a 0.80"; got != want {
		t.Errorf("the ranking is %q, want %q", got, want)
	}
}

func TestVotersWhoSayNothingWeighNothing(t *testing.T) {
	if got := tally([]string{"x", "x", "x"}).Arcs.Of(0, "root"); got != 0 {
		t.Errorf("the weight is %v", got)
	}
}
