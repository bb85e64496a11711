package recipe

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"treegraft/internal/run"
	"treegraft/lib/stream"
)

// A Console is where a run speaks.
type Console interface {
	run.Console
	Warn(error)
}

// An Induction is one run of induce.
type Induction struct{ plan }

// New prepares a run, and changes nothing. The runner needs only its tools and its ways to the user.
func New(options Options, runner *run.Runner, console Console) *Induction {
	runner.Settings = run.Settings{Jobs: options.Jobs, Seed: options.Seed, SkipErrors: options.SkipErrors}
	runner.Console = console
	if options.secondRound() && options.Teacher != "" {
		console.Warn(errors.New("--teacher has no effect in a second round, which uses what the full run chose"))
		options.Teacher = ""
	}
	return &Induction{plan{
		Options: &options, folder: run.NewFolder(options.Out), needsPairing: options.needPairing(),
		schedule: &schedule{runner: runner, console: console},
	}}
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
	in.nameInputs()
	err := inTurn(in.checkFolder, in.spoolCorrections, in.spoolTarget, in.checkInputs, in.keepCorrections,
		in.checkFurther, in.planRest, in.finish)
	if err != nil {
		return err
	}
	if kept := in.runner.Kept(); kept > 0 {
		in.console.Logf("%d steps were kept from an earlier run", kept)
	}
	return in.sayWhatIsNext(stdout)
}

// DryRun prints the run as a shell script. The plan depends on what its first steps find, so it does those,
// in a temporary folder.
func (in *Induction) DryRun(stdout io.Writer) error {
	remove, err := in.folder.WorkElsewhere()
	if err != nil {
		return err
	}
	defer remove()
	in.nameInputs()
	if err := inTurn(in.checkFolder, in.checkInputs, in.checkFurther, in.planRest); err != nil {
		return err
	}
	script := run.Script{
		Settings: in.runner.Settings, Tools: in.runner.Tools, Folder: in.folder,
		Steps: in.steps, Corrections: in.Gold, Results: in.results,
	}
	return script.Write(stdout)
}

// inTurn stops at the first error.
func inTurn(stages ...func() error) error {
	for _, stage := range stages {
		if err := stage(); err != nil {
			return err
		}
	}
	return nil
}

func (in *Induction) finish() error {
	if err := in.doSteps(true); err != nil {
		return err
	}
	return in.folder.Publish(in.results)
}

func (in *Induction) noFinishedRun() error {
	return fmt.Errorf("%s holds no finished run; give --source and --target too", in.folder.Dir())
}

// checkFolder stops the run before it starts, if it could not publish its results.
func (in *Induction) checkFolder() error {
	switch {
	case !in.secondRound():
		return in.folder.CheckFree(in.namesOfFullRun()...)
	case !in.folder.Has(baseParserName):
		return in.noFinishedRun()
	case in.folder.HalfPublished(baseParserName, sourceName, targetName, linksName, projectedName, agreedName,
		baseTeacherName, taughtName):
		return fmt.Errorf("the last run in %s was cut off just before its end; repeat that command first", in.folder.Dir())
	case in.wasTaught():
		return in.folder.CheckFree(parserName, reportName, teacherName)
	}
	return in.folder.CheckFree(parserName, reportName)
}

// namesOfFullRun lists all that a full run with these options may publish.
func (o *Options) namesOfFullRun() []string {
	names := slices.Clone(everyName)
	if o.Teacher != "" {
		names = append(names, teacherNames...)
	}
	if len(o.FurtherSources) > 0 {
		names = append(names, weightsName)
	}
	return names
}

// keepCorrections puts them out of harm's way, as soon as they are known to be corrections of this language.
func (in *Induction) keepCorrections() error {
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
		in.runner.Aliases = append(in.runner.Aliases,
			run.Alias{Copy: path, Name: stream.DisplayName(name), SameLines: true})
	}
	return nil
}
