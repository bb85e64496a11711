package transition

import (
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/parser"
)

// As in Mannem and Dara's figure 5, one fragment lies inside another: plain GNPPA cannot reach the
// arc that passes over it.
func TestOnlyExtendedGNPPALearnsPastAnUnattachedWord(t *testing.T) {
	for contiguous, want := range map[bool]string{true: "66.7%", false: "100.0%"} {
		var c parser.Corpus
		c.Add(kit.Sentence("the/DET/2/det barn/NOUN/5/nsubj very/ADV/4/advmod old/ADJ/? looks/VERB/0/root"))
		m, err := parser.Train(&c, Options{System: EasyFirst, Contiguous: contiguous}, parser.Options{})
		if err != nil || !strings.HasSuffix(m.Summary, "could learn from "+want) {
			t.Errorf("contiguous %v: %q, %v", contiguous, m.Summary, err)
		}
	}
}
