package tokenizer_test

import (
	"fmt"

	"treegraft/lib/tokenizer"
)

func ExampleSplitter_SplitSentences() {
	var byRule tokenizer.Splitter
	for _, token := range byRule.SplitSentences("Dr. Roe paid $1.50 (twice). Why?") {
		if token.EndsSentence {
			fmt.Println(token.Form)
		} else {
			fmt.Print(token.Form, " ")
		}
	}
	// Output:
	// Dr. Roe paid $ 1.50 ( twice ) .
	// Why ?
}
