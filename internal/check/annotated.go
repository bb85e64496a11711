package check

import (
	"cmp"
	"io"
	"strings"

	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/parser"
	"treegraft/lib/stream"
)

// An annotated is CoNLL that stands alone: the treebank, the tagged text or the gold trees.
type annotated struct {
	corpus
	hasText bool // some sentence has a "# text" comment, from which a tokenizer can learn
	files   []*stream.Reader
	copy    cleanCopy
	// kept holds the gold trees, which are few.
	kept []*conll.Sentence
}

// openAnnotated returns nil if no file is named.
func (r *run) openAnnotated(role string, names ...string) (a *annotated, err error) {
	if cmp.Or(names...) == "" {
		return nil, nil
	}
	a = &annotated{corpus: newCorpus(strings.Join(names, " and "), role)}
	for _, name := range names {
		in, err := r.env.Open(name)
		if err != nil {
			return nil, err
		}
		a.files = append(a.files, in)
	}
	a.copy, err = r.create(role + ".conll.zst")
	return a, err
}

// read counts and copies the sentences as they come.
func (a *annotated) read(env *cli.Env) error { return a.each(env, a.keep) }

func (a *annotated) keep(s *conll.Sentence, text []byte) error {
	if !s.Empty() {
		a.add(s)
	}
	_, hasText := s.Comment("text")
	a.hasText = a.hasText || hasText
	return a.copy.write(text)
}

// each gives use the sentences of all the files, each with its text.
func (a *annotated) each(env *cli.Env, use func(s *conll.Sentence, text []byte) error) error {
	for _, in := range a.files {
		format, err := conll.DetectFormat(in)
		if err != nil {
			return err
		}
		if format != conll.CoNLL {
			return a.notCoNLL(in)
		}
		sentences := conll.NewReader(in)
		sentences.Warn = env.Warn
		filter := cli.Sentences(sentences)
		filter.Worker = func() func([]byte, *conll.Sentence, int) ([]byte, error) {
			return func(dst []byte, s *conll.Sentence, _ int) ([]byte, error) {
				return s.Append(dst), parser.CheckLength(s)
			}
		}
		filter.Keep = use
		if err := filter.Run(env, cli.Range{}, nil); err != nil {
			return err
		}
	}
	return nil
}

// notCoNLL says what the file is instead, which the reader of text can often tell from its first lines.
func (a *annotated) notCoNLL(in *stream.Reader) error {
	const enoughLines = 1000
	text := conll.NewTextReader(in)
	var first stream.Position
	for range enoughLines {
		line, err := text.Line()
		if err == io.EOF {
			break
		}
		if err != nil {
			return err
		}
		if first.Line == 0 && !stream.Blank(line) && line[0] != '#' {
			first = text.Position()
		}
	}
	if first.Line == 0 {
		return whole(in.Position().File).Fatalf("there are no sentences; check that this is the right file for --%s", a.role)
	}
	return first.Fatalf("this is not CoNLL, which --%s needs; "+
		"give a file with a word and its columns on each line", a.role)
}
