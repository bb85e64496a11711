package main

import (
	"time"

	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/neural"
	"treegraft/lib/parser"
	"treegraft/lib/stream"
	"treegraft/lib/tree"
)

type train struct {
	cli.Training
	Dev          string   `placeholder:"FILE" help:"Score these trees after each epoch, keep the best epoch, and fit the confidence to them."`
	From         string   `placeholder:"MODEL" help:"Fine-tune this model, taking in the words, tags and labels that it lacks."`
	Noisy        bool     `help:"The annotation is often wrong, as projected trees are: make fewer passes, so as not to learn the mistakes."`
	SwapPhrases  bool     `help:"Make new trees for each epoch by swapping phrases between those given. It helps where they are few."`
	UseTags      bool     `help:"Make the given tags an input too. Parsing then needs them."`
	Delexicalize bool     `help:"Use the given tags, and no forms."`
	Text         []string `sep:"none" placeholder:"FILE" help:"Learn from this unannotated text too: tokenized lines, or CoNLL. May be repeated."`
	Vectors      string   `placeholder:"FILE" help:"Word vectors, as text from fastText or word2vec."`
	// Marking is here so that the other parsers' command lines work.
	Marking tree.Marking `hidden:"" default:"head" aliases:"projectivize"`
}

func (t *train) Run(env *cli.Env) error {
	env.Unused("in fnet, which needs no lifting", "--marking", "--projectivize")
	in, err := env.OpenSentences(conll.CoNLL, t.Files...)
	if err != nil {
		return err
	}
	waitForDev, err := env.ReadDev(t.Dev)
	if err != nil {
		return err
	}
	unannotated, err := t.openUnannotated(env)
	if err != nil {
		return err
	}
	options := neural.Options{
		Epochs: t.EpochsOrZero(), Seed: env.Seed, Jobs: env.Jobs, Log: env.Logf,
		UseTags: t.UseTags, Delexicalize: t.Delexicalize, Noisy: t.Noisy, SwapPhrases: t.SwapPhrases,
	}
	if t.From != "" {
		options.From, err = cli.Load(env, t.From, neural.Load)
		if err != nil {
			return err
		}
	}
	out, err := env.CreateModel(t.Model)
	if err != nil {
		return err
	}
	var corpus neural.Corpus
	if err := t.Read(env, in, checkAnnotated, corpus.Add); err != nil {
		return err
	}
	if err := unannotated.read(env, &corpus); err != nil {
		return err
	}
	options.Dev, err = waitForDev()
	if err != nil {
		return err
	}
	options.Progress = progress(env)
	m, err := neural.Train(&corpus, options)
	if err != nil {
		return stream.Position{File: in.Position().File}.Fatalf("%w", err)
	}
	env.Notef("%s; kernel %s", m.Summary, neural.Kernel())
	return m.Save(out)
}

func checkAnnotated(s *conll.Sentence) error {
	if !neural.HasAnnotation(s) {
		return cli.Drop("with no known tag or arc")
	}
	return parser.CheckLength(s)
}

func progress(env *cli.Env) func(done float64) {
	start := time.Now()
	return func(done float64) {
		left := time.Duration(float64(time.Since(start)) * (1 - done) / done)
		env.Progressf("training, %.0f%%, ETA %v", 100*done, left.Round(time.Second))
	}
}
