package main

import (
	"treegraft/internal/tools/describe"
	"treegraft/lib/cli"
)

type info struct {
	Model string `short:"m" required:"" placeholder:"MODEL" help:"A model of any tool."`
	JSON  bool   `name:"json" help:"Write JSON."`
	cli.Output
}

func (*info) Examples() string {
	return `
fnet info -m hi/fnet.model
fnet info -m hi/ftok.model --json`
}

func (c *info) Run(env *cli.Env) error {
	about, err := cli.Load(env, c.Model, describe.Read)
	if err != nil {
		return err
	}
	if c.JSON {
		return c.Print(env, about.JSON())
	}
	return c.Print(env, about.Text())
}
