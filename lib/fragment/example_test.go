package fragment_test

import (
	"fmt"

	"treegraft/lib/conll"
	"treegraft/lib/fragment"
)

func ExampleFilter() {
	var s conll.Sentence
	s.SetForms([]string{"der", "Hund", "schläft", "ja"})
	// Heads and labels are indexed by word ID, from 1. The head of "ja" is unknown.
	s.SetTree([]int{conll.Unknown, 2, 3, 0, conll.Unknown}, []string{"", "det", "nsubj", "root", ""})

	lenient := fragment.Filter{MinAttached: 0.75}
	strict := fragment.Filter{Complete: true}
	fmt.Printf("%q %q\n", lenient.Failure(&s), strict.Failure(&s))
	// Output: "" "incomplete"
}
