package report

import (
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
	"treegraft/lib/align"
	"treegraft/lib/conll"
	"treegraft/lib/neural"
)

func TestAReportFromStartToEnd(t *testing.T) {
	tree := kit.Sentence("a/N/2/old b/V/0/root")
	var corpus neural.Corpus
	corpus.Add(tree)
	m, err := neural.Train(&corpus, neural.Options{Epochs: 150})
	if err != nil {
		t.Fatal(err)
	}
	var gold []*conll.Sentence
	for _, word := range []string{"x", "y", "z"} {
		gold = append(gold, kit.Sentence(word+"/N/2/new b/V/0/root"))
	}
	links := []align.Link{{S: 0, T: 0}}
	r := New(kit.Rand(1))
	r.Add(tree, tree, &align.Pair{Forward: links, Reverse: links})
	var page strings.Builder
	for _, err := range []error{r.Parse(m), r.CrossValidate(m, gold, 1, 2), r.WritePage(&page, "out")} {
		if err != nil {
			t.Fatal(err)
		}
	}
	for _, want := range []string{"50% of the target", "cross-validated on 3 corrected sentences: UAS 100"} {
		if !strings.Contains(strings.Join(r.Summary(), "\n"), want) || !strings.Contains(page.String(), want) {
			t.Errorf("no %q in %q, or in the page", want, r.Summary())
		}
	}
}
