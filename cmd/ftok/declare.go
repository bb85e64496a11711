package main

import (
	"treegraft/lib/cli"
	"treegraft/lib/tokenizer"
)

// declarations is the flags with which a user overrules what a model learns.
type declarations struct {
	Letters       string   `placeholder:"CHARS" help:"The marks that the language uses as letters, such as ' or : (default: those that train finds in the text)."`
	Abbreviations []string `sep:"none" placeholder:"FILE" help:"Words whose period ends no sentence, one to a line; may be repeated."`
}

func (c *declarations) read(env *cli.Env) (declared tokenizer.Declarations, err error) {
	if env.Given("--letters") {
		if err := declared.SetLetters(c.Letters); err != nil {
			return declared, cli.Usagef("--letters: %w", err)
		}
	}
	for _, name := range c.Abbreviations {
		in, err := env.Open(name)
		if err != nil {
			return declared, err
		}
		if err := declared.ReadAbbreviations(in); err != nil {
			return declared, err
		}
	}
	return declared, nil
}
