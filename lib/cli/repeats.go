package cli

import (
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

// filePlaceholders are the words by which the help says that a flag names a file.
var filePlaceholders = []string{"FILE", "DIR", "MODEL", "TREES", "SENTENCES", "LEXICON", "PROJECTED", "OTHER"}

// refuseRepeatedFiles returns a usage error if a flag that takes one file is given twice.
// For other flags the last value wins, as is usual. Here that would drop a file in silence.
func refuseRepeatedFiles(ctx *kong.Context) error {
	seen := map[*kong.Flag]bool{}
	for _, step := range ctx.Path {
		flag := step.Flag
		if flag == nil || step.Resolved || !takesOneFile(flag) {
			continue
		}
		if seen[flag] {
			return Usagef("--%s is given twice, but takes one file", flag.Name)
		}
		seen[flag] = true
	}
	return nil
}

func takesOneFile(flag *kong.Flag) bool {
	meansFile := func(word string) bool { return slices.Contains(filePlaceholders, word) }
	return !flag.IsSlice() && slices.ContainsFunc(strings.Split(flag.PlaceHolder, "|"), meansFile)
}
