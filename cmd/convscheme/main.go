// Convscheme converts trees between annotation schemes, tag sets and formats, and checks the inputs of a projection.
package main

import (
	"os"
	"slices"
	"strings"

	"treegraft/lib/cli"
)

// asksForCheck reports whether the command line is one of convscheme check: that word, and then the sentences to
// check or a request for help. Without those, the word is the name of a file to convert.
func asksForCheck(args []string) bool {
	belongsToCheck := func(arg string) bool {
		flag, _, _ := strings.Cut(arg, "=")
		return slices.Contains([]string{"--source", "--target", "--bitext", "--treebank", "--gold", "--help", "-h"}, flag)
	}
	return len(args) > 0 && args[0] == "check" && slices.ContainsFunc(args, belongsToCheck)
}

func main() {
	const description = "Convert trees between annotation schemes, tag sets and formats. " +
		"To check the inputs of a projection, see convscheme check --help."
	var grammar cli.Grammar = new(convert)
	if asksForCheck(os.Args[1:]) {
		grammar = new(checkGrammar)
	}
	os.Exit(cli.Main("convscheme", description, grammar, os.Args[1:]))
}
