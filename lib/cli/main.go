// Package cli is what the commands share: flags, exit status, progress, the
// filter loop, and the verbs that train and apply a model.
//
// A command is a struct of flags with a method Run(*Env). [Main] parses the command line into it and runs it.
// The [Env] opens inputs and outputs, collects warnings and counts, and puts the outputs in place if Run succeeds.
//
// Most commands then describe their work as a [Filter]: how to read a record, and how to turn it into bytes.
// The filter reads on one goroutine, works on several, and writes in input order.
package cli

import (
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"
	"golang.org/x/term"

	"treegraft/internal/base/lifeline"
	"treegraft/lib/stream"
)

// version is set by scripts/release.
var version = "devel"

// Version is the release's number, as --version prints it.
func Version() string { return version }

// Flags are those of every tool.
type Flags struct {
	Jobs     int              `group:"Common flags" placeholder:"N" help:"Cores to use (default: all). The output does not depend on it."`
	Seed     uint64           `group:"Common flags" default:"1" placeholder:"N" help:"Seed for anything random (default: 1)."`
	Encoding stream.Encoding  `group:"Common flags" placeholder:"NAME" help:"Code page of the inputs, or 'bytes' to pass anything through (default: UTF-8)."`
	OnError  string           `group:"Common flags" enum:"stop,skip" default:"stop" placeholder:"stop|skip" help:"What to do with a bad sentence (default: stop)."`
	Quiet    bool             `group:"Common flags" short:"q" help:"No progress and no summary."`
	Version  kong.VersionFlag `group:"Common flags" help:"Print the version."`
	Complete completionFlag   `name:"completions" hidden:"" placeholder:"bash|zsh|fish"`
}

// A Grammar is a kong command line that embeds Flags. It, or each of its
// commands, has a method Run(*Env) error; a command may have Examples of its own.
type Grammar interface {
	// Examples are the command lines that open the help.
	Examples() string
	Common() *Flags
}

// Common implements Grammar.
func (f *Flags) Common() *Flags { return f }

type usageError struct{ error }

// Usagef reports a wrong command line, for exit status 2.
func Usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// The exit statuses.
const (
	statusOK       = 0
	statusBadData  = 1
	statusBadUsage = 2
	statusSignal   = 128 // plus the signal's number
)

// Main runs a tool and returns its exit status. On a signal such as Ctrl-C it
// does not return: it discards the unfinished outputs and dies of that signal.
func Main(name, description string, g Grammar, args []string) int {
	if len(args) == 0 && term.IsTerminal(int(os.Stdin.Fd())) {
		_, _ = parse(name, description, g, []string{"--help"})
		return statusBadUsage
	}
	// With these ignored, a closed pipe and a file too large are errors of the write, and we can clean up.
	signal.Ignore(syscall.SIGPIPE, sigFileSize)
	ctx, err := parse(name, description, g, args)
	if err != nil || ctx == nil {
		return exitStatus(name, err)
	}

	interrupts := catchInterrupts()
	env := newEnv(name, g.Common())
	env.given = givenFlags(ctx)
	parent, isSupervisor := g.(supervisor)
	env.noSummary = isSupervisor
	done := make(chan error, 1)
	go func() { done <- env.finish(ctx.Run(env)) }()
	var s os.Signal
	select {
	case s = <-interrupts:
	case err := <-done:
		// Ctrl-C reaches a supervisor's children too, and their death may be noticed first.
		if err == nil || len(interrupts) == 0 {
			return exitStatus(name, err)
		}
		s = <-interrupts
	}
	if isSupervisor {
		parent.StopChildren()
	}
	env.abort()
	dieOf(s)
	return statusSignal + int(s.(syscall.Signal))
}

// A supervisor is a Grammar whose command runs other tools. It reads no sentences, and so prints no summary of them.
type supervisor interface {
	// StopChildren is called on a signal, and returns when they have ended.
	StopChildren()
}

