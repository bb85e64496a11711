// Fragfilter keeps the sentences whose fragments can be trusted.
package main

import (
	"os"
	"path/filepath"
	"slices"

	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/fragment"
	"treegraft/lib/stream"
)

type command struct {
	Trees []string `arg:"" optional:"" help:"CoNLL files (default: standard input)."`
	cli.Streaming

	Complete         bool    `group:"Conditions" help:"No word has an unknown head."`
	MaxFragments     *int    `group:"Conditions" placeholder:"N" help:"At most N fragments; a complete tree has 1."`
	MinAvgSize       float64 `group:"Conditions" placeholder:"X" help:"At least X words to a fragment."`
	MinLargest       int     `group:"Conditions" placeholder:"N" help:"A fragment of at least N words."`
	MinAttached      float64 `group:"Conditions" placeholder:"SHARE" help:"At least this share of the words, 0 to 1, have a known head."`
	MinWords         int     `group:"Conditions" placeholder:"N" help:"At least N words."`
	MaxWords         *int    `group:"Conditions" placeholder:"N" help:"At most N words."`
	MaxNonprojective *int    `group:"Conditions" placeholder:"N" help:"At most N non-projective arcs."`
	Dedupe           bool    `group:"Conditions" help:"No sentence kept earlier has the same words."`

	SampleWords *int    `placeholder:"N" help:"Keep a random sample of sentences that has N words."`
	Conventions string  `placeholder:"GOLD" help:"Forget the tags and arcs whose habits these corrected trees contradict. Needs --census."`
	Census      string  `placeholder:"TREES" help:"Count the habits for --conventions in this file, which is usually the input."`
	DropArcs    float64 `placeholder:"SHARE" help:"Forget each arc of a kept sentence with this probability."`
	Fill        string  `enum:"none,random" default:"none" placeholder:"random" help:"Attach the fragments of a kept sentence at random."`
	Rejected    string  `placeholder:"FILE" help:"Write the other sentences here."`
	Stats       bool    `help:"Write a report instead of sentences."`
	cli.Flags
}

func (*command) Examples() string {
	return `
fragfilter --min-attached 0.6 projected.conll > dense.conll
fragfilter --max-fragments 3 --min-words 6 --dedupe --stats projected.conll.zst
fragfilter --sample-words 100000 --seed 7 -o sample.conll.zst projected.conll`
}

func (c *command) Validate() error {
	isShare := func(x float64) bool { return x >= 0 && x <= 1 } // and so not NaN
	isNegative := func(n *int) bool { return n != nil && *n < 0 }
	counts := []*int{c.MaxFragments, c.MaxWords, c.MaxNonprojective, c.SampleWords, &c.MinLargest, &c.MinWords}
	switch {
	case !isShare(c.MinAttached) || !isShare(c.DropArcs):
		return cli.Usagef("--min-attached and --drop-arcs take a share from 0 to 1")
	case slices.ContainsFunc(counts, isNegative) || !(c.MinAvgSize >= 0):
		return cli.Usagef("a count or size cannot be negative")
	case (c.Conventions == "") != (c.Census == ""):
		return cli.Usagef("--conventions GOLD and --census TREES go together; TREES is usually the input file")
	case c.SampleWords != nil && c.Stats:
		return cli.Usagef("--stats cannot describe a sample; pipe the sample into another fragfilter")
	case c.Rejected != "" && sameFile(c.Rejected, c.Output.Output):
		return cli.Usagef("-o and --rejected name the same file, so one would overwrite the other")
	}
	return nil
}

// sameFile reports whether two outputs have the name of one file, other than a device such as /dev/null.
func sameFile(a, b string) bool {
	info, err := os.Stat(a)
	if a == "-" || err == nil && !info.Mode().IsRegular() {
		return false
	}
	return filepath.Clean(a) == filepath.Clean(b)
}

func (c *command) conditions() fragment.Filter {
	return fragment.Filter{
		Complete:         c.Complete,
		MaxFragments:     c.MaxFragments,
		MinAverageSize:   c.MinAvgSize,
		MinLargest:       c.MinLargest,
		MinAttached:      c.MinAttached,
		MinWords:         c.MinWords,
		MaxWords:         c.MaxWords,
		MaxNonProjective: c.MaxNonprojective,
	}
}

func (c *command) forgetsArcs() bool { return c.DropArcs > 0 || c.Conventions != "" }

func (c *command) warnOfUnusedFlags(env *cli.Env) {
	canReject := slices.ContainsFunc([]string{
		"--complete", "--max-fragments", "--min-avg-size", "--min-largest", "--min-attached", "--min-words",
		"--max-words", "--max-nonprojective", "--dedupe", "--sample-words",
	}, env.Given)
	if !canReject {
		env.Unused("without a condition or --sample-words", "--rejected")
	}
	if c.Complete && !c.forgetsArcs() && c.Fill == "random" {
		env.NoEffect("--fill", "with --complete, which leaves nothing to fill")
	}
}

func (c *command) Run(env *cli.Env) error {
	c.warnOfUnusedFlags(env)
	in, err := env.OpenSentences(conll.CoNLL, c.Trees...)
	if err != nil {
		return err
	}
	out, err := c.Create(env)
	if err != nil {
		return err
	}
	s := &sorter{command: c, env: env}
	s.contradicted, err = c.learnConventions(env)
	if err != nil {
		return err
	}
	if c.Rejected != "" {
		s.rejected, err = env.Create(c.Rejected, stream.ByName)
		if err != nil {
			return err
		}
	}
	switch {
	case c.Stats:
		return s.writeStats(in, out)
	case c.SampleWords != nil:
		return s.writeSample(in, out)
	}
	if err := s.filter(in).Run(env, c.Range, out); err != nil {
		return err
	}
	_, err = out.Write(in.Trailer())
	return err
}

func main() {
	os.Exit(cli.Main("fragfilter", "Keep the sentences that meet every condition given.", new(command), os.Args[1:]))
}
