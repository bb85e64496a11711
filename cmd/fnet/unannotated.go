package main

import (
	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/neural"
	"treegraft/lib/stream"
)

// maxTextSentences bounds the memory and the time that raw text takes.
const maxTextSentences = 200_000

// unannotated is what train learns from besides the trees. It is opened before they are read, and read after.
type unannotated struct {
	texts []*conll.Reader
	// sentences is the most to take from all the texts together.
	sentences int
	vectors   *stream.Reader
}

func (t *train) openUnannotated(env *cli.Env) (u unannotated, err error) {
	if t.Delexicalize {
		env.Unused("with --delexicalize", "--text", "--vectors")
		return u, nil
	}
	u.sentences = maxTextSentences
	if t.MaxSentences != nil {
		u.sentences = min(u.sentences, *t.MaxSentences)
	}
	for _, name := range t.Text {
		in, err := env.OpenWords(conll.Detect, name)
		if err != nil {
			return u, err
		}
		u.texts = append(u.texts, in)
	}
	if t.Vectors != "" {
		u.vectors, err = env.Open(t.Vectors)
	}
	return u, err
}

func (u unannotated) read(env *cli.Env, corpus *neural.Corpus) error {
	for _, in := range u.texts {
		if err := readText(env, in, max(1, u.sentences/len(u.texts)), corpus); err != nil {
			return err
		}
	}
	if u.vectors == nil {
		return nil
	}
	return readVectors(env, u.vectors, corpus)
}

func readText(env *cli.Env, in *conll.Reader, sentences int, corpus *neural.Corpus) error {
	sample := cli.Training{MaxSentences: &sentences}
	hasWords := false
	err := sample.Read(env, in, acceptAny, func(s *conll.Sentence) {
		corpus.AddText(s)
		hasWords = hasWords || !s.Empty()
	})
	if err == nil && !hasWords {
		return in.Position().Fatalf("there is nothing to learn from; give --text some sentences")
	}
	return err
}

func readVectors(env *cli.Env, in *stream.Reader, corpus *neural.Corpus) error {
	coverage, err := corpus.ReadVectors(in, func(err error) bool {
		if env.Skips(err) {
			env.Warn(err)
		}
		return env.Skips(err)
	})
	if err != nil {
		return err
	}
	env.Notef("%.0f%% of words have a vector", 100*coverage)
	if n := corpus.NamelessVectors(); n > 0 {
		env.Notef("%d vectors left out, since their words are cut or missing", n)
	}
	const leastCoverage = 0.5
	if coverage < leastCoverage {
		const advice = "check that these are for the same language"
		file := stream.Position{File: in.Position().File}
		env.Warn(file.Errorf("only %.0f%% of the words have a vector; %s", 100*coverage, advice))
	}
	return nil
}
