package ud

import (
	"slices"
	"testing"
)

func TestTheListsAreWholeAndSorted(t *testing.T) {
	for length, list := range map[int][]string{17: Tags, 37: Relations, 7: functionRelations} {
		if len(list) != length || !slices.IsSorted(list) {
			t.Errorf("want %d sorted names, got %q", length, list)
		}
	}
}
