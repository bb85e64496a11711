package scheme_test

import (
	"fmt"

	"treegraft/lib/conll"
	"treegraft/lib/scheme"
)

// The preposition becomes the head of its noun.
func ExampleConverter() {
	var s conll.Sentence
	s.SetForms([]string{"sleep", "in", "barns"})
	s.SetTree([]int{conll.Unknown, 0, 3, 1}, []string{"", "root", "case", "obl"})

	converter := scheme.Converter{To: scheme.Scheme{Adposition: scheme.Head}, Profile: scheme.BuiltInProfile("ud")}
	converter.Convert(&s)
	for _, w := range s.Words {
		fmt.Println(w.Form, w.Head, w.Label)
	}
	// Output:
	// sleep 0 root
	// in 1 obl
	// barns 2 pobj
}
