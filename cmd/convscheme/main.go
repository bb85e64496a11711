// Convscheme converts trees between annotation schemes, tag sets and formats, and checks the inputs of a projection.
package main

import (
	"os"
	"slices"
	"strings"

	"treegraft/lib/cli"
)

// asksForCheck reports whether the command line is one of convscheme check.
// A file that happens to be called check is still converted, unless the sentences to check are named too.
func asksForCheck(args []string) bool {
	if len(args) == 0 || args[0] != "check" {
		return false
	}
	namesSentences := func(arg string) bool {
		return strings.HasPrefix(arg, "--source") || strings.HasPrefix(arg, "--bitext")
	}
	info, err := os.Stat("check")
	return err != nil || info.IsDir() || slices.ContainsFunc(args, namesSentences)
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
