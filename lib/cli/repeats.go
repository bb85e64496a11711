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
		// Standard output is no file, so a later name may take its place, as when a script has it as a default.
		namesStdout := flag.Tag.Has("output") && endsInDash(ctx.Args, step)
		seen[flag] = !namesStdout
	}
	return nil
}

// endsInDash reports whether the value that a step of the parse took from the arguments is "-".
func endsInDash(args []string, step *kong.Path) bool {
	last := args[len(args)-len(step.Remainder())-1]
	return last == "-" || last == "--"+step.Flag.Name+"=-" || last == "-"+string(step.Flag.Short)+"-"
}

func takesOneFile(flag *kong.Flag) bool {
	meansFile := func(word string) bool { return slices.Contains(filePlaceholders, word) }
	return !flag.IsSlice() && slices.ContainsFunc(strings.Split(flag.PlaceHolder, "|"), meansFile)
}
