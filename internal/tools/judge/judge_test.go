package judge

import (
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
)

// evidence adds a hundred copies of one parse, whose words all have the same probabilities.
func evidence(misc, projected string, hasEncoder bool) string {
	parsed := kit.Sentence("a/N/2/x b/V/0/root c/N/2/x d/N/2/x ./PUNCT/2/punct")
	for i := range parsed.Words {
		parsed.Words[i].Misc = misc
	}
	parsed.Words[4].Misc = "HeadProb=1|LabelProb=1"
	e := Evidence{hasEncoder: hasEncoder}
	for range 100 {
		e.Add(parsed, kit.Sentence(projected))
		e.Add(kit.Sentence("heading/N/0/root"), kit.Sentence("heading/N/0/root"))
	}
	return string(e.Facts())
}

func TestAgreementDecidesWhereItIsHighOrLow(t *testing.T) {
	const sure, unsure = "HeadProb=0.9|LabelProb=0.9", "HeadProb=0.5|LabelProb=0.5"
	const half = "a/N/2/x b/V/0/root c/N/4/x d/N/1/x ."
	if got := evidence(sure, half, false); !strings.Contains(got, "reads no") {
		t.Errorf("a model with no encoder is taken at its word: %s", got)
	}
	for _, c := range []struct{ misc, projected, want string }{
		{sure, "a b c d .", "words 400\nconfidence 0.810\nreads yes\n"},
		{unsure, "a b c d .", "words 400\nconfidence 0.250\nreads no\n"},
		{unsure, "a/N/2/x b/V/0/root c/N/4/x d .", "words 400\nconfidence 0.250\nagreement 0.667\nreads yes\n"},
		{sure, "a/N/3/x b/V/0/root c/N/4/x d ./PUNCT/2/x", "words 400\nconfidence 0.810\nagreement 0.333\nreads no\n"},
		{sure, "a/N/3/x b c d .", "words 400\nconfidence 0.810\nreads yes\n"}, // too few arcs to count
		{sure, half, "words 400\nconfidence 0.810\nagreement 0.500\nreads yes\n"},
		{unsure, half, "words 400\nconfidence 0.250\nagreement 0.500\nreads no\n"},
	} {
		if got := evidence(c.misc, c.projected, true); !strings.HasPrefix(got, c.want) {
			t.Errorf("%s: %s", c.projected, got)
		}
	}
}
