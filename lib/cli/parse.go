package cli

import (
	"cmp"
	"io"

	"treegraft/lib/conll"
	"treegraft/lib/parser"
	"treegraft/lib/stream"
)

// Load opens a model and has load read it.
func Load[M any](e *Env, name string, load func(io.Reader) (M, error)) (m M, err error) {
	if err := e.claim(name); err != nil {
		return m, err
	}
	f, err := stream.OpenBytes(name)
	if err != nil {
		return m, err
	}
	defer f.Close()
	m, err = load(f)
	if err != nil {
		err = stream.Position{File: stream.DisplayName(name)}.Fatalf("%w", err)
	}
	return m, err
}

// Parse is the parsers' parse verb.
type Parse struct {
	Files []string `arg:"" optional:"" help:"Tagged CoNLL files (default: standard input)."`
	Model string   `short:"m" required:"" placeholder:"MODEL" help:"The model that train wrote."`
	Streaming
	KeepArcs bool `help:"Keep the arcs that the input has, and fill in the rest."`
}

// Parse loads the model and parses the input.
func (p *Parse) Parse(e *Env, load func(io.Reader) (*parser.Model, error), minConfidence float64) error {
	in, err := e.OpenSentences(conll.CoNLL, p.Files...)
	if err != nil {
		return err
	}
	in.IgnoreHeads = !p.KeepArcs
	m, err := Load(e, p.Model, load)
	if err != nil {
		return err
	}
	return p.Rewrite(e, in, func() func(*conll.Sentence) error {
		worker := m.NewParser()
		worker.KeepArcs, worker.MinConfidence = p.KeepArcs, minConfidence
		worker.Doubt = func(what string, detail error) {
			if e.Count(what) {
				e.Warn(detail)
			}
		}
		return worker.Parse
	})
}

// Rewrite writes each sentence as changed by a worker's function.
func (s Streaming) Rewrite(e *Env, in *conll.Reader, worker func() func(*conll.Sentence) error) error {
	out, err := s.Create(e)
	if err != nil {
		return err
	}
	filter := Sentences(in)
	filter.Filler, filter.Release = Unattached, (*conll.Sentence).Release
	filter.Worker = func() func([]byte, *conll.Sentence, int) ([]byte, error) {
		change := worker()
		return func(dst []byte, s *conll.Sentence, _ int) ([]byte, error) {
			if err := change(s); err != nil {
				return dst, err
			}
			return s.Append(dst), nil
		}
	}
	if err := filter.Run(e, s.Range, out); err != nil {
		return err
	}
	_, err = out.Write(in.Trailer())
	return err
}

// RewriteBatches is Rewrite for a model that is faster on many sentences at once.
//
// Check, which may be nil, runs on the workers and can refuse a single sentence. A worker's function then changes
// all the good sentences of one batch: from 1 to 64 of them, about a thousand words. How the input is cut into
// batches depends on how it arrives, so what becomes of a sentence must not depend on the others.
func (s Streaming) RewriteBatches(
	e *Env, in *conll.Reader, check func(*conll.Sentence) error, worker func() func([]*conll.Sentence),
) error {
	out, err := s.Create(e)
	if err != nil {
		return err
	}
	filter := Sentences(in)
	filter.Filler = Unattached
	m := stream.Map[slot[conll.Sentence]]{
		BatchWorker: func() func([]*slot[conll.Sentence]) { return batchRewriter(check, worker()) },
	}
	if err := filter.run(e, s.Range, out, m); err != nil {
		return err
	}
	_, err = out.Write(in.Trailer())
	return err
}

// batchRewriter returns what one goroutine of RewriteBatches does to each batch.
func batchRewriter(check func(*conll.Sentence) error, change func([]*conll.Sentence)) func([]*slot[conll.Sentence]) {
	var good []*conll.Sentence
	return func(batch []*slot[conll.Sentence]) {
		good = good[:0]
		for _, s := range batch {
			s.err = cmp.Or(Prepare(&s.record), s.err)
			if s.err == nil && check != nil {
				s.err = check(&s.record)
			}
			if s.err == nil {
				good = append(good, &s.record)
			}
		}
		if len(good) > 0 {
			change(good)
		}
		for _, s := range batch {
			if s.err == nil {
				s.out = s.record.Append(s.out[:0])
				s.record.Release()
			}
		}
	}
}
