package wordlist

import (
	"slices"
	"testing"

	kit "treegraft/internal/testkit"
)

func TestOnlyCommonWordsAreSaidToContradict(t *testing.T) {
	list, err := Read(kit.Stream("the\tSCONJ\nWill\tPROPN\nthat\tSCONJ\nrare\tVERB\n"), nil)
	if err != nil {
		t.Fatal(err)
	}
	got := list.Contradictions([]Usage{
		{"will", map[string]int{"AUX": 90, "PROPN": 3}},
		{"the", map[string]int{"DET": 600, "PRON": 5}},
		{"that", map[string]int{"PRON": 70, "SCONJ": 30}},
		{"rare", map[string]int{"ADJ": 19}},
	}, 10000)
	want := []string{"the (listed as SCONJ, but DET 600 times)", "will (listed as PROPN, but AUX 90 times)"}
	if !slices.Equal(got, want) {
		t.Errorf("%q", got)
	}
}
