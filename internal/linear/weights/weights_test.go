package weights

import (
	"math"
	"testing"
)

func near(got, want float32) bool { return math.Abs(float64(got-want)) < 0.02 }

// Over four steps one weight is 2 throughout, and another is 2 for the last step alone.
func TestTheTableIsTheAverageOverAllSteps(t *testing.T) {
	early, late := []uint32{1 << 28}, []uint32{1 << 30}
	l := NewLearner(3, 1, 12)
	l.Add(early, 0, 2)
	for range 3 {
		l.Step()
	}
	l.Add(late, 2, 2)
	l.Step()
	scores := Row(3)
	l.Average().Rows(scores, append(early, late...))
	if !near(scores[0], 2) || scores[1] != 0 || !near(scores[2], 0.5) {
		t.Errorf("got %v", scores[:3])
	}
}

func TestABatchGivesTheSumsOfTheGeneralWeightAndOneClass(t *testing.T) {
	l := NewLearner(3, 1, 12)
	keys := []uint32{1 << 28, 1 << 30}
	l.Add(keys, 0, 1)
	l.Add(keys, 2, 10)
	b := Batch{Scorer: l}
	sums := make([]float32, 2*batchKeys+1)
	for i := range sums {
		b.SumInto(&sums[i], keys, i%3)
	}
	b.Flush()
	for i, got := range sums {
		if want := []float32{2, 2, 22}[i%3]; got != want {
			t.Fatalf("sum %d is %v, not %v", i, got, want)
		}
	}
}

func TestALearnerStartsFromATableOfAnySize(t *testing.T) {
	keys := []uint32{7 << 28, 9<<28 + 12345}
	first := NewLearner(1, 1<<13, 20)
	first.Add(keys, 0, 0.5)
	table := first.Average()
	for _, cells := range []int{1, 1 << 13, 1 << 16} {
		next := NewLearner(1, cells, 20)
		next.StartFrom(table)
		if got := next.Average().Sum(keys, 0); got < 0.99 || got > 1.01 || next.Sum([]uint32{1 << 28}, 0) != 0 {
			t.Errorf("with %d cells, the weights add up to %v", cells, got)
		}
	}
}
