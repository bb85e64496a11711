package main

import (
	"treegraft/internal/tools/aligning"
	"treegraft/lib/cli"
)

type alignCommand struct {
	pairInput
	linkOutput
	MinProbability float32 `placeholder:"P" help:"Write every link that is at least this likely, not each word's best."`

	Model   string `short:"m" placeholder:"MODEL" help:"Align with this model, as a stream, instead of learning one."`
	Save    string `placeholder:"MODEL" help:"Write the model here."`
	Lexicon string `placeholder:"FILE" help:"Write the word translations here."`

	reportFlags

	Reorder           bool   `help:"The source is parsed: learn the target's word order, and use it."`
	Reordered         string `placeholder:"FILE" help:"Write the source trees here, in that order."`
	Treebank          string `and:"treebank" placeholder:"FILE" help:"Other source-language trees to reorder."`
	ReorderedTreebank string `and:"treebank" placeholder:"FILE" help:"Write those trees here."`
}

// pairInput is the arguments and flags that name align's sentences.
type pairInput struct {
	Source string `arg:"" optional:"" help:"The source sentences, as text or CoNLL; or, alone, a bitext (default: standard input)."`
	Target string `arg:"" optional:"" help:"The target sentences."`
	cli.Bitext
	cli.Input
}

// reportFlags are align's flags about whether the two sides are translations.
type reportFlags struct {
	Report        string `placeholder:"FILE" help:"Write each pair's score here; translations score near 1."`
	DropUnrelated bool   `help:"Unlink stretches that are not translations, or stop if they are most pairs."`
	Force         bool   `help:"With --drop-unrelated, keep all links instead of stopping."`
}

func (*alignCommand) Examples() string {
	return `
symalign align en.txt de.txt > links
symalign align --reorder --method both --probabilities en.conll hi.txt > pairs
symalign align --bitext en-de.tmx --save en-de.model --lexicon en-de.lex > links
symalign align -m en-de.model < new.en-de.txt`
}

func (c *alignCommand) Validate() error {
	if c.Source != "" && c.Bitext.Bitext != "" {
		return cli.Usagef("--bitext holds both sides; give it or SOURCE and TARGET, not both")
	}
	if !(c.MinProbability >= 0 && c.MinProbability <= 1) {
		return cli.Usagef("--min-probability must be from 0 to 1")
	}
	if c.job().WritesTrees() && !c.Reorder && c.Model == "" {
		return cli.Usagef("reordered trees need a word order; add --reorder, or -m with a model that learnt one")
	}
	return c.linkOutput.Validate()
}

func (c *alignCommand) warnUnused(env *cli.Env) {
	c.linkOutput.warnUnused(env)
	if c.Model != "" {
		env.Unused("with -m, which writes each pair's links before it has seen the next", "--drop-unrelated", "--force")
	} else if !c.DropUnrelated {
		env.Unused("without --drop-unrelated", "--force")
	}
	if c.MinProbability > 0 && c.output().Merges() {
		env.Unused("on which links are written with --min-probability", "--method", "--like")
	}
}

func (c *alignCommand) job() *aligning.Align {
	return &aligning.Align{
		Pairs:  aligning.Pairs{Source: c.Source, Target: c.Target, Format: c.Sentences(), Bitext: c.Bitext},
		Output: c.output(), MinProbability: c.MinProbability,
		Model: c.Model, Save: c.Save, Lexicon: c.Lexicon,
		Review:  aligning.Review{Report: c.Report, DropUnrelated: c.DropUnrelated && c.Model == "", Force: c.Force},
		Reorder: c.Reorder, Reordered: c.Reordered, Treebank: c.Treebank, ReorderedTreebank: c.ReorderedTreebank,
	}
}

func (c *alignCommand) Run(env *cli.Env) error {
	c.warnUnused(env)
	return c.job().Run(env)
}
