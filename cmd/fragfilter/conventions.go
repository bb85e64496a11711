package main

import (
	"treegraft/internal/syntax/conventions"
	"treegraft/internal/tools/survey"
	"treegraft/lib/cli"
	"treegraft/lib/stream"
)

// learnConventions returns nil without --conventions.
func (c *command) learnConventions(env *cli.Env) (*conventions.Contradicted, error) {
	if c.Conventions == "" {
		return nil, nil
	}
	var census conventions.Census
	if err := survey.Read(env, c.Conventions, census.AddCorrected); err != nil {
		return nil, err
	}
	if err := survey.Read(env, c.Census, census.AddGuessed); err != nil {
		return nil, err
	}
	if !census.Comparable() {
		env.Warn(stream.Position{File: c.Conventions}.Fatalf(
			"no word or tag is annotated both here and in %s, so nothing can be contradicted", c.Census))
	}
	contradicted := census.Judge()
	survey.Note(env, contradicted.List(), "contradicted habits")
	return contradicted, nil
}
