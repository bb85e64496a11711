package main

import (
	"treegraft/lib/cli"
	"treegraft/lib/neural"
)

// modelFlags are those of every verb that applies a model.
type modelFlags struct {
	Model string `short:"m" required:"" placeholder:"MODEL" help:"The model that train wrote."`
}

func (f *modelFlags) load(env *cli.Env) (*neural.Model, error) {
	return cli.Load(env, f.Model, neural.Load)
}
