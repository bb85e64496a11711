package main

import (
	"bytes"

	"treegraft/internal/syntax/conventions"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/fragment"
	"treegraft/lib/stream"
)

// A sorter sends each sentence to the output, the sample, the report or the rejects.
type sorter struct {
	*command
	env       *cli.Env
	rejected  *stream.Writer
	seen      fragment.Seen
	sample    *fragment.Sample[candidate]
	all, kept fragment.Stats
	// contradicted is nil without --conventions.
	contradicted *conventions.Contradicted
}

// A verdict is a sentence with what the conditions made of it.
type verdict struct {
	read, altered conll.Sentence
	failure       string
	text          []byte // of the sentence as read, where --rejected may need it
}

// A candidate is a sentence in the sample, as it will be written if it stays and if it loses its place.
type candidate struct{ kept, rejected []byte }

func (s *sorter) filter(in *conll.Reader) cli.Filter[verdict] {
	filter := cli.Filter[verdict]{
		Read:    func(v *verdict) (int, error) { return cli.Gather(in, &v.read) },
		Prepare: func(v *verdict) error { return cli.Prepare(&v.read) },
		Worker:  s.judge,
		Keep:    s.keep,
	}
	if keepNeedsWords := s.Stats || s.Dedupe || s.SampleWords != nil; !keepNeedsWords {
		filter.Release = func(v *verdict) { v.read.Release() }
	}
	return filter
}

func (s *sorter) writeStats(in *conll.Reader, out *stream.Writer) error {
	if err := s.filter(in).Run(s.env, s.Range, nil); err != nil {
		return err
	}
	_, err := out.Write(fragment.Report(&s.all, &s.kept))
	return err
}

func (s *sorter) writeSample(in *conll.Reader, out *stream.Writer) error {
	s.sample = &fragment.Sample[candidate]{Size: *s.SampleWords, Rand: s.env.Rand(0)}
	if err := s.filter(in).Run(s.env, s.Range, nil); err != nil {
		return err
	}
	for _, c := range s.sample.Items() {
		if err := s.env.Emit(out, c.kept); err != nil {
			return err
		}
	}
	return nil
}

// judge makes one worker's function, which applies the conditions that need no other sentence.
func (s *sorter) judge() func([]byte, *verdict, int) ([]byte, error) {
	conditions := s.conditions()
	return func(dst []byte, v *verdict, n int) ([]byte, error) {
		v.failure = conditions.Failure(&v.read)
		if s.rejected != nil {
			v.text = v.read.Append(v.text[:0])
		}
		if v.failure != "" {
			return dst, nil
		}
		v.altered = s.alter(&v.read, n)
		return v.altered.Append(dst), nil
	}
}

// alter returns the nth sentence after --conventions, --drop-arcs and --fill.
func (s *sorter) alter(read *conll.Sentence, n int) conll.Sentence {
	if !s.forgetsArcs() && s.Fill != "random" {
		return *read
	}
	altered := read.Clone()
	altered.DropEnhanced() // which would give the old arcs away
	if s.contradicted != nil {
		s.contradicted.Forget(altered)
	}
	rng := s.env.Rand(n)
	fragment.DropArcs(altered, s.DropArcs, rng)
	if s.Fill == "random" {
		fragment.FillRandom(altered, rng)
	}
	return *altered
}

// keep sees the sentences in order, and does all that depends on the earlier ones.
func (s *sorter) keep(v *verdict, out []byte) error {
	if v.failure == "" && s.Dedupe {
		if times := s.seen.Add(&v.read); times > 1 {
			v.failure = "repeated"
		}
	}
	if s.Stats {
		s.all.Add(&v.read)
	}
	switch {
	case v.failure != "":
		if err := s.reject(v.text); err != nil {
			return err
		}
		return cli.Drop(v.failure)
	case s.Stats:
		s.kept.Add(&v.altered)
	case s.sample != nil:
		return s.offer(candidate{kept: bytes.Clone(out), rejected: bytes.Clone(v.text)}, len(v.read.Words))
	}
	return nil
}

// offer adds a sentence to the sample, and rejects those that lose their place.
func (s *sorter) offer(c candidate, words int) error {
	for _, evicted := range s.sample.Add(c, words) {
		s.env.Dropped("not sampled")
		if err := s.reject(evicted.rejected); err != nil {
			return err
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
