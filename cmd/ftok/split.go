package main

import (
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/text/unicode/norm"

	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/stream"
	"treegraft/lib/tokenizer"
)

type split struct {
	input
	Model string `short:"m" placeholder:"MODEL" help:"The model that train wrote (default: split by rule)."`
	cli.Streaming
	Format     string `enum:"text,conllu" default:"text" placeholder:"text|conllu" help:"Write a sentence's words on one line (default), or as CoNLL-U."`
	Running    bool   `name:"sentences" help:"Take running text, and find its sentences."`
	Paragraphs string `enum:"blank,line" default:"blank" placeholder:"blank|line" help:"What ends a paragraph of running text: a blank line (default), or every line break."`
	Tokenize   string `enum:"yes,auto,no" default:"yes" placeholder:"yes|auto|no" help:"Split the input (default); pass it through if it is CoNLL or tokenized; or always do so."`
	Compose    bool   `negatable:"" help:"Compose letters with their accents (Unicode NFC), as valid CoNLL-U must. The default with --sentences --format conllu."`
}

func (c *split) Run(env *cli.Env) error {
	if !c.Running {
		env.Unused("without --sentences", "--paragraphs")
	}
	// The lines of running text cannot be rebuilt anyway, so there validity comes before the very bytes.
	if c.Running && c.Format == "conllu" && !env.Given("--compose") {
		c.Compose = true
	}
	if c.Tokenize == "no" && !c.Running {
		env.Unused("with --tokenize no", "--model")
	}
	sentences, lines, err := c.open(env, c.Tokenize != "yes")
	if err != nil {
		return err
	}
	job := &splitJob{split: c, env: env, keepsTokens: c.Tokenize == "no"}
	if c.Model != "" {
		job.model, err = cli.Load(env, c.Model, tokenizer.Load)
		if err != nil {
			return err
		}
	}
	if sentences != nil {
		return c.passCoNLL(env, sentences)
	}
	lines = advised{lines}
	if c.Tokenize == "auto" {
		var found *tokenizer.Survey
		found, lines, err = survey(env, lines)
		if err != nil {
			return err
		}
		job.keepsTokens = found.Tokenized()
		if job.keepsTokens {
			env.Notef("the text is tokenized already, so its words are kept")
		} else {
			env.Notef("the text is raw, so it is tokenized")
		}
	}
	return job.run(lines)
}

// passCoNLL writes CoNLL as it is, or its words alone if text was asked for by name.
func (c *split) passCoNLL(env *cli.Env, in *conll.Reader) error {
	env.Unused("on CoNLL", "--sentences", "--compose")
	env.Notef("the input is CoNLL, so its words are kept")
	if c.Format == "conllu" || !env.Given("--format") {
		return c.Rewrite(env, in, func() func(*conll.Sentence) error {
			return func(*conll.Sentence) error { return nil }
		})
	}
	out, err := c.Create(env)
	if err != nil {
		return err
	}
	filter := cli.Sentences(in)
	filter.Filler = func(dst []byte, _ *conll.Sentence) []byte { return append(dst, '\n') }
	filter.Worker = func() func([]byte, *conll.Sentence, int) ([]byte, error) {
		return func(dst []byte, s *conll.Sentence, _ int) ([]byte, error) { return s.AppendText(dst), nil }
	}
	return filter.Run(env, c.Range, out)
}

// A splitJob is one run of split on text.
type splitJob struct {
	*split
	env         *cli.Env
	model       *tokenizer.Model // nil for the rules
	keepsTokens bool

	sentences                    atomic.Int64
	warnUnspaced, warnDecomposed sync.Once
}

// A record is a line, or with --sentences a passage.
type record struct {
	tokenizer.Passage
	position stream.Position
	number   int
	// What the worker found, to be reported in order.
	isGuessed, isDecomposed bool
}

func (j *splitJob) newSplitter() *tokenizer.Splitter {
	s := j.model.NewSplitter()
	s.KeepTokens = j.keepsTokens
	return s
}

