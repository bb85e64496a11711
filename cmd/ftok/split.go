package main

import (
	"treegraft/internal/tools/splitting"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/tokenizer"
)

type split struct {
	input
	Model string `short:"m" placeholder:"MODEL" help:"The model that train wrote (default: split by rule)."`
	declarations
	cli.Streaming
	Format     string `enum:"text,conllu" default:"text" placeholder:"text|conllu" help:"Write a sentence's words on one line (default), or as CoNLL-U."`
	Running    bool   `name:"sentences" help:"Take running text, and find its sentences."`
	Paragraphs string `enum:"blank,line" default:"blank" placeholder:"blank|line" help:"What ends a paragraph of running text: a blank line (default), or every line break."`
	Tokenize   string `enum:"yes,auto,no" default:"yes" placeholder:"yes|auto|no" help:"Split the input (default); pass it through if it is CoNLL or tokenized; or always do so."`
	Compose    bool   `negatable:"" help:"Compose letters with their accents (Unicode NFC), as valid CoNLL-U must. The default with --sentences --format conllu."`
	Offsets    bool   `help:"Write each token's place in its file, in characters, as TokenRange=START:END in MISC. Implies --format conllu."`
}

func (c *split) Run(env *cli.Env) error {
	if err := c.settleFlags(env); err != nil {
		return err
	}
	sentences, lines, err := c.open(env, c.Tokenize != "yes")
	if err != nil {
		return err
	}
	job := splitting.Job{
		Layout: splitting.Layout{
			Running:  c.Running,
			EachLine: c.Paragraphs == "line",
			Compose:  c.Compose,
			Offsets:  c.Offsets,
			AsText:   c.Format == "text",
		},
		KeepTokens: c.Tokenize == "no",
		Judge:      c.Tokenize == "auto",
		MayStall:   c.mayStall(),
	}
	if c.Model != "" {
		job.Model, err = cli.Load(env, c.Model, tokenizer.Load)
		if err != nil {
			return err
		}
	}
	declared, err := c.declarations.read(env)
	if err != nil {
		return err
	}
	job.Model = job.Model.With(declared)
	if sentences != nil {
		return c.passCoNLL(env, sentences)
	}
	out, err := c.Create(env)
	if err != nil {
		return err
	}
	return job.Run(env, lines, c.Range, out)
}

// settleFlags fills in the defaults that depend on other flags, and refuses or warns of those that do not go together.
func (c *split) settleFlags(env *cli.Env) error {
	if c.Offsets {
		if c.Format == "text" && env.Given("--format") {
			return cli.Usagef("--offsets go in CoNLL-U's MISC column; leave out --format text")
		}
		if c.Bitext.Bitext != "" {
			return cli.Usagef("--offsets needs a text file; extract the side first, with --tokenize no")
		}
		c.Format, c.countsCharacters = "conllu", true
	}
	if !c.Running {
		env.Unused("without --sentences", "--paragraphs")
	}
	// The lines of running text cannot be rebuilt anyway, so there validity comes before the very bytes.
	if c.Running && c.Format == "conllu" && !env.Given("--compose") {
		c.Compose = true
	}
	if c.Tokenize == "no" && !c.Running {
		env.Unused("with --tokenize no", "--model", "--letters", "--abbreviations")
	}
	return nil
}

// passCoNLL writes CoNLL as it is, or its words alone if text was asked for by name.
func (c *split) passCoNLL(env *cli.Env, in *conll.Reader) error {
	env.Unused("on CoNLL", "--sentences", "--compose", "--offsets", "--letters", "--abbreviations")
	env.Notef("the input is CoNLL, so its words are kept")
	if c.Format == "conllu" || !env.Given("--format") {
		return c.Rewrite(env, in, func() func(*conll.Sentence) error {
			return func(*conll.Sentence) error { return nil }
		})
	}
	out, err := c.Create(env)
	if err != nil {
		return err
	}
	return splitting.WriteWords(env, in, c.Range, out)
}
