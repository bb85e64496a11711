// Fragfilter keeps the sentences whose fragments can be trusted.
package main

import (
	"bytes"
	"cmp"
	"os"

	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/fragment"
	"treegraft/lib/stream"
)

type command struct {
	Trees []string `arg:"" optional:"" help:"CoNLL files (default: standard input)."`
	cli.Streaming

	Complete         bool    `group:"Conditions" help:"No word has an unknown head."`
	MaxFragments     *int    `group:"Conditions" placeholder:"N" help:"At most N fragments; a complete tree has 1."`
	MinAvgSize       float64 `group:"Conditions" placeholder:"X" help:"At least X words to a fragment."`
	MinLargest       int     `group:"Conditions" placeholder:"N" help:"A fragment of at least N words."`
	MinAttached      float64 `group:"Conditions" placeholder:"SHARE" help:"At least this share of the words, 0 to 1, have a known head."`
	MinWords         int     `group:"Conditions" placeholder:"N" help:"At least N words."`
	MaxWords         *int    `group:"Conditions" placeholder:"N" help:"At most N words."`
	MaxNonprojective *int    `group:"Conditions" placeholder:"N" help:"At most N non-projective arcs."`
	Dedupe           bool    `group:"Conditions" help:"No sentence kept earlier has the same words."`

	SampleWords *int    `placeholder:"N" help:"Keep a random sample of sentences that has N words."`
	DropArcs    float64 `placeholder:"SHARE" help:"Forget each arc of a kept sentence with this probability."`
	Fill        string  `enum:"none,random" default:"none" placeholder:"random" help:"Attach the fragments of a kept sentence at random."`
	Rejected    string  `placeholder:"FILE" help:"Write the other sentences here."`
	Stats       bool    `help:"Write a report instead of sentences."`
	cli.Flags
}

func (*command) Examples() string {
	return `
fragfilter --min-attached 0.6 projected.conll > dense.conll
fragfilter --max-fragments 3 --min-words 6 --dedupe --stats projected.conll.zst
fragfilter --sample-words 100000 --seed 7 -o sample.conll.zst projected.conll`
}

func (c *command) Validate() error {
	if !(c.MinAttached >= 0 && c.MinAttached <= 1 && c.DropArcs >= 0 && c.DropArcs <= 1) {
		return cli.Usagef("--min-attached and --drop-arcs take a share from 0 to 1")
	}
	for _, n := range []*int{c.MaxFragments, c.MaxWords, c.MaxNonprojective, c.SampleWords, &c.MinLargest, &c.MinWords} {
		if n != nil && *n < 0 || !(c.MinAvgSize >= 0) {
			return cli.Usagef("a count or size cannot be negative")
		}
	}
	if c.SampleWords != nil && c.Stats {
		return cli.Usagef("--stats cannot describe a sample; pipe the sample into another fragfilter")
	}
	return nil
}

// A verdict is a sentence with what the conditions made of it.
type verdict struct {
	read, altered conll.Sentence
	failure       string
	text          []byte // of the sentence as read, where --rejected may need it
}

func (c *command) Run(env *cli.Env) error {
	in, err := env.OpenSentences(conll.CoNLL, c.Trees...)
	if err != nil {
		return err
	}
	out, err := c.Create(env)
	if err != nil {
		return err
	}
	s := &sorter{command: c, env: env}
	if c.Rejected != "" {
		if s.rejected, err = env.Create(c.Rejected, stream.ByName); err != nil {
			return err
		}
	}
	filter := cli.Filter[verdict]{
		Read:    func(v *verdict) (int, error) { return cli.Gather(in, &v.read) },
		Prepare: func(v *verdict) error { return cli.Prepare(&v.read) },
		Worker:  s.judge, Keep: s.keep,
	}
	if !c.Stats && !c.Dedupe && c.SampleWords == nil { // only these look at the words again
		filter.Release = func(v *verdict) { v.read.Release() }
	}
	switch {
	case c.Stats:
		if err = filter.Run(env, c.Range, nil); err == nil {
			_, err = out.Write(fragment.Report(&s.all, &s.kept))
		}
		return err
	case c.SampleWords != nil:
		s.sample = &fragment.Sample[[2][]byte]{Size: *c.SampleWords, Rand: env.Rand(0)}
		if err = filter.Run(env, c.Range, nil); err != nil {
			return err
		}
		for _, text := range s.sample.Items() {
			if err := env.Emit(out, text[0]); err != nil {
				return err
			}
		}
		return nil
	}
	if err = filter.Run(env, c.Range, out); err == nil {
		_, err = out.Write(in.Trailer())
	}
	return err
}

// A sorter sends each sentence to the output, the sample, the report or the rejects.
type sorter struct {
	*command
	env       *cli.Env
	rejected  *stream.Writer
	seen      fragment.Seen
	sample    *fragment.Sample[[2][]byte] // each sentence as it is to be written, and as it was read
	all, kept fragment.Stats
}

func (s *sorter) judge() func([]byte, *verdict, int) ([]byte, error) {
	conditions := fragment.Filter{
		Complete: s.Complete, MaxFragments: s.MaxFragments, MinAverageSize: s.MinAvgSize, MinLargest: s.MinLargest,
		MinAttached: s.MinAttached, MinWords: s.MinWords, MaxWords: s.MaxWords, MaxNonProjective: s.MaxNonprojective,
	}
	return func(dst []byte, v *verdict, n int) ([]byte, error) {
		if v.failure = conditions.Failure(&v.read); s.rejected != nil {
			v.text = v.read.Append(v.text[:0])
		}
		if v.failure != "" {
			return dst, nil
		}
		if v.altered = v.read; s.DropArcs > 0 || s.Fill == "random" {
			v.altered = *v.read.Clone()
			rng := s.env.Rand(n)
			if fragment.DropArcs(&v.altered, s.DropArcs, rng); s.Fill == "random" {
				fragment.FillRandom(&v.altered, rng)
			}
		}
		return v.altered.Append(dst), nil
	}
}

func (s *sorter) keep(v *verdict, out []byte) error {
	if v.failure == "" && s.Dedupe && s.seen.Add(&v.read) > 1 {
		v.failure = "repeated"
	}
	if s.Stats {
		if s.all.Add(&v.read); v.failure == "" {
			s.kept.Add(&v.altered)
		}
	}
	if v.failure != "" {
		return cmp.Or[error](s.reject(v.text), cli.Drop(v.failure))
	}
	if s.sample != nil {
		for _, text := range s.sample.Add([2][]byte{bytes.Clone(out), bytes.Clone(v.text)}, len(v.read.Words)) {
			s.env.Dropped("not sampled")
			if err := s.reject(text[1]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *sorter) reject(text []byte) error {
	if s.rejected == nil {
		return nil
	}
	if _, err := s.rejected.Write(text); err != nil {
		return err
	}
	return s.rejected.Flush()
}

func main() {
	os.Exit(cli.Main("fragfilter", "Keep the sentences that meet every condition given.", new(command), os.Args[1:]))
}
