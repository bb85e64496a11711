package main

import (
	"treegraft/internal/tools/aligning"
	"treegraft/lib/cli"
)

type mergeCommand struct {
	Forward string `arg:"" optional:"" help:"A3, Pharaoh links, pair lines or bal (default: standard input)."`
	Reverse string `arg:"" optional:"" help:"The other direction: A3, or Pharaoh links with the source first."`
	linkOutput
	OneBased           bool   `help:"The input links count words from 1."`
	ReverseTargetFirst bool   `help:"The reverse links are written target first."`
	Source             string `and:"words" placeholder:"FILE" help:"The source sentences, to check the links."`
	Target             string `and:"words" placeholder:"FILE" help:"The target sentences, likewise."`
	SurfaceTokens      bool   `help:"The links count a multiword token of those sentences as one; write them by words."`
	cli.Input
}

func (c *mergeCommand) Run(env *cli.Env) error {
	c.warnUnused(env)
	if c.Source == "" {
		env.Unused("without --source and --target", "--surface-tokens", "--input-format")
	}
	job := aligning.Merge{
		Forward: c.Forward, Reverse: c.Reverse, OneBased: c.OneBased, ReverseTargetFirst: c.ReverseTargetFirst,
		Source: c.Source, Target: c.Target, Format: c.Sentences(), SurfaceTokens: c.SurfaceTokens,
		Output: c.output(),
	}
	return job.Run(env)
}
