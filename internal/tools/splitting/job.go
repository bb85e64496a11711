package splitting

import (
	"io"

	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
	"treegraft/lib/tokenizer"
)

// A Job is one run of ftok split on text.
type Job struct {
	Layout
	Model *tokenizer.Model // nil for the rules
	// KeepTokens takes the text to be tokenized. Judge decides that from its first lines instead.
	KeepTokens, Judge bool
	// MayStall is set if the lines come through a pipe, whose writer may be waiting for the output.
	MayStall bool
}

// Run splits the lines, or those of their records that are in span.
func (j Job) Run(env *cli.Env, lines Lines, span cli.Range, out *stream.Writer) error {
	keepsTokens := func() bool { return j.KeepTokens }
	if j.Judge {
		surveyed := surveyLines(lines, j.MayStall, env.Skips)
		lines, keepsTokens = surveyed, surveyed.survey.Tokenized
	}
	cutter := j.Model.NewSplitter()
	records := newRecordReader(lines, cutter, j.Layout)
	found := findings{env: env, keepsTokens: keepsTokens()}

	filter := cli.Filter[record]{Keep: found.add}
	filter.Read = func(r *record) (words int, err error) {
		const bytesPerWord = 6 // roughly, to size the batches
		cutter.KeepTokens = keepsTokens()
		err = records.read(r)
		r.keepsTokens = keepsTokens()
		return len(r.Text) / bytesPerWord, err
	}
	filter.Worker = func() func([]byte, *record, int) ([]byte, error) {
		splitter := j.Model.NewSplitter()
		return func(dst []byte, r *record, _ int) ([]byte, error) { return j.appendRecord(dst, splitter, r) }
	}
	if !j.Running {
		filter.Filler = func(dst []byte, r *record) []byte { return j.appendSentence(dst, r, nil, nil) }
	}
	err := filter.Run(env, span, out)

	switch {
	case j.Judge && found.changedMind:
		env.Notef("the lines came slowly, so each was judged by those before it, and only some were tokenized")
	case j.Judge && found.keepsTokens:
		env.Notef("the text is tokenized already, so its words are kept")
	case j.Judge:
		env.Notef("the text is raw, so it is tokenized")
	}
	if j.Running {
		env.Notef("those paragraphs hold %d sentences", found.sentences)
	}
	return err
}

// findings gathers what the records showed, in their order.
type findings struct {
	env                        *cli.Env
	sentences                  int
	keepsTokens, changedMind   bool
	sawUnspaced, sawDecomposed bool
}

// add counts a record, and gives each warning at the first record that deserves it.
func (f *findings) add(r *record, _ []byte) error {
	f.sentences += r.sentences
	f.changedMind = f.changedMind || r.keepsTokens != f.keepsTokens
	if r.isGuessed && !f.sawUnspaced {
		f.sawUnspaced = true
		f.env.Warn(r.position.Errorf("this script has no spaces, so it is split into characters or syllables; " +
			"for words, run ftok train on a treebank, or with --text on much raw text, and give the model to -m"))
	}
	if r.isDecomposed && !f.sawDecomposed {
		f.sawDecomposed = true
		f.env.Warn(r.position.Errorf("the text is not in Unicode NFC; it is written as it came, " +
			"which these tools accept but UD's validator does not; --compose converts it"))
	}
	return nil
}

// WriteWords writes the words of each CoNLL sentence in span as a line of text.
func WriteWords(env *cli.Env, in *conll.Reader, span cli.Range, out *stream.Writer) error {
	filter := cli.Sentences(in)
	filter.Filler = func(dst []byte, _ *conll.Sentence) []byte { return append(dst, '\n') }
	filter.Worker = func() func([]byte, *conll.Sentence, int) ([]byte, error) {
		return func(dst []byte, s *conll.Sentence, _ int) ([]byte, error) { return s.AppendText(dst), nil }
	}
	return filter.Run(env, span, out)
}

// Gather adds lines of raw text to a corpus, as far as it has room.
func Gather(env *cli.Env, lines Lines, corpus *tokenizer.Corpus) error {
	isFull := false
	filter := cli.Filter[struct{}]{Read: func(*struct{}) (int, error) {
		line, err := lines.Line()
		if err == nil && !corpus.AddText(string(line)) {
			isFull = true
			return 0, io.EOF
		}
		return 0, err
	}}
	err := filter.Run(env, cli.Range{}, nil)
	if err == nil && isFull {
		env.Notef("only the first %d MiB of raw text are used", tokenizer.MaxText>>20)
	}
	return err
}
