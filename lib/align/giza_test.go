package align

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func parsedA3(source, target string) (*Pair, error) {
	p := &Pair{raw: raw{isA3: true, source: source, target: target}}
	return p, p.parseA3()
}

// A line that starts with a space is never tidy, so it shows what the general reader makes of the same tokens.
func TestTidyA3LinesReadAsOthersDo(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	words := []string{"house", "NULL", "({", "})", "7", "é"}
	faults := []string{"0", "4", "x", "2x", "({", "})", "", "\t", "a\tb", "99999999999"}
	tidy, refused := 0, 0
	for range 3000 {
		tokens := []string{"NULL", "({", "})"}
		for range rng.IntN(4) {
			tokens = append(tokens, words[rng.IntN(len(words))], "({")
			for range rng.IntN(3) {
				tokens = append(tokens, fmt.Sprint(1+rng.IntN(3)))
			}
			tokens = append(tokens, "})")
		}
		if rng.IntN(2) == 0 {
			tokens[rng.IntN(len(tokens))] = faults[rng.IntN(len(faults))]
		}
		line := strings.Join(tokens, " ") + " "
		if rng.IntN(4) == 0 {
			line = line[:rng.IntN(len(line))]
		}

		got, gotErr := parsedA3(line, "a b c")
		want, wantErr := parsedA3(" "+line, "a b c")
		same := slices.Equal(got.Source, want.Source) && slices.Equal(got.Forward, want.Forward)
		if !same || fmt.Sprint(gotErr) != fmt.Sprint(wantErr) {
			t.Fatalf("%q: got %v %v %v, want %v %v %v",
				line, got.Source, got.Forward, gotErr, want.Source, want.Forward, wantErr)
		}
		if (&Pair{Target: got.Target}).parseTidySource(line) {
			tidy++
		}
		if gotErr != nil {
			refused++
		}
	}
	if tidy < 500 || refused < 500 {
		t.Errorf("only %d lines were tidy, and %d refused", tidy, refused)
	}
}
