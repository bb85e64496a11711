package check

import (
	"io"
	"slices"
	"strings"

	"treegraft/internal/wordlist"
	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/parser"
	"treegraft/lib/stream"
)

// An annotated is a CoNLL file that stands alone: the treebank, the tagged text or the gold trees.
type annotated struct {
	corpus
	hasText bool // some sentence has a "# text" comment, from which a tokenizer can learn
	in      *stream.Reader
	copy    cleanCopy
}

// openAnnotated returns nil if no file is named.
func (r *run) openAnnotated(name, role string) (a *annotated, err error) {
	if name == "" {
		return nil, nil
	}
	a = &annotated{corpus: newCorpus(name, role)}
	a.in, err = r.env.Open(name)
	if err != nil {
		return nil, err
	}
	a.copy, err = r.create(role + ".conll.zst")
	return a, err
}

func (a *annotated) read(env *cli.Env) error {
	format, err := conll.DetectFormat(a.in)
	if err != nil {
		return err
	}
	if format != conll.CoNLL {
		return a.notCoNLL()
	}
	sentences := conll.NewReader(a.in)
	sentences.Warn = env.Warn
	filter := cli.Sentences(sentences)
	filter.Worker = func() func([]byte, *conll.Sentence, int) ([]byte, error) {
		return func(dst []byte, s *conll.Sentence, _ int) ([]byte, error) {
			return s.Append(dst), parser.CheckLength(s)
		}
	}
	filter.Keep = func(s *conll.Sentence, text []byte) error {
		if !s.Empty() {
			a.add(s)
		}
		a.hasText = a.hasText || slices.ContainsFunc(s.Extras, isTextComment)
		return a.copy.write(text)
	}
	return filter.Run(env, cli.Range{}, nil)
}

func isTextComment(e conll.Extra) bool {
	key, _, _ := strings.Cut(e.Text, "=")
	return e.IsComment() && strings.Trim(key, "# ") == "text"
}

// notCoNLL says what the file is instead, which the reader of text can often tell from its first lines.
func (a *annotated) notCoNLL() error {
	const enoughLines = 1000
	text := conll.NewTextReader(a.in)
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
		return whole(a.name).Fatalf("there are no sentences; check that this is the right file for --%s", a.role)
	}
	return first.Fatalf("this is not CoNLL, which --%s needs; "+
		"give a file with a word and its columns on each line", a.role)
}

// A wordList is a speaker's list of words and their tags.
type wordList struct {
	name       string
	vocabulary counts
	in         *stream.Reader
	copy       cleanCopy
}

// openWords returns nil if no file is named.
func (r *run) openWords() (w *wordList, err error) {
	if r.Words == "" {
		return nil, nil
	}
	w = &wordList{name: r.Words, vocabulary: counts{}}
	w.in, err = r.env.Open(r.Words)
	if err != nil {
		return nil, err
	}
	w.copy, err = r.create("words.tsv")
	return w, err
}

func (w *wordList) read(env *cli.Env, tags []string) error {
	list, err := wordlist.Read(w.in, tags)
	if err != nil {
		return err
	}
	for _, warning := range list.Warnings {
		env.Warn(warning)
	}
	var lines []byte
	for _, word := range list.Words() {
		lines = wordlist.Entry{Word: word, Tags: list.Allowed(word)}.Append(lines)
		for _, bare := range appendBareWords(nil, word) {
			w.vocabulary.add(bare)
		}
	}
	return w.copy.write(lines)
}
