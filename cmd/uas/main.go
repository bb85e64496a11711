// Uas scores parsed sentences against gold ones.
package main

import (
	"cmp"
	"io"
	"os"
	"slices"

	"treegraft/lib/cli"
	"treegraft/lib/conll"
	"treegraft/lib/eval"
	"treegraft/lib/stream"
)

type command struct {
	Files  []string `arg:"" optional:"" name:"gold-and-system" help:"GOLD, then one or more runs of the system (default: standard input)."`
	Gold   string   `short:"g" placeholder:"FILE" help:"The gold file, as eval.pl takes it."`
	System []string `short:"s" sep:"none" placeholder:"FILE" help:"A system file, as eval.pl takes it."`
	cli.Output

	Like          string   `enum:"conllx,conll07,conll18" default:"conllx" placeholder:"conllx|conll07|conll18" help:"Leave out Unicode punctuation (default); count all words; or also ignore label subtypes."`
	Punctuation   bool     `short:"p" help:"Count punctuation too, as eval.pl -p does."`
	PunctTag      []string `sep:"none" placeholder:"TAG" help:"Leave out words with this gold tag instead; may be repeated."`
	By            []string `enum:"sentence-length,arc-length,label,tag" placeholder:"WHAT" help:"Break the scores down by sentence-length, arc-length, label or tag."`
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
uas --by label --html report.html gold.conll parsed.conll
uas gold.conll a1.conll a2.conll a3.conll --compare b1.conll,b2.conll,b3.conll`
}

// files returns the gold file and the system's runs.
func (c *command) files() (gold string, runs []string, err error) {
	if gold, runs = c.Gold, slices.Concat(c.Files, c.System); gold == "" {
		if len(c.Files) == 0 {
			return "", nil, cli.Usagef("name the gold file")
		}
		gold, runs = runs[0], runs[1:]
	}
	if c.Baseline != "" && len(runs) > 0 {
		return "", nil, cli.Usagef("--baseline takes the place of the system; to test a system against it, give that to --compare")
	}
	if c.Baseline == "" && len(runs) == 0 {
		runs = []string{"-"}
	}
	return gold, runs, nil
}

func (c *command) Run(env *cli.Env) error {
	gold, runs, err := c.files()
	if err != nil {
		return err
	}
	read, err := env.OpenAnalyses(slices.Concat([]string{gold}, runs, c.Compare))
	if err != nil {
		return err
	}
	if c.Baseline != "" {
		runs = []string{"baseline " + c.Baseline}
		if read, err = c.withBaseline(env, read); err != nil {
			return err
		}
	}
	e := &eval.Evaluation{Runs: len(runs), KeepWorst: c.HTML != "", Rules: eval.Rules{
		SkipPunctuation: c.Like == "conllx" && !c.Punctuation && len(c.PunctTag) == 0, SkipTags: c.PunctTag, IgnoreSubtypes: c.Like == "conll18",
	}}
	for _, name := range slices.Concat(runs, c.Compare) {
		e.Names = append(e.Names, stream.DisplayName(name))
	}
	for _, by := range eval.Breakdowns {
		if c.HTML != "" || slices.Contains(c.By, by) {
			e.Breakdowns = append(e.Breakdowns, eval.Breakdown{By: by})
		}
	}
	score := func(a *cli.Analyses, _ []byte) error { return e.Add(a.N, &a.Sentences[0], a.Sentences[1:]) }
	if err := (cli.Filter[cli.Analyses]{Read: read, Prepare: (*cli.Analyses).Prepare, Keep: score}).Run(env, cli.Range{}, nil); err != nil {
		return err
	}
	if e.Empty() {
		return stream.Position{File: stream.DisplayName(gold)}.Fatalf("there is nothing to score; give a gold file with words that count")
	}
	return c.report(env, e)
}

func (c *command) report(env *cli.Env, e *eval.Evaluation) error {
	if c.HTML != "" {
		page, err := env.Create(c.HTML, stream.ByName)
		if err == nil {
			err = e.HTML(page)
		}
		if err != nil || c.HTML == "-" {
			return err
		}
		e.Breakdowns = slices.DeleteFunc(e.Breakdowns, func(b eval.Breakdown) bool { return !slices.Contains(c.By, b.By) })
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

// withBaseline adds the baseline's analysis after gold's, once it has learnt its directions.
func (c *command) withBaseline(env *cli.Env, read func(*cli.Analyses) (int, error)) (func(*cli.Analyses) (int, error), error) {
	baseline := eval.Baseline{Kind: c.Baseline}
	// The baseline needs gold's words before the workers would have them.
	readNow := func(a *cli.Analyses) (int, error) {
		words, err := read(a)
		return words, cmp.Or(err, a.Prepare())
	}
	type held struct {
		cli.Analyses
		err error
	}
	var first []held
	if c.BaselineTrain != "" {
		if err := env.ReadAll(conll.CoNLL, []string{c.BaselineTrain}, func(s *conll.Sentence) error { baseline.Learn(s); return nil }); err != nil {
			return nil, err
		}
	}
	for more := c.BaselineTrain == ""; more && len(first) < 10; {
		var h held
		if _, h.err = readNow(&h.Analyses); h.err == nil {
			baseline.Learn(&h.Sentences[0])
		}
		first, more = append(first, h), h.err == nil || h.err != io.EOF && stream.Skippable(h.err)
	}
	return func(a *cli.Analyses) (words int, err error) {
		if len(first) > 0 {
			*a, err, first = first[0].Analyses, first[0].err, first[1:]
		} else {
			words, err = readNow(a)
		}
		a.Sentences = slices.Insert(a.Sentences, 1, *a.Sentences[0].Clone())
		baseline.Attach(&a.Sentences[1])
		return words, err
	}, nil
}

func main() {
	os.Exit(cli.Main("uas", "Score dependency trees against gold ones.", new(command), os.Args[1:]))
}
