// Uas scores parsed sentences against gold ones.
package main

import (
	"os"
	"slices"

	"treegraft/lib/cli"
	"treegraft/lib/eval"
	"treegraft/lib/stream"
)

type command struct {
	Files  []string `arg:"" optional:"" name:"gold-and-system" help:"GOLD, then one or more runs of the system (default: standard input)."`
	Gold   string   `short:"g" placeholder:"FILE" help:"The gold file, as eval.pl takes it."`
	System []string `short:"s" sep:"none" placeholder:"FILE" help:"A system file, as eval.pl takes it."`
	cli.Output

	Like              string   `enum:"conllx,conll07,conll18" default:"conllx" placeholder:"conllx|conll07|conll18" help:"Leave out Unicode punctuation (default); count all words; or score as UD's eval.py, where the system may have its own tokens and sentences."`
	Punctuation       bool     `help:"Count punctuation too."`
	SwitchPunctuation bool     `short:"p" help:"Count punctuation, as eval.pl -p does; with --like conll07 leave it out, as eval07.pl -p does."`
	PunctTag          []string `sep:"none" placeholder:"TAG" help:"Leave out words with this gold tag instead; may be repeated."`
	IgnoreSubtypes    bool     `help:"Compare labels up to their first colon."`

	By            []string `enum:"sentence-length,arc-length,label,tag" placeholder:"WHAT" help:"Break the scores down by sentence-length, arc-length, label or tag."`
	PerSentence   bool     `short:"b" help:"Open with a row for each sentence, as eval.pl -b does."`
	Baseline      string   `enum:",prev,next,root,pos" default:"" placeholder:"prev|next|root|pos" help:"Score this baseline in place of a system."`
	BaselineTrain string   `placeholder:"TREES" help:"Where pos learns its directions (default: the first ten sentences of GOLD)."`
	Compare       []string `placeholder:"OTHER" help:"Test the difference from another system; a comma-separated list gives its runs."`
	HTML          string   `name:"html" placeholder:"FILE" help:"Also write charts and the worst sentences here."`
	JSON          bool     `name:"json" help:"Write one JSON object."`
	cli.Flags
}

func (*command) Examples() string {
	return `
fmalt parse -m de.model test.conll | uas --punct-tag PUNCT test.conll
uas -q -g gold.conll -s parsed.conll
ftok split --sentences --format conllu test.txt | fnet parse -m de.model | uas --like conll18 test.conllu
uas --by label --html report.html gold.conll parsed.conll
uas gold.conll a1.conll a2.conll a3.conll --compare b1.conll,b2.conll,b3.conll`
}

// files returns the gold file and the system's runs, of which a baseline has none.
func (c *command) files() (gold string, runs []string, err error) {
	gold, runs = c.Gold, slices.Concat(c.Files, c.System)
	if gold == "" {
		if len(c.Files) == 0 {
			return "", nil, cli.Usagef("name the gold file")
		}
		gold, runs = runs[0], runs[1:]
	}
	if c.Baseline != "" && len(runs) > 0 {
		return "", nil, cli.Usagef(
			"--baseline takes the place of the system; to test a system against it, give that to --compare")
	}
	if c.Baseline == "" && len(runs) == 0 {
		runs = []string{"-"}
	}
	return gold, runs, nil
}

func (c *command) rules() eval.Rules {
	r := eval.Rules{SkipTags: c.PunctTag, IgnoreSubtypes: c.IgnoreSubtypes || c.Like == "conll18"}
	switch {
	case c.Punctuation, len(c.PunctTag) > 0:
	case c.Like == "conllx":
		r.SkipPunctuation = !c.SwitchPunctuation
	case c.Like == "conll07":
		r.SkipPunctuation = c.SwitchPunctuation
	}
	return r
}

func (c *command) newEvaluation(runs []string) *eval.Evaluation {
	if c.Baseline != "" {
		runs = []string{"baseline " + c.Baseline}
	}
	e := &eval.Evaluation{Rules: c.rules(), Runs: len(runs), KeepWorst: c.HTML != "", PerSentence: c.PerSentence}
	for _, name := range slices.Concat(runs, c.Compare) {
		e.Names = append(e.Names, stream.DisplayName(name))
	}
	for _, by := range eval.Breakdowns {
		if c.HTML != "" || slices.Contains(c.By, by) {
			e.Breakdowns = append(e.Breakdowns, eval.Breakdown{By: by})
		}
	}
	return e
}

// warnOfUnusedFlags names each flag that does nothing beside the others.
func (c *command) warnOfUnusedFlags(env *cli.Env, e *eval.Evaluation) {
	switch {
	case len(c.PunctTag) > 0:
		env.Unused("with --punct-tag", "--punctuation", "--switch-punctuation")
	case c.Like == "conll18":
		env.Unused("with --like conll18, which counts all words", "--punctuation", "--switch-punctuation")
	case c.Punctuation && c.Like == "conll07":
		env.Unused("with --punctuation", "--switch-punctuation")
	}
	if c.Baseline != "pos" {
		env.Unused("without --baseline pos", "--baseline-train")
	}
	if isPaired := e.Runs == 1 && len(c.Compare) == 1; !isPaired {
		env.Unused("unless one run is compared with one other", "--seed")
	}
	switch {
	case c.HTML == "-":
		env.Unused("with --html -", "--output", "--zstd", "--json", "--by", "--per-sentence")
	case c.JSON:
		env.Unused("with --json", "--per-sentence")
	case e.Runs > 1:
		env.Unused("on any run but the first", "--per-sentence")
	}
}

func (c *command) Run(env *cli.Env) error {
	gold, runs, err := c.files()
	if err != nil {
		return err
	}
	e := c.newEvaluation(runs)
	c.warnOfUnusedFlags(env, e)
	files := slices.Concat([]string{gold}, runs, c.Compare)
	// Sentences can be skipped, and a baseline's be made, only where all files have the same sentences.
	if c.Like == "conll18" && c.Baseline == "" && env.OnError != "skip" {
		err = scoreTexts(env, e, files)
	} else {
		err = c.scoreSentences(env, e, files)
	}
	if err != nil {
		return err
	}
	if e.Empty() {
		wholeFile := stream.Position{File: stream.DisplayName(gold)}
		return wholeFile.Fatalf("there is nothing to score; give a gold file with words that count")
	}
	for _, tag := range e.UnseenTags() {
		env.NoEffect("--punct-tag "+tag, "since no gold word has that tag")
	}
	return c.report(env, e)
}

func (c *command) report(env *cli.Env, e *eval.Evaluation) error {
	if c.HTML != "" {
		page, err := env.Create(c.HTML, stream.ByName)
		if err != nil {
			return err
		}
		if err := e.HTML(page); err != nil {
			return err
		}
		if c.HTML == "-" {
			return nil
		}
		isForPageAlone := func(b eval.Breakdown) bool { return !slices.Contains(c.By, b.By) }
		e.Breakdowns = slices.DeleteFunc(e.Breakdowns, isForPageAlone)
	}
	if !c.JSON {
		return c.Print(env, e.Text(c.Quiet, env.Rand(0)))
	}
	text, err := e.JSON(env.Rand(0))
	if err != nil {
		return err
	}
	return c.Print(env, text)
}

func main() {
	os.Exit(cli.Main("uas", "Score dependency trees against gold ones.", new(command), os.Args[1:]))
}
