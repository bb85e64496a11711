package graph_test

import (
	"fmt"

	"treegraft/lib/conll"
	"treegraft/lib/graph"
)

// Two of three analyses agree on the first word's head.
func ExampleBallot_Vote() {
	analysis := func(head int, label string) conll.Sentence {
		var s conll.Sentence
		s.SetForms([]string{"old", "cats", "nap"})
		s.SetTree([]int{conll.Unknown, head, 3, 0}, []string{"", label, "nsubj", "root"})
		return s
	}
	analyses := []conll.Sentence{analysis(3, "advcl"), analysis(2, "amod"), analysis(2, "amod")}
	graph.Ballot{}.Vote(analyses)
	winner := analyses[0].Words[0]
	fmt.Println(winner.Head, winner.Label)
	// Output: 2 amod
}
