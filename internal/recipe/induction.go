package recipe

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"treegraft/internal/base/shell"
	"treegraft/internal/run"
	"treegraft/lib/stream"
)

// A Console is where a run speaks.
type Console interface {
	run.Console
	Warn(error)
}

// An Induction is one run of induce.
type Induction struct {
	plan
	runner  *run.Runner
	console Console
}

// New prepares a run, and changes nothing. The runner needs only its tools and its ways to the user.
func New(options Options, runner *run.Runner, console Console) *Induction {
	runner.Settings = run.Settings{Jobs: options.Jobs, Seed: options.Seed, SkipErrors: options.SkipErrors}
	runner.Console = console
	p := plan{Options: &options, folder: run.NewFolder(options.Out), needsPairing: options.needPairing()}
	return &Induction{plan: p, runner: runner, console: console}
}

// Run does the steps that are not yet done, and publishes the results. It prints the command that parses raw text.
func (in *Induction) Run(stdout io.Writer) error {
	if in.secondRound() && !in.folder.Has("") {
		return in.noFinishedRun() // before the lock makes a folder
	}
	if err := in.folder.Lock(); err != nil {
		return err
	}
	defer in.folder.Unlock()
	for _, stage := range []func() error{in.checkFolder, in.checkInputs, in.doRest} {
		if err := stage(); err != nil {
			return err
		}
	}
	if kept := in.runner.Kept(); kept > 0 {
		in.console.Logf("%d steps were kept from an earlier run", kept)
	}
	in.runner.Say("done; to parse raw text, run")
	return in.printCommand(stdout)
}

// DryRun prints the run as a shell script. It reads the inputs, since the steps depend on what they are.
func (in *Induction) DryRun(stdout io.Writer) error {
	if err := in.checkFolder(); err != nil {
		return err
	}
	answer, err := in.runner.Ask(in.probe())
	if err != nil {
		return err
	}
	in.facts = parseFacts(answer)
	in.planCheck()
	in.planRest()
	script := run.Script{
		Settings: in.runner.Settings, Tools: in.runner.Tools, Folder: in.folder,
		Steps: in.steps, Corrections: in.Gold, Results: in.results,
	}
	return script.Write(stdout)
}

func (in *Induction) noFinishedRun() error {
	return fmt.Errorf("%s holds no finished run; give --source and --target too", in.folder.Dir())
}

// checkFolder stops the run before it starts, if it could not publish its results.
func (in *Induction) checkFolder() error {
	switch {
	case !in.secondRound():
		return in.folder.CheckFree(everyName...)
	case !in.folder.Has(baseParserName):
		return in.noFinishedRun()
	case in.folder.HalfPublished(baseParserName, sourceName, targetName, linksName, projectedName, agreedName):
		return fmt.Errorf("the last run in %s was cut off just before its end; repeat that command first", in.folder.Dir())
	}
	return in.folder.CheckFree(parserName, reportName)
}

// checkInputs does the first part of the plan. From then on the corrections are safe in the folder.
func (in *Induction) checkInputs() error {
	given := in.Gold
	if err := in.spoolCorrections(); err != nil {
		return err
	}
	in.nameInputs(given)
	in.planCheck()
	if err := in.doSteps(); err != nil {
		return err
	}
	text, err := os.ReadFile(in.factsFile())
	if err != nil {
		return err
	}
	in.facts = parseFacts(text)

	kept, err := in.folder.KeepCorrections(in.Gold)
	for _, path := range kept {
		in.console.Logf("your corrections are kept as %s", path)
	}
	in.warnOfUnusedCorrections()
	return err
}

// spoolCorrections puts files in place of the corrections that come through pipes, so that they can be kept too.
func (in *Induction) spoolCorrections() error {
	in.Gold = slices.Clone(in.Gold)
	for i, name := range in.Gold {
		if run.Rereadable(name) {
			continue
		}
		path, err := in.folder.Spool(name, in.runner.Stdin, fmt.Sprintf("given/%d/gold.conllu", i+1))
		if err != nil {
			return err
		}
		in.Gold[i] = path
		in.aliases = append(in.aliases, run.Alias{Copy: path, Name: stream.DisplayName(name), SameLines: true})
	}
	return nil
}

func (in *Induction) doRest() error {
	in.planRest()
	for _, note := range in.notes {
		in.console.Logf("%s", note)
	}
	if err := in.doSteps(); err != nil {
		return fmt.Errorf("%w; the finished steps are kept, so the same command will go on from there", err)
	}
	return in.folder.Publish(in.results)
}

// doSteps does the steps that have been planned since the last call.
func (in *Induction) doSteps() error {
	steps := in.steps
	in.steps, in.runner.Aliases = nil, in.aliases
	return in.runner.Do(steps)
}

func (in *Induction) printCommand(stdout io.Writer) error {
	ftok, err := in.runner.Tools.Find("ftok")
	if err != nil {
		return err
	}
	fnet, err := in.runner.Tools.Find("fnet")
	if err != nil {
		return err
	}
	word := func(path string) string { return shell.Path(filepath.ToSlash(path)) }
	_, err = fmt.Fprintf(stdout, "%s split -m %s --sentences --format conllu TEXT | %s parse -m %s\n",
		word(ftok), word(in.folder.Path(tokenizerName)), word(fnet), word(in.folder.Path(parserName)))
	return err
}
