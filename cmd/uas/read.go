package main

import (
	"cmp"
	"io"
	"iter"
	"slices"

	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/eval"
	"treegraft/lib/stream"
)

// A reader reads the next sentence of gold and of each run, as a cli.Filter's Read does.
type reader = func(*cli.Analyses) (int, error)

// scoreSentences reads files that have the same sentences, gold first.
func (c *command) scoreSentences(env *cli.Env, e *eval.Evaluation, files []string) error {
	read, err := env.OpenAnalyses(files)
	if err != nil {
		return err
	}
	if c.Baseline != "" {
		read, err = c.withBaseline(env, read)
		if err != nil {
			return err
		}
	}
	filter := cli.Filter[cli.Analyses]{Read: read, Prepare: (*cli.Analyses).Prepare}
	filter.Keep = func(a *cli.Analyses, _ []byte) error {
		if c.Like != "conll18" {
			return e.Add(a.N, &a.Sentences[0], a.Sentences[1:])
		}
		sources := make([]eval.Source, len(a.Sentences))
		for i := range a.Sentences {
			sources[i] = eval.SourceOf(&a.Sentences[i])
		}
		return e.AddText(a.N, sources[0], sources[1:])
	}
	return filter.Run(env, cli.Range{}, nil)
}

// scoreTexts reads files that have the same text, gold first, each split in its own way.
func scoreTexts(env *cli.Env, e *eval.Evaluation, files []string) error {
	var runs []eval.Source
	for _, name := range files[1:] {
		in, err := env.OpenSentences(conll.CoNLL, name)
		if err != nil {
			return err
		}
		runs = append(runs, func() (*conll.Sentence, error) {
			s := new(conll.Sentence)
			return s, in.Read(s)
		})
	}
	// Gold goes through the shared loop, which shows progress and keeps the count.
	nextGold, stop := iter.Pull2(func(yield func(*conll.Sentence, error) bool) {
		err := env.ReadAll(conll.CoNLL, files[:1], func(s *conll.Sentence) error {
			if !yield(s.Clone(), nil) {
				return io.EOF
			}
			return nil
		})
		if err != io.EOF {
			yield(nil, cmp.Or(err, io.EOF))
		}
	})
	defer stop()
	gold := func() (*conll.Sentence, error) {
		s, err, _ := nextGold()
		return s, err
	}
	return e.AddText(1, gold, runs)
}

// withBaseline adds the baseline's analysis after gold's, once it has learnt its directions.
func (c *command) withBaseline(env *cli.Env, read reader) (reader, error) {
	// The baseline needs gold's words before the workers would have them.
	readWhole := func(a *cli.Analyses) (int, error) {
		words, err := read(a)
		return words, cmp.Or(err, a.Prepare())
	}
	baseline := eval.Baseline{Kind: c.Baseline}
	next := readWhole
	if c.BaselineTrain == "" {
		next = learnFromStart(&baseline, readWhole)
	} else {
		err := env.ReadAll(conll.CoNLL, []string{c.BaselineTrain}, func(s *conll.Sentence) error {
			baseline.Learn(s)
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return func(a *cli.Analyses) (int, error) {
		words, err := next(a)
		a.Sentences = slices.Insert(a.Sentences, 1, *a.Sentences[0].Clone())
		baseline.Attach(&a.Sentences[1])
		return words, err
	}, nil
}

// learnFromStart teaches the baseline the first gold sentences, and returns a reader that starts with them again.
func learnFromStart(baseline *eval.Baseline, read reader) reader {
	const learntSentences = 10
	type result struct {
		analyses cli.Analyses
		err      error
	}
	var held []result
	for len(held) < learntSentences {
		var r result
		_, r.err = read(&r.analyses)
		held = append(held, r)
		if r.err == nil {
			baseline.Learn(&r.analyses.Sentences[0])
		} else if !stream.Skippable(r.err) {
			break
		}
	}
	return func(a *cli.Analyses) (int, error) {
		if len(held) == 0 {
			return read(a)
		}
		r := held[0]
		held = held[1:]
		*a = r.analyses
		return 0, r.err
	}
}
