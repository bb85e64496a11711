package main

import (
	"errors"
	"sync/atomic"

	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/neural"
	"treegraft/lib/parser"
	"treegraft/lib/stream"
)

type parse struct {
	Files []string `arg:"" optional:"" help:"Tokenized text or CoNLL files (default: standard input)."`
	modelFlags
	cli.Streaming
	KeepTags      bool    `help:"Keep the tags that the input has, and fill in the rest."`
	KeepArcs      bool    `help:"Keep the arcs that the input has, and fill in the rest."`
	Valid         bool    `help:"Give the likeliest analysis that keeps the rules of Universal Dependencies."`
	Confidence    bool    `help:"Write the probability of each word's tag, head and label into MISC."`
	Alternatives  bool    `help:"Write each word's likely tags, heads and labels into MISC, for fnet train to learn from."`
	MinConfidence float64 `placeholder:"SHARE" help:"Leave as FRAG the arcs with a lower probability than this, from 0 to 1."`
	cli.Input
}

func (p *parse) Validate() error {
	if !(p.MinConfidence >= 0 && p.MinConfidence <= 1) {
		return errors.New("--min-confidence takes a share from 0 to 1")
	}
	if p.Valid && p.MinConfidence > 0 {
		return errors.New("--min-confidence leaves words with no head, which --valid cannot allow; give only one of them")
	}
	return nil
}

func (p *parse) Run(env *cli.Env) error {
	in, err := env.OpenSentences(p.Sentences(), p.Files...)
	if err != nil {
		return err
	}
	in.IgnoreHeads = !p.KeepArcs
	m, err := p.load(env)
	if err != nil {
		return err
	}
	if err := m.CheckUD(); p.Valid && err != nil {
		return stream.Position{File: p.Model}.Fatalf("%w; leave out --valid", err)
	}
	// A batch cannot return an error. If a teacher's encoder or cache fails, the check of the next sentence does.
	var failure atomic.Pointer[error]
	check := func(s *conll.Sentence) error {
		if err := failure.Load(); err != nil {
			return *err
		}
		return parser.CheckLength(s)
	}
	err = p.RewriteBatches(env, in, check, func() func([]*conll.Sentence) {
		worker := newParser(env, m)
		worker.KeepTags, worker.KeepArcs, worker.Valid = p.KeepTags, p.KeepArcs, p.Valid
		worker.Confidence, worker.Alternatives, worker.MinConfidence = p.Confidence, p.Alternatives, p.MinConfidence
		return func(batch []*conll.Sentence) {
			if err := worker.Parse(batch...); err != nil {
				failure.CompareAndSwap(nil, new(error(stream.Position{File: p.Model}.Fatalf("%w", err))))
			}
		}
	})
	if failed := failure.Load(); failed != nil {
		return *failed
	}
	return err
}

// newParser returns a parser that counts its doubts, and warns of the first of each kind.
func newParser(env *cli.Env, m *neural.Model) *neural.Parser {
	p := m.NewParser()
	p.Doubt = func(what string, detail error) {
		if env.Count(what) {
			env.Warn(detail)
		}
	}
	return p
}
