package main

import (
	"errors"
	"runtime"
	"time"

	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/neural"
	"treegraft/lib/parser"
	"treegraft/lib/stream"
	"treegraft/lib/tree"
)

type train struct {
	cli.Training
	Dev          string   `placeholder:"FILE" help:"Score these trees after each epoch, keep the best epoch, and fit the confidence to them."`
	From         string   `placeholder:"MODEL" help:"Fine-tune this model, taking in the words, tags and labels that it lacks."`
	Noisy        bool     `help:"The annotation is often wrong, as projected trees are: make fewer passes, so as not to learn the mistakes."`
	SwapPhrases  bool     `help:"Make new trees for each epoch by swapping phrases between those given. It helps where they are few."`
	Wide         bool     `help:"Make the network half as wide again: a little better, but larger and slower."`
	UseTags      bool     `help:"Make the given tags an input too. Parsing then needs them."`
	Delexicalize bool     `help:"Use the given tags, and no forms."`
	Text         []string `sep:"none" placeholder:"FILE" help:"Learn from this unannotated text too: tokenized lines, or CoNLL. May be repeated."`
	MaskWords    bool     `help:"Learn more from --text, by guessing words that are hidden. It takes over half as long again."`
	Vectors      string   `placeholder:"FILE" help:"Word vectors, as text from fastText or word2vec."`
	Encoder      string   `placeholder:"NAME|DIR" help:"Train a teacher, which reads words through this pretrained encoder: a name on the Hugging Face Hub, or a folder. Each input file counts as one language."`
	cacheFlag
	// Marking is here so that the other parsers' command lines work.
	Marking tree.Marking `hidden:"" default:"head" aliases:"projectivize"`
}

func (t *train) Validate() error {
	if t.Encoder != "" && (t.Delexicalize || len(t.Text) > 0 || t.Vectors != "") {
		return errors.New("--encoder does not go with --delexicalize, --text or --vectors; give raw text to fnet adapt")
	}
	if t.MaskWords && len(t.Text) == 0 {
		return errors.New("--mask-words needs raw text; give --text too")
	}
	if t.Wide && (t.From != "" || t.Encoder != "") {
		return errors.New("--wide does not go with --from or --encoder; a model that is fine-tuned keeps its width")
	}
	return t.Training.Validate()
}

func (t *train) Run(env *cli.Env) error {
	env.Unused("in fnet, which needs no lifting", "--marking", "--projectivize")
	in, err := env.OpenSentences(conll.CoNLL, t.Files...)
	if err != nil {
		return err
	}
	waitForDev, err := env.ReadDev(t.Dev)
	if err != nil {
		return err
	}
	options := neural.Options{
		Epochs: t.EpochsOrZero(), Seed: env.Seed, Jobs: env.Jobs, Log: env.Logf,
		UseTags: t.UseTags, Delexicalize: t.Delexicalize, Noisy: t.Noisy, Wide: t.Wide,
		SwapPhrases: t.SwapPhrases, MaskWords: t.MaskWords,
	}
	out, err := env.CreateModel(t.Model)
	if err != nil {
		return err
	}
	unannotated, err := t.openUnannotated(env)
	if err != nil {
		return err
	}
	if err := t.openStart(env, &options); err != nil {
		return err
	}
	var corpus neural.Corpus
	if err := t.Read(env, in, trainingCheck(env), corpus.Add); err != nil {
		return err
	}
	if err := unannotated.read(env, &corpus); err != nil {
		return err
	}
	options.Dev, err = waitForDev()
	if err != nil {
		return err
	}
	options.Encoding, options.Progress = progress(env, "encoding"), progress(env, "training")
	m, err := neural.Train(&corpus, options)
	if err != nil {
		return stream.Position{File: in.Position().File}.Fatalf("%w", err)
	}
	env.Notef("%s; kernel %s", m.Summary, neural.Kernel())
	runtime.GC() // so that saving reuses the memory of the corpus and the optimizer, and does not add to the peak
	return m.Save(out)
}

// openStart opens what training starts from: a model to fine-tune, an encoder, or nothing.
func (t *train) openStart(env *cli.Env, options *neural.Options) (err error) {
	encoder := encoderOptions(env, t.Encoder, t.Cache)
	if t.From == "" && t.Encoder != "" {
		options.Encoder, err = neural.OpenEncoder(encoder)
		return err
	}
	if t.From != "" {
		options.From, err = loadModel(env, t.From, encoder)
		if err != nil || options.From.IsTeacher() {
			return err
		}
	}
	if t.Encoder != "" {
		return cli.Usagef("%s was trained without an encoder, and cannot be given one; leave out --from or --encoder", t.From)
	}
	env.Unused("without an encoder", "--cache")
	return nil
}

// trainingCheck is checkAnnotated, with a warning for alternatives that cannot be read.
func trainingCheck(env *cli.Env) func(*conll.Sentence) error {
	return func(s *conll.Sentence) error {
		err := neural.CheckAlternatives(s)
		if err != nil && env.Count("learnt without their malformed alternatives") {
			env.Warn(err)
		}
		return checkAnnotated(s)
	}
}

func checkAnnotated(s *conll.Sentence) error {
	if !neural.HasAnnotation(s) {
		return cli.Drop("with no known tag or arc")
	}
	return parser.CheckLength(s)
}

// progress shows how far a stage has come. Its clock starts when it first hears, so that earlier stages do not count.
func progress(env *cli.Env, stage string) func(done float64) {
	var start time.Time
	var doneAtStart float64
	return func(done float64) {
		if start.IsZero() {
			start, doneAtStart = time.Now(), done
		}
		if done > doneAtStart {
			left := time.Duration(float64(time.Since(start)) * (1 - done) / (done - doneAtStart))
			env.Progressf("%s, %.0f%%, ETA %v", stage, 100*done, left.Round(time.Second))
		}
	}
}
