package main

import (
	"treegraft/internal/tools/aligning"
	"treegraft/lib/cli"
)

type scoreCommand struct {
	Gold     string `arg:"" help:"The gold links; i?j or ipj is a possible one."`
	Links    string `arg:"" optional:"" help:"The links to score, or pair lines to merge first (default: standard input)."`
	OneBased bool   `help:"The gold links count words from 1."`
	Like     string `enum:"moses,atools" default:"moses" placeholder:"atools" help:"Print what atools' fmeasure prints."`
	JSON     bool   `name:"json" help:"Write one JSON object."`
	cli.Output
}

func (*scoreCommand) Examples() string {
	return "symalign align en.txt es.txt | tail -n 350 | symalign score last350.gold"
}

func (c *scoreCommand) Run(env *cli.Env) error {
	if c.JSON {
		env.Unused("with --json", "--like")
	}
	job := aligning.Score{
		Gold: c.Gold, Links: c.Links, OneBased: c.OneBased, JSON: c.JSON, LikeAtools: c.Like == "atools", Output: c.Output,
	}
	return job.Run(env)
}
