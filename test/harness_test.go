// Package test runs the built tools and the scripts through real pipes.
package test

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"testing"
	"time"

	kit "treegraft/internal/testkit"
)

// inputs holds a small file of every kind, all of the same sentences.
var inputs string

// tools names every command in cmd. TestMain builds them all.
var tools = func() (names []string) {
	dirs, err := os.ReadDir(filepath.Join(kit.Root(), "cmd"))
	if err != nil {
		panic(err)
	}
	for _, dir := range dirs {
		names = append(names, dir.Name())
	}
	return names
}()

const makeInputs = `
cp "$ROOT"/examples/sample/*.conll "$ROOT"/examples/sample/*.links "$ROOT"/test/testdata/v1/*.model .
cp "$ROOT"/test/testdata/v2/fnet.model .
convscheme --format text en.conll > en.txt
convscheme --format text de.conll > de.txt
paste forward.links reverse.links > pairs
paste en.txt de.txt | sed "s/$(printf '\t')/ ||| /" > bitext
symalign --to giza --source en.txt --target de.txt forward.links > forward.A3
symalign --to giza --source en.txt --target de.txt --invert reverse.links > reverse.A3
symalign --to bal forward.A3 reverse.A3 > both.bal
projdep --source en.conll --target de.conll pairs > projected.conll
fmalt parse -m fmalt.model en.conll > parsed.conll
printf 'the\tdie\t0.5\nbaker\tBäcker\t0.9\n' > lexicon
printf 'NOUN PROPN Nö\n* X\n' > tags.map
printf '# für UD\ndeterminer.tags DET\ndeterminer.labels det\n' > my.profile
`

func TestMain(m *testing.M) {
	// If these tests run in the background they ignore SIGINT, and so would the tools. Handling it undoes that.
	if signal.Ignored(os.Interrupt) {
		signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	}
	os.Exit(func() int {
		dir, err := os.MkdirTemp("", "treegraft")
		if err != nil {
			panic(err)
		}
		defer os.RemoveAll(dir)
		inputs = filepath.Join(dir, "inputs")
		os.Setenv("ROOT", kit.Root())
		os.Setenv("PATH", filepath.Join(dir, "bin")+string(os.PathListSeparator)+os.Getenv("PATH"))
		if r := shell(dir, `mkdir inputs; (cd "$ROOT" && go build -o "$OLDPWD/bin/" ./cmd/...); cd inputs`+makeInputs); r.status != 0 {
			fmt.Println(r)
			return 1
		}
		return m.Run()
	}())
}

type result struct {
	script, out, err string
	status           int
}

func (r result) String() string {
	return fmt.Sprintf("%s\nstatus %d\nstdout: %.600s\nstderr: %.1500s", r.script, r.status, r.out, r.err)
}

func shell(dir, script string) result {
	ctx, cancel := context.WithTimeout(context.Background(), 4*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, "bash", "-euo", "pipefail", "-c", script)
	var out, errs bytes.Buffer
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = dir, &out, &errs, 5*time.Second
	_ = cmd.Run() // the status tells
	return result{script, out.String(), errs.String(), cmd.ProcessState.ExitCode()}
}

// A place is a directory with its own copy of the inputs.
type place struct {
	*testing.T
	dir string
}

func newPlace(t *testing.T) place {
	p := place{t, t.TempDir()}
	if err := os.CopyFS(p.dir, os.DirFS(inputs)); err != nil {
		t.Fatal(err)
	}
	return p
}

func (p place) read(name string) string {
	p.Helper()
	text, err := os.ReadFile(filepath.Join(p.dir, name))
	if err != nil {
		p.Fatal(err)
	}
	return string(text)
}

func (p place) write(name, text string) {
	p.Helper()
	if err := os.WriteFile(filepath.Join(p.dir, name), []byte(text), 0o666); err != nil {
		p.Fatal(err)
	}
}

// ok runs a script that must succeed.
func (p place) ok(script string) result {
	p.Helper()
	r := shell(p.dir, script)
	if r.status != 0 {
		p.Fatal(r)
	}
	return r
}

