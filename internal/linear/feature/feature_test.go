package feature

import (
	"math/bits"
	"slices"
	"testing"
)

var testLayout = Layout{Words: []string{"a", "b"}, WordAtoms: TokenAtoms, Values: []string{"gap"}}

func testAtoms() *Atoms {
	a := new(Atoms)
	for i := range valuesAt + 1 {
		a[i] = Number(i)
	}
	return a
}

// Models depend on this formula.
func TestKeysFollowTheFormula(t *testing.T) {
	a := testAtoms()
	names := []string{"b.tag", "gap", "a.word", "a.tag", "b.end", "b.word"}
	atoms := []uint32{a[TokenSize+Tag], a[valuesAt], a[Word], a[Tag], a[TokenSize+End], a[TokenSize+Word]}
	text, sum := "", uint32(0)
	for i, turn := range []int{0, 5, 11, 17, 23, 28} {
		text += " " + names[i]
		sum += bits.RotateLeft32(atoms[i], turn)
		want := []uint32{sum * (Hash(text[1:]) | 1)}
		if got := testLayout.Compile(text, nil).Keys(nil, a); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestTemplatesAreLeftOutOrSplitByTheirAtoms(t *testing.T) {
	const text = "a.word b.tag, a.tag gap # b.word\na.tag b.tag"
	with, without := testLayout.Split(testLayout.Compile(text, nil), "word", "gap")
	if !slices.Equal(with.names, []string{"a.word b.tag", "a.tag gap"}) || without.Len() != 1 {
		t.Errorf("split into %q and %q", with.names, without.names)
	}
	if got := testLayout.Compile(text, []string{"word", "gap"}); !slices.Equal(got.names, []string{"a.tag b.tag"}) {
		t.Errorf("kept %q", got.names)
	}
}

func TestDropoutLeavesOutItsShareUntilRedrawn(t *testing.T) {
	keys := make([]uint32, 10000)
	for i := range keys {
		keys[i] = Number(i)
	}
	d := NewDropout(0.2, 1)
	first, again := d.Thin(slices.Clone(keys)), d.Thin(slices.Clone(keys))
	d.Redraw()
	other := d.Thin(keys)
	if len(first) < 7800 || len(first) > 8200 || !slices.Equal(first, again) || slices.Equal(first, other) {
		t.Errorf("kept %d, %d and then %d", len(first), len(again), len(other))
	}
}
