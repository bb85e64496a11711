package main

import (
	"errors"

	"treegraft/internal/check"
	"treegraft/lib/cli"
)

// checkGrammar is the command line that starts with the word check.
type checkGrammar struct {
	Check checkCommand `cmd:"" help:"Check the inputs of a projection, and print facts about them."`
	cli.Flags
}

func (*checkGrammar) Examples() string {
	return `
convscheme check --treebank en.conllu --source en.txt --target de.txt
convscheme check --source en.conll --target de.txt --forward links --out inputs`
}

type checkCommand struct {
	Source string `placeholder:"FILE" help:"The source sentences: text, tokenized or not, or CoNLL."`
	Target string `placeholder:"FILE" help:"Their translations, likewise."`
	cli.Bitext
	Treebank           string   `placeholder:"FILE" help:"Trees of the source language."`
	SourceModel        string   `placeholder:"FILE" help:"An fnet model for the source language, so that no source trees are needed."`
	Teacher            string   `placeholder:"FILE" help:"An fnet model for many languages, so that not even a source is needed."`
	Text               string   `placeholder:"FILE" help:"Further raw text of the target language."`
	Tagged             string   `placeholder:"FILE" help:"Tagged CoNLL of the target language."`
	Gold               []string `sep:"none" placeholder:"FILE" help:"Trees of the target language, whole or partial. May be repeated."`
	Words              string   `placeholder:"FILE" help:"A list of target words and their tags."`
	Forward            string   `placeholder:"FILE" help:"Ready links, in any format that symalign reads."`
	Reverse            string   `placeholder:"FILE" help:"Their other direction."`
	OneBased           bool     `help:"The links count words from 1."`
	Invert             bool     `help:"The links have the target first."`
	ReverseTargetFirst bool     `help:"The reverse links are written target first."`
	SurfaceTokens      bool     `help:"The links count a multiword token as one."`
	Force              bool     `help:"Only warn where the inputs seem unable to give a parser."`
	Out                string   `placeholder:"DIR" help:"Write a clean copy of each input into this folder."`
	cli.Output
}

func (c *checkCommand) Validate() error {
	hasBitext := c.Bitext.Bitext != ""
	switch {
	case hasBitext && (c.Source != "" || c.Target != ""):
		return errors.New("--bitext holds both sides; leave out --source and --target")
	case !hasBitext && (c.Target == "" || c.Source == "" && c.Teacher == ""):
		return errors.New("give --source and --target, or --bitext")
	case c.Forward != "" && !hasBitext && c.Source == "":
		return errors.New("--forward needs --source")
	case c.Reverse != "" && c.Forward == "":
		return errors.New("--reverse needs --forward")
	}
	return nil
}

func (c *checkCommand) Run(env *cli.Env) error {
	if c.Bitext.Bitext == "" {
		c.WarnUnused(env)
	}
	if c.Forward == "" {
		env.Unused("without --forward", "--one-based", "--invert", "--reverse-target-first", "--surface-tokens")
	}
	facts, err := check.Run(env, check.Inputs{
		Source: c.Source, Target: c.Target, Bitext: c.Bitext,
		Treebank: c.Treebank, Gold: c.Gold, Tagged: c.Tagged, Words: c.Words,
		Forward: c.Forward, Reverse: c.Reverse, OneBased: c.OneBased, Invert: c.Invert,
		ReverseTargetFirst: c.ReverseTargetFirst, SurfaceTokens: c.SurfaceTokens,
		SourceModel: c.SourceModel, Teacher: c.Teacher, Text: c.Text, Force: c.Force, Out: c.Out,
	})
	if err != nil {
		return err
	}
	return c.Print(env, facts)
}
