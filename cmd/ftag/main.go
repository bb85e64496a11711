// Ftag is a part-of-speech tagger that learns from full or partial tags.
package main

import (
	"errors"
	"os"

	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
	"treegraft/lib/tagger"
)

type grammar struct {
	Train     train     `cmd:"" help:"Train a model; the tag _ is unknown."`
	Tag       tag       `cmd:"" help:"Tag text or CoNLL."`
	Jackknife jackknife `cmd:"" help:"Retag training data, each part with a model trained on the rest."`
	cli.Flags
}

func (*grammar) Examples() string {
	return `
ftag train -m en.tagger train.conll
ftag tag -m en.tagger en.txt | fmst parse -m en.model
projdep --source en.conll --target de.txt --project-tags links | ftag train -m de.tagger`
}

type train struct {
	cli.Training
	Constrain *float64 `placeholder:"SHARE" help:"Allow a word only the tags seen with it at least this share as often as its commonest (default: 0.1 for partly tagged data, else 0)."`
}

func (t *train) Validate() error {
	if t.Constrain != nil && !(*t.Constrain >= 0 && *t.Constrain <= 1) {
		return errors.New("--constrain takes a share from 0 to 1")
	}
	return t.Training.Validate()
}

func (t *train) Run(env *cli.Env) error {
	in, err := env.OpenWords(conll.CoNLL, t.Files...)
	if err != nil {
		return err
	}
	out, err := env.Create(t.Model, stream.ByName)
	if err != nil {
		return err
	}
	var corpus tagger.Corpus
	check := func(s *conll.Sentence) error {
		if !tagger.HasTags(s) {
			return cli.Drop("with no tag")
		}
		return nil
	}
	if err := t.Read(env, in, check, corpus.Add); err != nil {
		return err
	}
	m, err := tagger.Train(&corpus, tagger.Options{Epochs: t.EpochsOrZero(), Seed: env.Seed, Constrain: t.Constrain, Log: env.Logf})
	if err != nil {
		return stream.Position{File: in.Position().File}.Fatalf("%w", err)
	}
	return m.Save(out)
}

type tag struct {
	Files []string `arg:"" optional:"" help:"Text or CoNLL files (default: standard input)."`
	Model string   `short:"m" required:"" placeholder:"MODEL" help:"The model that train wrote."`
	cli.Streaming
	KeepTags bool `help:"Keep the tags that the input has, and fill in the rest."`
	cli.Input
}

func (t *tag) Run(env *cli.Env) error {
	in, err := env.OpenWords(t.Sentences(), t.Files...)
	if err != nil {
		return err
	}
	m, err := cli.Load(env, t.Model, tagger.Load)
	if err != nil {
		return err
	}
	return t.Rewrite(env, in, func() func(*conll.Sentence) error {
		worker := m.NewTagger()
		worker.KeepTags = t.KeepTags
		return func(s *conll.Sentence) error {
			worker.Tag(s)
			return nil
		}
	})
}

type jackknife struct {
	Files []string `arg:"" optional:"" help:"Tagged CoNLL files (default: standard input)."`
	cli.Output
	Folds  int `default:"10" placeholder:"N" help:"The number of parts (default: 10)."`
	Epochs int `placeholder:"N" help:"Passes over the data for each part."`
}

func (j *jackknife) Validate() error {
	if j.Folds < 2 || j.Epochs < 0 {
		return errors.New("--folds must be at least 2, and --epochs at least 1")
	}
	return nil
}

func (j *jackknife) Run(env *cli.Env) error {
	var sentences []*conll.Sentence
	err := env.ReadAll(conll.CoNLL, j.Files, func(s *conll.Sentence) error {
		sentences = append(sentences, s.Clone())
		return nil
	})
	if err != nil {
		return err
	}
	out, err := j.Create(env)
	if err == nil {
		err = tagger.Jackknife(sentences, j.Folds, env.Jobs, tagger.Options{Epochs: j.Epochs, Seed: env.Seed, Log: env.Logf})
	}
	for _, s := range sentences {
		if err == nil {
			err = env.Emit(out, s.Append(nil))
		}
	}
	return err
}

func main() {
	os.Exit(cli.Main("ftag", "A fast part-of-speech tagger that learns from full or partial tags.", new(grammar), os.Args[1:]))
}