// A childError is the failure of another tool, which has said why. The supervisor ends with the same status.
type childError interface {
	error
	ChildStatus() int
}

// catchInterrupts leaves alone a signal that the parent has chosen to ignore, as nohup and background jobs do.
// Under induce, the end of the parent counts as a signal too.
func catchInterrupts() <-chan os.Signal {
	interrupts := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) {
			signal.Notify(interrupts, s)
		}
	}
	lifeline.Watch(interrupts)
	return interrupts
}

// exitStatus prints err, if it is worth printing, and returns the status for it.
func exitStatus(name string, err error) int {
	var usage usageError
	var child childError
	switch {
	case errors.As(err, &child):
		fmt.Fprintf(os.Stderr, "%s: %v\n", name, err)
		return child.ChildStatus()
	case err == nil, brokenPipe(err):
		return statusOK
	case errors.As(err, &usage):
		fmt.Fprintf(os.Stderr, "%s: %v; see %s --help\n", name, usage, name)
		return statusBadUsage
	}
	fmt.Fprintf(os.Stderr, "%s: %v\n", name, err)
	return statusBadData
}

// givenFlags returns the long names of the flags that the command line has.
func givenFlags(ctx *kong.Context) map[string]bool {
	given := map[string]bool{}
	for _, step := range ctx.Path {
		if step.Flag != nil {
			given["--"+step.Flag.Name] = true
		}
	}
	return given
}

// answered unwinds out of kong once --help or --version has been printed.
type answered struct{}

// parse returns no context when there is nothing left to run.
func parse(name, description string, g Grammar, args []string) (ctx *kong.Context, err error) {
	defer func() {
		if r := recover(); r != nil && r != (answered{}) {
			panic(r)
		}
	}()
	parser, err := kong.New(g, kong.Name(name), kong.Description(description),
		kong.Vars{"version": name + " (treegraft) " + version},
		kong.Exit(func(int) { panic(answered{}) }), kong.Help(printHelp))
	if err != nil {
		return nil, err
	}
	ctx, err = parser.Parse(args)
	if err != nil {
		return nil, usageError{err}
	}
	if err := refuseRepeatedFiles(ctx); err != nil {
		return nil, err
	}
	if err := g.Common().useCores(); err != nil {
		return nil, err
	}
	return ctx, nil
}

// useCores gives --jobs its default, and holds the whole process to that many cores.
func (f *Flags) useCores() error {
	const mostJobs = 1024
	cores := runtime.GOMAXPROCS(0)
	switch {
	case f.Jobs < 0 || f.Jobs > mostJobs:
		return Usagef("--jobs must be from 1 to %d", mostJobs)
	case f.Jobs == 0:
		f.Jobs = cores
	default:
		runtime.GOMAXPROCS(min(f.Jobs, cores))
	}
	return nil
}

// printHelp puts the examples before kong's help.
func printHelp(options kong.HelpOptions, ctx *kong.Context) error {
	examples := ctx.Model.Target.Addr().Interface().(Grammar).Examples()
	command := ctx.Selected()
	if command != nil {
		if c, ok := command.Target.Addr().Interface().(interface{ Examples() string }); ok {
			examples = c.Examples()
		}
	}
	fmt.Fprintf(ctx.Stdout, "Examples:\n  %s\n\n", strings.ReplaceAll(strings.TrimSpace(examples), "\n", "\n  "))
	options.WrapUpperBound = 100
	if err := kong.DefaultHelpPrinter(options, ctx); err != nil {
		return err
	}
	if command != nil || ctx.Model.DefaultCmd == nil {
		return nil
	}
	// A default command's flags work without its name, so they belong in the tool's own help.
	inner, err := kong.Trace(ctx.Kong, []string{ctx.Model.DefaultCmd.Name})
	if err != nil {
		return err
	}
	fmt.Fprintln(ctx.Stdout)
	return kong.DefaultHelpPrinter(options, inner)
}
