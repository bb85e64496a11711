package aligner

import (
	"math/rand/v2"
	"strings"
	"testing"

	"treegraft/lib/stream"
)

func stretches(t *testing.T, c *Corpus) []Stretch {
	var w Watch
	for i, fit := range train(t, c).TrainingFits() {
		w.Add(fit, i+1, stream.Position{Line: i + 1})
	}
	return w.Stretches()
}

// slipped returns a corpus whose targets are one late from pair first to pair last. Its sentences are all of one
// length, so only their words can show that.
func slipped(pairs, first, last int) *Corpus {
	n, previous := 0, []string{targetWord(0)}
	return wordForWord(pairs, func(_ *rand.Rand, s, t []string) ([]string, []string) {
		s, t = s[:3], t[:3]
		n++
		late := previous
		previous = t
		if n >= first && n <= last {
			return s, late
		}
		return s, t
	})
}

func TestASlipIsFoundWhereItStartsAndEnds(t *testing.T) {
	for _, want := range [][2]int{{101, 160}, {201, 300}, {1, 300}} {
		got := stretches(t, slipped(300, want[0], want[1]))
		near := func(a, b int) bool { return max(a-b, b-a) <= 8 }
		if len(got) != 1 || !near(got[0].First, want[0]) || !near(got[0].Last, want[1]) {
			t.Fatalf("got %+v, want about %v", got, want)
		}
		if got[0].Position.Line != got[0].First || !strings.Contains(got[0].Err().Error(), "out of step") {
			t.Errorf("got %v", got[0].Err())
		}
	}
}

func TestSoundCorporaPass(t *testing.T) {
	n := 0
	for name, c := range map[string]*Corpus{
		"one pair":          wordForWord(1, nil),
		"forty pairs":       wordForWord(40, shuffled),
		"a few wrong pairs": slipped(300, 101, 104),
		"one pair repeated": wordForWord(100, func(*rand.Rand, []string, []string) (s, t []string) {
			return []string{"a", "b"}, []string{"x", "y"}
		}),
		"mostly empty targets": wordForWord(3000, func(_ *rand.Rand, s, t []string) ([]string, []string) {
			n++
			if n < 2900 {
				return s, nil
			}
			return s, t
		}),
		"matching lengths and no word twice": wordForWord(200, func(rng *rand.Rand, _, _ []string) (s, t []string) {
			for range 1 + rng.IntN(30) {
				s, t = append(s, madeUp('α', rng.IntN(1e6))), append(t, madeUp('б', rng.IntN(1e6)))
			}
			return s, t
		}),
	} {
		got := stretches(t, c)
		if len(got) > 0 {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestTheSameTextTwice(t *testing.T) {
	got := stretches(t, wordForWord(40, func(_ *rand.Rand, s, _ []string) ([]string, []string) { return s, s }))
	if len(got) != 1 || got[0].Copies != 40 || !strings.Contains(got[0].Err().Error(), "same text") {
		t.Errorf("got %+v", got)
	}
}
