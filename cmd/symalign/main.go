// Symalign learns, symmetrizes, converts and scores word alignments.
package main

import (
	"fmt"
	"os"

	"treegraft/internal/tools/aligning"
	"treegraft/lib/cli"
)

type grammar struct {
	Merge mergeCommand `cmd:"" default:"withargs" help:"Symmetrize or convert alignments (the default command)."`
	Align alignCommand `cmd:"" help:"Learn alignments from parallel text, or apply a saved model."`
	Score scoreCommand `cmd:"" help:"Score links against gold ones."`
	cli.Flags
}

func (*grammar) Examples() string {
	return `
symalign --method grow-diag-final-and forward.A3.final.gz reverse.A3.final.gz
paste forward.links reverse.links | symalign --like atools --method intersect
symalign align --method both en.txt de.txt | projdep --source en.conll --target de.conll
symalign score gold.links my.links`
}

const description = "Learn, symmetrize, convert and score word alignments. " +
	"It also takes the flags of Moses' symal and fast_align's atools."

func main() {
	args, err := aligning.TranslatePeerFlags(os.Args[1:], func(warning string) {
		fmt.Fprintf(os.Stderr, "symalign: warning: %s\n", warning)
	})
	if err == nil {
		err = aligning.CheckParts(args)
	}
	if err != nil {
		fmt.Fprintf(os.Stderr, "symalign: %v; see symalign --help\n", err)
		os.Exit(2)
	}
	os.Exit(cli.Main("symalign", description, new(grammar), args))
}