func (j *splitJob) run(lines tokenizer.Lines) error {
	out, err := j.Create(j.env)
	if err != nil {
		return err
	}
	passages := tokenizer.NewPassageReader(lines, j.newSplitter())
	passages.EachLine = j.Paragraphs == "line"
	count := 0
	filter := cli.Filter[record]{Keep: j.warn}
	filter.Read = func(r *record) (words int, err error) {
		const bytesPerWord = 6 // roughly, to size the batches
		count++
		*r = record{number: count}
		if j.Running {
			r.Passage, err = passages.Read()
		} else {
			var line []byte
			line, err = lines.Line()
			r.Text = string(line)
		}
		r.position = lines.Position()
		return len(r.Text) / bytesPerWord, err
	}
	filter.Worker = func() func([]byte, *record, int) ([]byte, error) {
		splitter := j.newSplitter()
		return func(dst []byte, r *record, _ int) ([]byte, error) { return j.appendRecord(dst, splitter, r) }
	}
	if !j.Running {
		filter.Filler = func(dst []byte, r *record) []byte { return j.appendSentence(dst, r, 0, nil) }
	}
	err = filter.Run(j.env, j.Range, out)
	if j.Running {
		j.env.Notef("those paragraphs hold %d sentences", j.sentences.Load())
	}
	return err
}

func (j *splitJob) appendRecord(dst []byte, splitter *tokenizer.Splitter, r *record) ([]byte, error) {
	if j.Compose {
		own, context := r.Text[:len(r.Text)-r.Context], norm.NFC.String(r.Text[len(r.Text)-r.Context:])
		r.Text, r.Context = norm.NFC.String(own)+context, len(context)
	} else if j.Format == "conllu" {
		r.isDecomposed = !norm.NFC.IsNormalString(r.Text)
	}
	if j.Running {
		tokens := splitter.SplitPassage(r.Passage)
		r.isGuessed = splitter.Guessed()
		for n := 1; len(tokens) > 0; n++ {
			length := slices.IndexFunc(tokens, func(t tokenizer.Token) bool { return t.EndsSentence }) + 1
			dst = j.appendSentence(dst, r, n, tokens[:length])
			tokens = tokens[length:]
			j.sentences.Add(1)
		}
		return dst, nil
	}
	if j.keepsTokens && j.Format == "text" {
		return append(append(dst, r.Text...), '\n'), nil
	}
	tokens := splitter.Split(r.Text)
	r.isGuessed = splitter.Guessed()
	if tokenizer.CountWords(tokens) > stream.MaxWords {
		return dst, r.position.Errorf("the line is over the limit of 10,000 words; if it is running text, give --sentences")
	}
	return j.appendSentence(dst, r, 0, tokens), nil
}

// appendSentence appends the nth sentence of a passage, or for an n of 0 the sentence of a line.
func (j *splitJob) appendSentence(dst []byte, r *record, n int, tokens []tokenizer.Token) []byte {
	if j.Format == "text" {
		return tokenizer.AppendText(dst, tokens)
	}
	if n == 1 && !r.Continues {
		dst = append(dst, "# newpar\n"...)
	}
	dst = stream.AppendNumber(append(dst, "# sent_id = "...), r.number)
	if n > 0 {
		dst = stream.AppendNumber(append(dst, '-'), n)
	}
	return tokenizer.AppendCoNLLU(append(dst, '\n'), r.Text, tokens)
}

// warn gives each warning once, at the first record that deserves it.
func (j *splitJob) warn(r *record, _ []byte) error {
	if r.isGuessed {
		j.warnUnspaced.Do(func() {
			j.env.Warn(r.position.Errorf("this script has no spaces, so it is split into characters; " +
				"for words, run ftok train on a treebank, or with --text on much raw text, and give the model to -m"))
		})
	}
	if r.isDecomposed {
		j.warnDecomposed.Do(func() {
			j.env.Warn(r.position.Errorf("the text is not in Unicode NFC; it is written as it came, " +
				"which these tools accept but UD's validator does not; --compose converts it"))
		})
	}
	return nil
}
