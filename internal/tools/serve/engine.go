// Package serve keeps a tokenizer and a parser loaded, and applies them to one document after another.
//
// An [Engine] does the work, with the very code that `ftok split | fnet parse` runs, so the bytes are the same.
// There are two ways to reach it. A [Server] answers UDPipe's REST calls and shows a page for people.
// [Engine.Converse] answers lines of JSON on a pair of pipes, for the Python package.
package serve

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"treegraft/lib/conll"
	"treegraft/lib/neural"
	"treegraft/lib/parser"
	"treegraft/lib/stream"
	"treegraft/lib/tokenizer"
)

// An Engine analyses documents. Any number of goroutines may share it.
type Engine struct {
	model     *neural.Model
	tokenizer *tokenizer.Model // nil for the rules
	jobs      int
	// parsers holds those that are idle. One is taken for a batch at a time, which bounds the
	// cores in use, and lets a short document through between the batches of a long one.
	parsers   chan *neural.Parser
	newParser func() *neural.Parser
	splitters sync.Pool
}

// NewEngine returns an engine that parses on up to jobs cores. It calls newParser for parsers of m.
func NewEngine(m *neural.Model, t *tokenizer.Model, jobs int, newParser func() *neural.Parser) *Engine {
	e := &Engine{model: m, tokenizer: t, jobs: jobs, parsers: make(chan *neural.Parser, jobs), newParser: newParser}
	e.splitters.New = func() any { return t.NewSplitter() }
	for range jobs {
		e.parsers <- e.newParser()
	}
	return e
}

// A document is one text on its way through the engine.
type document struct {
	// read fills in the next sentence, or returns io.EOF.
	read func(*conll.Sentence) error
	// trailer, if set, returns the comments that follow the last sentence, once that has been read.
	trailer func() []byte
	// warning is set if the result is likely to be of little use.
	warning string

	result []byte
	err    error // the first fault in the input, which makes the result void
}

// steps says what to do with each sentence.
type steps struct {
	tag, parse bool
	write      func(dst []byte, s *conll.Sentence) []byte
}

// A record carries one sentence from its reader to its writer.
type record struct {
	conll.Sentence
	of    *document
	fault error // in the input
	// failure is why the batch that starts with this record was not parsed.
	failure error
}

// errInternal is wrapped by any error that is no fault of the input. One is a panic,
// which must cost one request and not the whole server. Another is the loss of a teacher's encoder or cache.
var errInternal = errors.New("an internal error stopped the parser")

// analyse gives each document its result, or its error. The sentences of all of them are parsed
// together, which is faster where they are short. Its own error is that of ctx, or errInternal.
func (e *Engine) analyse(ctx context.Context, do steps, documents ...*document) error {
	return stream.Map[record]{
		Jobs: e.jobs,
		Read: func(r *record) (words int, err error) {
			defer catchPanic(&err)
			for len(documents) > 0 {
				r.of = documents[0]
				r.fault = e.readChecked(r.of, &r.Sentence, do)
				if r.fault != nil {
					documents = documents[1:]
				}
				if r.fault != io.EOF {
					return len(r.Words), nil
				}
			}
			return 0, io.EOF
		},
		BatchWorker: func() func([]*record) {
			return func(batch []*record) { batch[0].failure = e.annotate(ctx, do, batch) }
		},
		Emit: func(r *record) error {
			switch {
			case r.failure != nil:
				return r.failure
			case r.fault != nil:
				r.of.err = r.fault
			default:
				r.of.result = do.write(r.of.result, &r.Sentence)
			}
			return nil
		},
	}.Run()
}

func catchPanic(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%w: %v", errInternal, cause)
	}
}

// readChecked reads a document's next sentence, and refuses one that the model cannot take.
func (e *Engine) readChecked(d *document, s *conll.Sentence, do steps) error {
	if err := d.read(s); err != nil || !do.tag && !do.parse {
		return err
	}
	hasTag := func(w conll.Word) bool { return w.Tag() != conll.None }
	if e.model.UsesTags() && !s.Empty() && !slices.ContainsFunc(s.Words, hasTag) {
		return s.Position.Errorf("the model uses tags, and the sentence has none; " +
			"give tagged CoNLL-U, or a model that was trained without --use-tags")
	}
	if len(s.Words) > parser.MaxWords {
		return s.Position.Errorf("the sentence has %d words, over the limit of 1,000 words; split it", len(s.Words))
	}
	return nil
}

// annotate tags and parses the good sentences of a batch, once a parser is free.
func (e *Engine) annotate(ctx context.Context, do steps, batch []*record) (err error) {
	if ctx.Err() != nil || !do.tag && !do.parse {
		return ctx.Err()
	}
	var p *neural.Parser
	select {
	case p = <-e.parsers:
	case <-ctx.Done():
		return ctx.Err()
	}
	defer func() {
		if errors.Is(err, errInternal) {
			p = e.newParser() // its scratch space may be in any state
		}
		e.parsers <- p
	}()
	defer catchPanic(&err)

	var sentences []*conll.Sentence
	for _, r := range batch {
		if r.fault == nil {
			sentences = append(sentences, &r.Sentence)
		}
	}
	p.KeepTags = !do.tag
	if do.tag && do.parse {
		err = p.Parse(sentences...)
	} else {
		err = parseInPart(p, do, sentences)
	}
	if err != nil {
		return fmt.Errorf("%w: %w", errInternal, err)
	}
	return nil
}

// parseInPart changes only the tagger's columns, or only the parser's. The network always finds both.
func parseInPart(p *neural.Parser, do steps, sentences []*conll.Sentence) error {
	copies := make([]*conll.Sentence, len(sentences))
	for i, s := range sentences {
		copies[i] = s.Clone()
	}
	if err := p.Parse(copies...); err != nil {
		return err
	}
	for i, s := range sentences {
		for j := range s.Words {
			w, found := &s.Words[j], &copies[i].Words[j]
			if do.tag {
				w.Lemma, w.CPOS, w.POS, w.Feats = found.Lemma, found.CPOS, found.POS, found.Feats
			} else {
				w.Head, w.Label = found.Head, found.Label
			}
		}
		if do.parse {
			s.Columns = copies[i].Columns
			s.DropEnhanced()
		}
	}
	return nil
}
