package tree_test

import (
	"fmt"

	"treegraft/lib/conll"
	"treegraft/lib/tree"
)

// In "letters came about rents", the arc from "letters" to "rents" passes over the root.
func ExampleLift() {
	heads := []int{conll.Unknown, 2, 0, 4, 1}
	labels := []string{"", "nsubj", "root", "case", "nmod"}
	tree.Lift(heads, labels, tree.Head)
	fmt.Println(heads[1:], labels[1:])
	tree.Lower(heads, labels)
	fmt.Println(heads[1:], labels[1:])
	// Output:
	// [2 0 4 2] [nsubj root case nmod↑nsubj]
	// [2 0 4 1] [nsubj root case nmod]
}

// Each of two words likes the other best as its head. The cycle is broken where that costs least.
func ExampleSpanning() {
	heads := tree.Spanning(2, []tree.Arc{
		{Head: 2, Dep: 1, Score: 5},
		{Head: 1, Dep: 2, Score: 4},
		{Head: 0, Dep: 1, Score: 1},
		{Head: 0, Dep: 2, Score: 3},
	})
	fmt.Println(heads[1:])
	// Output: [2 0]
}
