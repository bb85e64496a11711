package main

import (
	"cmp"

	"treegraft/lib/align"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/neural"
	"treegraft/lib/report"
	"treegraft/lib/stream"
)

type reportCommand struct {
	Model     string `short:"m" required:"" placeholder:"MODEL" help:"The parser to describe."`
	Source    string `required:"" placeholder:"TREES" help:"The parsed source."`
	Projected string `required:"" placeholder:"TREES" help:"The tagged target with its projected arcs, in step with the source."`
	Links     string `required:"" placeholder:"FILE" help:"The links between the two."`
	Gold      string `and:"gold" placeholder:"TREES" help:"Corrected trees, to estimate accuracy from."`
	Base      string `and:"gold" placeholder:"MODEL" help:"The parser as it was before it saw them."`
	Dir       string `default:"." placeholder:"DIR" help:"The run's folder, for the commands that the page suggests (default: .)."`
	cli.Output
}

func (c *reportCommand) Run(env *cli.Env) error {
	waitForGold, err := env.ReadDev(c.Gold)
	if err != nil {
		return err
	}
	m, err := cli.Load(env, c.Model, neural.Load)
	if err != nil {
		return err
	}
	out, err := c.Create(env)
	if err != nil {
		return err
	}
	r := report.New(env.Rand(0))
	if err := c.readPairs(env, r); err != nil {
		return err
	}
	if err := r.Parse(m); err != nil {
		return stream.Position{File: c.Projected}.Fatalf("%w", err)
	}
	gold, err := waitForGold()
	if err != nil {
		return err
	}
	if len(gold) > 0 {
		base, err := cli.Load(env, c.Base, neural.Load)
		if err != nil {
			return err
		}
		if err := r.CrossValidate(base, gold, env.Seed, env.Jobs); err != nil {
			return stream.Position{File: c.Gold}.Fatalf("%w", err)
		}
	}
	for _, line := range r.Summary() {
		env.Logf("%s", line)
	}
	return r.WritePage(out, c.Dir)
}

type pair struct {
	source, projected conll.Sentence
	links             align.Pair
}

func (c *reportCommand) readPairs(env *cli.Env, r *report.Report) error {
	source, err := env.OpenSentences(conll.CoNLL, c.Source)
	if err != nil {
		return err
	}
	projected, err := env.OpenSentences(conll.CoNLL, c.Projected)
	if err != nil {
		return err
	}
	links, err := env.OpenLinks(c.Links, "")
	if err != nil {
		return err
	}
	steps := []cli.Step{{At: source}, {At: projected}, {At: links}}
	var checker cli.LinkChecker
	return cli.Filter[pair]{
		Read: func(p *pair) (words int, err error) {
			words, steps[0].Err = cli.Gather(source, &p.source)
			_, steps[1].Err = cli.Gather(projected, &p.projected)
			steps[2].Err = links.Read(&p.links)
			return 2 * words, cli.InStep(p.links.Number, steps...)
		},
		Prepare: func(p *pair) error { return cmp.Or(cli.Prepare(&p.source), cli.Prepare(&p.projected)) },
		Keep: func(p *pair, _ []byte) error {
			if err := checker.Check(env, &p.links, &p.source, &p.projected); err != nil {
				return err
			}
			r.Add(&p.source, &p.projected, &p.links)
			return nil
		},
	}.Run(env, cli.Range{}, nil)
}
