package main

import (
	"cmp"
	"errors"

	"treegraft/internal/tools/estimate"
	"treegraft/internal/tools/report"
	"treegraft/lib/align"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/neural"
	"treegraft/lib/stream"
)

type reportCommand struct {
	Model     string   `short:"m" required:"" placeholder:"MODEL" help:"The parser to describe."`
	Source    string   `and:"projection" placeholder:"TREES" help:"The parsed source."`
	Projected string   `and:"projection" placeholder:"TREES" help:"The tagged target with its projected arcs, in step with the source."`
	Links     string   `and:"projection" placeholder:"FILE" help:"The links between the two."`
	Sentences string   `placeholder:"FILE" help:"In place of those three, for a parser that a teacher taught: the tagged target."`
	Note      []string `sep:"none" placeholder:"TEXT" help:"A line to open the summary with. May be repeated."`
	Gold      []string `and:"gold" sep:"none" placeholder:"TREES" help:"Corrected trees, to estimate accuracy from. May be repeated."`
	Base      string   `and:"gold" placeholder:"MODEL" help:"The parser as it was before it saw them."`
	HeldOut   []string `sep:"none" placeholder:"TREES" help:"Parses of the corrected sentences by parsers that have not seen them (default: fine-tune --base to make some). May be repeated."`
	TrainedOn string   `placeholder:"TREES" help:"The projected trees that the parser was trained on, to count the pairs left out."`
	Dir       string   `default:"." placeholder:"DIR" help:"The run's folder, for the commands that the page suggests (default: .)."`
	cli.Output
}

func (c *reportCommand) Validate() error {
	if (c.Projected == "") == (c.Sentences == "") {
		return errors.New("give --source, --projected and --links, or else --sentences")
	}
	return nil
}

func (c *reportCommand) Run(env *cli.Env) error {
	waitForGold, waitForHeldOut := startReading(env, c.Gold), startReading(env, c.HeldOut)
	m, err := cli.Load(env, c.Model, neural.Load)
	if err != nil {
		return err
	}
	out, err := c.Create(env)
	if err != nil {
		return err
	}
	r := report.New(env.Rand(0))
	r.Notes = c.Note
	if err := c.readCorpus(env, r); err != nil {
		return err
	}
	if err := r.Parse(m); err != nil {
		return stream.Position{File: cmp.Or(c.Projected, c.Sentences)}.Fatalf("%w", err)
	}
	if err := c.countTraining(env, r); err != nil {
		return err
	}
	gold, errGold := waitForGold()
	heldOut, errHeldOut := waitForHeldOut()
	if err := cmp.Or(errGold, errHeldOut); err != nil {
		return err
	}
	if err := c.estimateAccuracy(env, r, gold, heldOut); err != nil {
		return err
	}
	for _, line := range r.Summary() {
		env.Logf("%s", line)
	}
	return r.WritePage(out, c.Dir)
}

func (c *reportCommand) countTraining(env *cli.Env, r *report.Report) error {
	if c.TrainedOn == "" {
		return nil
	}
	sentences := 0
	err := env.ReadAll(conll.CoNLL, []string{c.TrainedOn}, func(s *conll.Sentence) error {
		if !s.Empty() {
			sentences++
		}
		return nil
	})
	r.TrainedOn(sentences)
	return err
}

func (c *reportCommand) estimateAccuracy(env *cli.Env, r *report.Report, gold, heldOut []*conll.Sentence) error {
	if len(gold) == 0 {
		env.Unused("without --gold", "--held-out")
		return nil
	}
	base, err := cli.Load(env, c.Base, neural.Load)
	if err != nil {
		return err
	}
	if len(c.HeldOut) == 0 {
		heldOut, err = estimate.HoldOut(base, gold, env.Seed, env.Jobs)
	}
	if err == nil {
		r.Accuracy, err = estimate.Measure(base, gold, heldOut)
	}
	if err != nil {
		return stream.Position{File: c.Gold[0]}.Fatalf("%w", err)
	}
	for _, warning := range r.Accuracy.Untouched {
		env.Warn(warning)
	}
	return nil
}

// startReading reads each file on its own, in case one process writes them all. The function that it returns waits.
func startReading(env *cli.Env, names []string) (wait func() ([]*conll.Sentence, error)) {
	var waits []func() ([]*conll.Sentence, error)
	for _, name := range names {
		wait, err := env.ReadDev(name)
		if err != nil {
			return func() ([]*conll.Sentence, error) { return nil, err }
		}
		waits = append(waits, wait)
	}
	return func() (trees []*conll.Sentence, err error) {
		for _, wait := range waits {
			more, err := wait()
			if err != nil {
				return nil, err
			}
			trees = append(trees, more...)
		}
		return trees, nil
	}
}

func (c *reportCommand) readCorpus(env *cli.Env, r *report.Report) error {
	if c.Sentences == "" {
		return c.readPairs(env, r)
	}
	return env.ReadAll(conll.Detect, []string{c.Sentences}, func(s *conll.Sentence) error {
		r.AddSentence(s)
		return nil
	})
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
