// Sentalign finds the sentences that translate each other in two Bibles or two texts.
package main

import (
	"os"

	"treegraft/internal/tools/pairing"
	"treegraft/lib/cli"
)

type command struct {
	Source string `arg:"" help:"A Bible or running text: a file, a folder or a zip."`
	Target string `arg:"" help:"Its translation, of the same kind."`
	cli.Output

	Format     string  `enum:"tsv,beads" default:"tsv" placeholder:"tsv|beads" help:"Write source, target, ID and score (default), or line numbers from 0, which implies --lines."`
	Verses     bool    `help:"Leave a Bible's verses whole."`
	Lines      bool    `help:"The text has one sentence to a line already."`
	Paragraphs string  `enum:"auto,blank,line" default:"auto" placeholder:"auto|blank|line" help:"What ends a paragraph of running text: a blank line, or every line break (default: judge each file)."`
	Name       string  `placeholder:"NAME" help:"What the IDs call the target (default: its file's name)."`
	MinScore   float64 `placeholder:"P" help:"Leave out pairs with a lower probability (default: 0)."`
	Force      bool    `help:"Pair the texts even where they do not seem to be translations."`
	cli.Flags
}

func (*command) Examples() string {
	return `
sentalign english-usfm.zip kiche.xml -o pairs.tsv
sentalign --verses bibles/spa bibles/mar | grep 'JHN.3.16'
sentalign reports/en reports/cy -o pairs.tsv
sentalign --lines --format beads story.de story.fr`
}

func (c *command) Validate() error {
	switch {
	case !(c.MinScore >= 0 && c.MinScore <= 1):
		return cli.Usagef("--min-score takes a probability from 0 to 1")
	case c.Source == "-" && c.Target == "-":
		return cli.Usagef("standard input can serve only one input; name a file for the other")
	}
	return nil
}

func (c *command) Run(env *cli.Env) error {
	job := pairing.Job{
		Paths: [2]string{c.Source, c.Target}, Output: c.Output, Beads: c.Format == "beads", Verses: c.Verses,
		Lines: c.Lines || c.Format == "beads", Paragraphs: c.Paragraphs, Name: c.Name, MinScore: c.MinScore, Force: c.Force,
	}
	if job.Lines {
		env.Unused("where each line is a sentence", "--paragraphs")
	}
	if job.Beads {
		env.Unused("with --format beads", "--name")
	}
	return job.Run(env)
}

func main() {
	const description = "Find the sentences that translate each other in two Bibles or two texts."
	os.Exit(cli.Main("sentalign", description, new(command), os.Args[1:]))
}
