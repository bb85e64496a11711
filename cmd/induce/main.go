// Induce makes a tokenizer, a tagger and parsers out of parallel text, by running the other tools.
package main

import (
	"fmt"
	"os"

	"treegraft/internal/recipe"
	"treegraft/internal/run"
	"treegraft/lib/cli"
)

type command struct {
	Out string `placeholder:"DIR" help:"The folder for fnet.model, ftok.model, report.html and more."`

	Source    []string `group:"The parallel text" sep:"none" placeholder:"FILE" help:"A Bible, raw or tokenized text, or CoNLL. If it is parsed, no treebank is needed. Repeat it for further translations, which are parsed already or by the teacher."`
	Target    string   `group:"The parallel text" placeholder:"FILE" help:"Its translation: a Bible, or text or CoNLL line for line."`
	Documents bool     `group:"The parallel text" help:"The two sides are running text that is not yet aligned: two files, or two folders whose files have the same names."`
	Lines     bool     `group:"The parallel text" help:"The documents have one sentence to a line already."`
	Bitext    string   `group:"The parallel text" placeholder:"FILE" help:"Both sides in one file: TSV, CSV, 'source ||| target' or TMX."`
	Columns   string   `group:"The parallel text" placeholder:"N,M" help:"The bitext's source and target column, from 1."`
	Languages string   `group:"The parallel text" placeholder:"SOURCE,TARGET" help:"The bitext's languages, as TMX or a header names them."`
	Header    string   `group:"The parallel text" placeholder:"auto|yes|no" help:"Whether the bitext's first row names its columns."`
	Tokenize  string   `group:"The parallel text" enum:"auto,yes,no" default:"auto" placeholder:"auto|yes|no" help:"Whether to split text into words (default: auto, for each side)."`

	Teacher string `group:"A teacher" placeholder:"MODEL" help:"A model that has learnt from other languages' treebanks. With it, --treebank and even --source may be left out."`
	Encoder string `group:"A teacher" placeholder:"DIR" help:"Where the teacher's encoder is now, if not where it was in training."`

	Treebank       string `group:"The source language" placeholder:"FILE" help:"Source-language trees, to train a parser on."`
	SourceModel    string `group:"The source language" placeholder:"FILE" help:"An earlier run's source.fnet.model, which saves that training."`
	SourceLanguage string `group:"The source language" placeholder:"CODE" help:"Its code, which names the translation in the sentences to correct: text_CODE."`

	Gold          []string `group:"The target language" sep:"none" placeholder:"FILE" help:"Corrected trees, however few and however partial. May be repeated."`
	Words         string   `group:"The target language" placeholder:"FILE" help:"A list of words with their tags, as ftag words writes it."`
	Tagged        string   `group:"The target language" placeholder:"FILE" help:"Tagged text. Without it, the tags for text are projected."`
	Text          string   `group:"The target language" placeholder:"FILE" help:"Further raw text, which needs no translation."`
	Letters       string   `group:"The target language" placeholder:"CHARS" help:"Marks that the language uses as letters, such as ' or : (default: learnt from the text)."`
	Abbreviations string   `group:"The target language" placeholder:"FILE" help:"A file of words whose period ends no sentence, one to a line."`

	Forward            string `group:"Ready alignments" placeholder:"FILE" help:"Links in any format that symalign reads."`
	Reverse            string `group:"Ready alignments" placeholder:"FILE" help:"Their other direction."`
	OneBased           bool   `group:"Ready alignments" help:"The links count words from 1."`
	Invert             bool   `group:"Ready alignments" help:"The links have the target first."`
	ReverseTargetFirst bool   `group:"Ready alignments" help:"The reverse links are written target first."`
	SurfaceTokens      bool   `group:"Ready alignments" help:"The links count a multiword token as one."`

	Force  bool `help:"Go on although the inputs seem unable to give a parser."`
	DryRun bool `help:"Print the run as a shell script of filters, and change nothing."`
	cli.Flags

	runner run.Runner
}

func (*command) Examples() string {
	return `
induce --treebank en.conllu --source en.txt --target hi.txt --out hi
induce --treebank en.conllu --source english-usfm.zip --target kiche.xml --out quc
induce --teacher teacher.model --target kk.txt --out kk
induce --teacher teacher.model --source en.txt --source es.txt --source fr.txt --target yo.txt --out yo
induce --out hi --gold round1.conllu --gold round2.conllu`
}

func (c *command) options(env *cli.Env) recipe.Options {
	options := recipe.Options{
		Out: c.Out, Target: c.Target, Tokenize: c.Tokenize,
		Bitext: c.Bitext, Columns: c.Columns, Languages: c.Languages, Header: c.Header,
		Treebank: c.Treebank, SourceModel: c.SourceModel, SourceLanguage: c.SourceLanguage,
		Documents: c.Documents, Lines: c.Lines, Abbreviations: c.Abbreviations,
		Gold: c.Gold, Words: c.Words, Tagged: c.Tagged,
		Teacher: c.Teacher, Encoder: c.Encoder, Text: c.Text,
		Forward: c.Forward, Reverse: c.Reverse,
		Force: c.Force, Seed: c.Seed, Encoding: c.Encoding.String(), SkipErrors: c.OnError == "skip", Quiet: c.Quiet,
	}
	if len(c.Source) > 0 {
		options.Source, options.FurtherSources = c.Source[0], c.Source[1:]
	}
	if env.Given("--letters") {
		options.Letters = &c.Letters
	}
	if env.Given("--jobs") {
		options.Jobs = c.Jobs
	}
	for _, flag := range []string{"--one-based", "--invert", "--reverse-target-first", "--surface-tokens"} {
		if env.Given(flag) {
			options.LinkFlags = append(options.LinkFlags, flag)
		}
	}
	return options
}

func (c *command) Run(env *cli.Env) error {
	options := c.options(env)
	if err := options.Validate(); err != nil {
		return cli.Usagef("%w", err)
	}
	c.runner.Tools = run.ToolsBesideSelf()
	c.runner.Release = run.Build(cli.Version())
	c.runner.Stdin = os.Stdin
	c.runner.Relay = env.Relay
	induction := recipe.New(options, &c.runner, env)
	if c.DryRun {
		return induction.DryRun(os.Stdout)
	}
	return induction.Run(os.Stdout)
}

// StopChildren is called on a signal.
func (c *command) StopChildren() {
	if title := c.runner.Stop(); title != "" {
		fmt.Fprintf(os.Stderr, "induce: stopped while %s; the same command will go on from there\n", title)
	}
}

func main() {
	const description = "Make a tokenizer, a tagger and parsers for a language out of translations. " +
		"With only --out and --gold, teach a finished run your corrected sentences."
	os.Exit(cli.Main("induce", description, new(command), os.Args[1:]))
}
