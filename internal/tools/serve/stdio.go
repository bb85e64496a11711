package serve

import (
	"context"
	"encoding/json"
	"fmt"
	"io"

	"treegraft/lib/stream"
)

// A question is one line from the other side. Each document has either raw text or sentences of words.
type question struct {
	Presegmented bool `json:"presegmented"`
	Documents    []struct {
		Text      *string    `json:"text"`
		Sentences [][]string `json:"sentences"`
	} `json:"documents"`
}

// A reply has an outcome for each document of a question.
type reply struct {
	Documents []outcome `json:"documents"`
}

type outcome struct {
	CoNLLU  string `json:"conllu"`
	Warning string `json:"warning,omitempty"`
	Error   string `json:"error,omitempty"`
}

type exchange struct {
	question question
	reply    reply
	failure  error
}

// Converse answers each line of JSON from in with one to out, in order, until in ends. It first writes a reply
// with no documents, to say that it is ready. A bad document gets an error of its own, and spoils no other.
// It calls answered for each request. docs/serve.md has an example.
func (e *Engine) Converse(in io.Reader, out io.Writer, answered func()) error {
	questions, replies := json.NewDecoder(in), json.NewEncoder(out)
	questions.DisallowUnknownFields()
	replies.SetEscapeHTML(false)
	if err := replies.Encode(reply{Documents: []outcome{}}); err != nil {
		return err
	}
	// At this cost each question is a batch by itself, so none waits for company.
	const cost = 1 << 20
	return stream.Map[exchange]{
		Jobs: e.jobs,
		Read: func(x *exchange) (int, error) {
			*x = exchange{}
			err := questions.Decode(&x.question)
			if err != nil && err != io.EOF {
				err = fmt.Errorf("stdin: %w; give one request of JSON on each line", err)
			}
			return cost, err
		},
		Worker: func() func(*exchange) {
			return func(x *exchange) { x.reply, x.failure = e.answer(x.question) }
		},
		Emit: func(x *exchange) error {
			if x.failure != nil {
				return x.failure
			}
			answered()
			return replies.Encode(x.reply)
		},
	}.Run()
}

func (e *Engine) answer(q question) (reply, error) {
	documents := make([]*document, len(q.Documents))
	for i, given := range q.Documents {
		if given.Text != nil {
			documents[i] = e.rawDocument("text", *given.Text, tokenizing{presegmented: q.Presegmented, ranges: true})
		} else {
			documents[i] = wordsDocument("words", given.Sentences)
		}
	}
	everything := steps{tag: true, parse: true, write: appendCoNLLU}
	if err := e.analyse(context.Background(), everything, documents...); err != nil {
		return reply{}, err
	}
	outcomes := make([]outcome, len(documents))
	for i, d := range documents {
		if d.err != nil {
			outcomes[i].Error = d.err.Error()
		} else {
			outcomes[i] = outcome{CoNLLU: string(d.result), Warning: d.warning}
		}
	}
	return reply{outcomes}, nil
}