// prints runs a script that must succeed with this output.
func (p place) prints(script, want string) {
	p.Helper()
	if r := p.ok(script); r.out != want {
		p.Errorf("%v\nwant: %.600s", r, want)
	}
}

// same runs two scripts that must give the same output, and some.
func (p place) same(a, b string) {
	p.Helper()
	if want := p.ok(b); want.out == "" {
		p.Errorf("no output from %v", want)
	} else {
		p.prints(a, want.out)
	}
}

// says runs a script that must end with this status, with each of the phrases on standard error.
func (p place) says(script string, status int, phrases ...string) result {
	p.Helper()
	r := shell(p.dir, script)
	for _, phrase := range phrases {
		if !strings.Contains(r.err, phrase) {
			p.Errorf("no %q from %v", phrase, r)
		}
	}
	if r.status != status || strings.Contains(r.err, "goroutine ") {
		p.Errorf("want status %d from %v", status, r)
	}
	return r
}

// needs skips the test on a machine without the commands.
func needs(t *testing.T, commands ...string) {
	for _, c := range commands {
		if _, err := exec.LookPath(c); err != nil {
			t.Skipf("%s is not installed", c)
		}
	}
}

// A use is a command line that writes to standard output, with @ before each input.
type use string

// streaming are the uses that answer each record as it comes.
var streaming = []use{
	"symalign @forward.links @reverse.links",
	"symalign @pairs",
	"symalign --method both @forward.A3 @reverse.A3",
	"symalign --to giza @both.bal",
	"symalign align -m symalign.model @bitext",
	"symalign align -m symalign.model @en.conll @de.txt",
	"projdep --source @en.conll --target @de.conll --match-tags @pairs",
	"projdep --source @en.conll --target @de.txt --reverse @reverse.A3 @forward.A3",
	"fragfilter --drop-arcs 0.3 @projected.conll",
	"convscheme --from ud --to ptb @en.conll",
	"fmalt parse -m fmalt.model @de.conll",
	"fmst parse -m fmst.model --keep-arcs @projected.conll",
	"fmst vote @en.conll @parsed.conll",
	"fnet parse -m fnet.model --confidence @de.txt",
	"fnet parse -m fnet.model --keep-arcs @projected.conll",
	"ftag tag -m ftag.model @de.txt",
	"ftag tag -m ftag.model @de.conll",
	"ftok split @de.txt",
	"ftok split --bitext @bitext --side target",
}

// gathering are the uses that read all their input first.
var gathering = []use{
	"symalign align @en.txt @de.txt",
	"symalign score @forward.links @reverse.links",
	"fragfilter --sample-words 300 @projected.conll",
	"convscheme --profile @my.profile --determiner head --map-tags @tags.map --translate @lexicon en.conll",
	"fmalt train --epochs 2 -m - --dev @de-test.conll @projected.conll",
	"fmst train --epochs 1 -m - --max-sentences 20 @projected.conll",
	"fnet train --epochs 1 -m - --max-sentences 20 --text @de.txt @projected.conll",
	"fnet pick -m fnet.model -n 3 @de.txt",
	"ftag train --epochs 2 -m - @en.conll",
	"ftag jackknife --folds 2 --epochs 1 @en.conll",
	"uas @en.conll @parsed.conll",
}

func (u use) inputs() (names []string) {
	for word := range strings.FieldsSeq(string(u)) {
		if name, ok := strings.CutPrefix(word, "@"); ok {
			names = append(names, name)
		}
	}
	return names
}

// with returns the command line with the pattern, in which % is the input's name, for each input.
func (u use) with(pattern string) string {
	line := string(u)
	for _, name := range u.inputs() {
		line = strings.Replace(line, "@"+name, strings.ReplaceAll(pattern, "%", name), 1)
	}
	return line
}

func (u use) String() string { return u.with("%") }

// but returns the command line with one input replaced.
func (u use) but(name, other string) string {
	return use(strings.Replace(string(u), "@"+name, other, 1)).String()
}

func each(t *testing.T, uses []use, test func(place, use)) {
	for _, u := range uses {
		t.Run(strings.Join(strings.Fields(u.String()), "_"), func(t *testing.T) {
			t.Parallel()
			test(newPlace(t), u)
		})
	}
}
