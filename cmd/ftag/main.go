// Ftag is a part-of-speech tagger that learns from full or partial tags.
package main

import (
	"errors"
	"fmt"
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
	Words     words     `cmd:"" help:"List the commonest words with their tags, for a speaker to correct."`
	cli.Flags
}

func (*grammar) Examples() string {
	return `
ftag train -m en.tagger train.conll
ftag tag -m en.tagger en.txt | fmst parse -m en.model
projdep --source en.conll --target de.txt --project-tags links | ftag train -m de.tagger
ftag words -n 100 --no-clobber -o words.tsv tagged.conll`
}

type train struct {
	cli.Training
	Constrain *float64 `placeholder:"SHARE" help:"Allow a word only the tags seen with it at least this share as often as its commonest (default: 0.1 for partly tagged data, else 0)."`
	Words     string   `placeholder:"FILE" help:"A list of words and the only tags that they may have, as ftag words writes it or a spreadsheet saves it."`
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
	var list *stream.Reader
	if t.Words != "" {
		list, err = env.Open(t.Words)
		if err != nil {
			return err
		}
	}
	out, err := env.CreateModel(t.Model)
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
	if list != nil {
		warnings, err := corpus.ReadWords(list)
		if err != nil {
			return err
		}
		for _, warning := range warnings {
			env.Warn(warning)
		}
	}
	options := tagger.Options{Epochs: t.EpochsOrZero(), Seed: env.Seed, Constrain: t.Constrain, Log: env.Logf}
	m, err := tagger.Train(&corpus, options)
	if err != nil {
		return stream.Position{File: in.Position().File}.Fatalf("%w", err)
	}
	return m.Save(out)
}

type tag struct {
	Files []string `arg:"" optional:"" help:"Text or CoNLL files (default: standard input)."`
	Model string   `short:"m" required:"" placeholder:"MODEL" help:"The model that train wrote."`
	cli.Streaming
	KeepTags   bool `help:"Keep the tags that the input has, and fill in the rest."`
	KeepListed bool `help:"Keep only the input's tags that the model's word list allows, and tag all other words anew."`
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
		worker.KeepListed = t.KeepListed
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
	in, err := env.OpenWords(conll.CoNLL, j.Files...)
	if err != nil {
		return err
	}
	var sentences []*conll.Sentence
	err = readAll(env, in, func(s *conll.Sentence) { sentences = append(sentences, s.Clone()) })
	if err != nil {
		return err
	}
	out, err := j.Create(env)
	if err != nil {
		return err
	}
	if len(sentences) >= 2 && len(sentences) < j.Folds && env.Given("--folds") {
		env.Warn(fmt.Errorf("--folds is more than the %d sentences, so each sentence is a part", len(sentences)))
	}
	options := tagger.Options{Epochs: j.Epochs, Seed: env.Seed, Log: env.Logf}
	if err := tagger.Jackknife(sentences, j.Folds, env.Jobs, options); err != nil {
		return stream.Position{File: in.Position().File}.Fatalf("%w", err)
	}
	for _, s := range sentences {
		if err := env.Emit(out, s.Append(nil)); err != nil {
			return err
		}
	}
	_, err = out.Write(in.Trailer())
	return err
}

// readAll calls use on each sentence, which is valid only during the call.
func readAll(env *cli.Env, in *conll.Reader, use func(*conll.Sentence)) error {
	filter := cli.Sentences(in)
	filter.Keep = func(s *conll.Sentence, _ []byte) error {
		use(s)
		return nil
	}
	return filter.Run(env, cli.Range{}, nil)
}

func main() {
	const description = "A fast part-of-speech tagger that learns from full or partial tags."
	os.Exit(cli.Main("ftag", description, new(grammar), os.Args[1:]))
}
