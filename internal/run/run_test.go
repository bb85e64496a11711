//go:build unix

package run

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	kit "treegraft/internal/testkit"
)

// upper is a stand-in tool: upper IN OUT. It logs its output's name, and warns if the input has a question mark.
const upper = `#!/bin/sh
basename "$2" >> "$(dirname "$0")/log"
if grep -q '?' "$1"; then echo "upper: warning: $1:3: a doubt" >&2; fi
if grep -q '!' "$1"; then exit 3; fi
tr a-z A-Z < "$1" > "$2"
`

type silent struct{}

func (silent) Logf(string, ...any)      {}
func (silent) Progressf(string, ...any) {}

type bench struct {
	*testing.T
	dir      string
	folder   *Folder
	settings Settings
	messages []string
}

func newBench(t *testing.T) *bench {
	b := &bench{T: t, dir: t.TempDir()}
	b.folder = NewFolder(filepath.Join(b.dir, "out"))
	b.must(os.WriteFile(b.path("upper"), []byte(upper), 0o777))
	b.must(b.folder.Lock())
	t.Cleanup(b.folder.Unlock)
	b.write("a", "one")
	b.write("b", "two")
	return b
}

func (b *bench) must(err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

func (b *bench) path(name string) string { return filepath.Join(b.dir, name) }
func (b *bench) write(name, text string) { b.must(os.WriteFile(b.path(name), []byte(text), 0o666)) }

func (b *bench) read(name string) string {
	text, _ := os.ReadFile(b.path(name))
	return string(text)
}

// run does a → a1 → a2 and b → b1, and returns the steps that it really did.
func (b *bench) run() (did string, err error) {
	step := func(in, out string) Step {
		return Step{Title: "making " + out, Pipe: []Command{Tool("upper").On(in).Writing("", b.folder.Work(out))}}
	}
	b.write("log", "")
	b.messages = nil
	runner := Runner{
		Settings: b.settings, Tools: Tools{Beside: b.dir}, Console: silent{},
		Relay:   func(line string) { b.messages = append(b.messages, line) },
		Aliases: []Alias{{Copy: b.folder.Work("a1"), Name: "mine"}},
	}
	err = runner.Do([]Step{step(b.path("a"), "a1"), step(b.folder.Work("a1"), "a2"), step(b.path("b"), "b1")}, true)
	return strings.Join(strings.Fields(b.read("log")), " "), err
}

func (b *bench) does(want string) {
	b.Helper()
	if did, err := b.run(); did != want || err != nil {
		b.Errorf("did %q, want %q; %v", did, want, err)
	}
}

func TestOnlyWhatDependsOnAChangeIsDoneAgain(t *testing.T) {
	b := newBench(t)
	b.does("a1 a2 b1")
	b.does("")
	b.write("a", "three")
	b.does("a1 a2")
	b.write("a", "THREE") // which gives the same a1
	b.does("a1")
	b.write("out/"+workName+"/a2", "damaged")
	b.does("a2")
	b.write("out/"+workName+"/b1"+recordSuffix, "{cut")
	b.does("b1")
	b.settings.Jobs, b.settings.SkipErrors = 7, true
	b.does("")
	b.settings.Seed = 2
	b.does("a1 a2 b1")
}

func TestAFailureKeepsWhatWasFinished(t *testing.T) {
	b := newBench(t)
	b.write("b", "fail!")
	_, err := b.run()
	failure, _ := errors.AsType[*toolError](err)
	if failure == nil || failure.ChildStatus() != 3 || !strings.Contains(err.Error(), "stopped while making b1") {
		t.Error(err)
	}
	b.write("b", "mended")
	b.does("b1")
}

func TestWarningsAreRepeatedAndNameTheUsersFile(t *testing.T) {
	b := newBench(t)
	b.write("a", "why?")
	b.settings.SkipErrors = true
	for _, steps := range []string{"a1 a2 b1", ""} {
		b.does(steps)
		if len(b.messages) != 2 || b.messages[1] != "upper: warning: mine: a doubt" {
			t.Errorf("%q", b.messages)
		}
	}
	// What was skipped then must stop the run now.
	b.settings.SkipErrors = false
	b.does("a1 a2")
}

func TestAFoldersDigestCoversNamesAndContent(t *testing.T) {
	b := newBench(t)
	b.must(os.MkdirAll(b.path("books/old"), 0o777))
	b.write("books/old/ruth", "text")
	first := digest(b.path("books"))
	b.write("books/old/ruth", "other")
	second := digest(b.path("books"))
	b.must(os.Rename(b.path("books/old/ruth"), b.path("books/old/joel")))
	if first == second || second == digest(b.path("books")) || digest("/dev/null") != "" {
		t.Error("a change went unseen")
	}
}

func TestOneRunAtATime(t *testing.T) {
	b := newBench(t)
	b.does("a1 a2 b1")
	b.write("out/"+workName+"/"+draftPrefix+"left", "by a kill")
	other := NewFolder(b.path("out"))
	if err := other.Lock(); err == nil || !strings.Contains(err.Error(), "another run") {
		t.Fatal(err)
	}
	b.folder.Unlock()
	b.must(other.Lock())
	defer other.Unlock()
	if b.read("out/"+workName+"/"+draftPrefix+"left") != "" {
		t.Error("the draft is still there")
	}
}

func TestCksumIsPOSIXs(t *testing.T) {
	b, rng := newBench(t), kit.Rand(1)
	for _, size := range []int{0, 1, 255, 256, 70000} {
		content := make([]byte, size)
		for i := range content {
			content[i] = byte(rng.Uint32())
		}
		b.write("a", string(content))
		peer := exec.Command("cksum")
		peer.Stdin = strings.NewReader(string(content))
		want, err := peer.Output()
		b.must(err)
		if got, _ := cksum(b.path("a")); got+"\n" != string(want) {
			t.Errorf("%d bytes: %q, want %q", size, got, want)
		}
	}
}

func TestPublishingReplacesOnlyItsOwnFiles(t *testing.T) {
	b := newBench(t)
	results := []Result{{"x", b.path("a")}, {"y", b.path("b")}}
	b.must(b.folder.Publish(results))
	b.write("a", "new")
	b.write("out/y", "the user's")
	if err := b.folder.Publish(results); err == nil || b.read("out/x")+b.read("out/y") != "onethe user's" {
		t.Error(err)
	}
	b.must(b.folder.Publish(results[:1]))
	if b.read("out/x") != "new" || b.folder.Owns("y") || b.folder.HalfPublished("x") {
		t.Error(b.read("out/" + listName))
	}
}

func TestPublishingThatWasCutOffCanBeFinished(t *testing.T) {
	b := newBench(t)
	b.must(b.folder.Publish([]Result{{"x", b.path("a")}, {"y", b.path("a")}}))
	// The second move fails, since both results are staged under one name.
	if err := b.folder.Publish([]Result{{"x", b.path("b")}, {"x", b.path("b")}, {"y", b.path("b")}}); err == nil {
		t.Fatal("the publishing was not cut off")
	}
	if b.read("out/x")+b.read("out/y") != "twoone" || !b.folder.HalfPublished("y") {
		t.Error(b.read("out/" + listName))
	}
	b.must(b.folder.Publish([]Result{{"x", b.path("b")}, {"y", b.path("b")}}))
	if b.read("out/y") != "two" || b.folder.HalfPublished("x", "y") {
		t.Error(b.read("out/" + listName))
	}
}

func TestEachSetOfCorrectionsIsKeptOnce(t *testing.T) {
	b := newBench(t)
	for _, text := range []string{"first", "second", "first"} {
		b.write("a", text)
		_, err := b.folder.KeepCorrections([]string{b.path("a"), b.path("b")})
		b.must(err)
	}
	var got []string
	for _, path := range b.folder.Corrections() {
		got = append(got, filepath.Base(path), b.read("out/corrections/"+filepath.Base(path)))
	}
	if fmt.Sprint(got) != "[001-a first 002-b two 003-a second]" {
		t.Error(got)
	}
}

func TestCorrectionsDoNotReplaceAUsersLink(t *testing.T) {
	b := newBench(t)
	link := b.path("out/corrections/001-a")
	b.must(os.MkdirAll(filepath.Dir(link), 0o777))
	b.must(os.Symlink(b.path("b"), link))
	if _, err := b.folder.KeepCorrections([]string{b.path("a")}); err == nil || b.read("out/corrections/001-a") != "two" {
		t.Errorf("the link was replaced, or nothing was said: %v", err)
	}
}

func TestTheEstimateFollowsTheClock(t *testing.T) {
	now := time.Now()
	p := progress{steps: []Step{{Seconds: 100}, {Title: "aligning", Seconds: 100}, {Seconds: 200}}, last: true, current: 1, began: now}
	// The first step took three times as long as was guessed.
	p.expected, p.taken = 100, 310
	if got := p.line(now.Add(time.Minute)); got != "step 2 of 3, about 14 min left: aligning" {
		t.Error(got)
	}
	if late := p.secondsLeft(1000); late <= 3*200 {
		t.Errorf("a step that overruns leaves only %.0f s", late)
	}
}

func TestOnlyWarningsWithThePhraseAreHushed(t *testing.T) {
	const warning, failure = "upper: warning: a:3: a doubt", "upper: a:3: a doubt"
	hushing := Tool("upper").Hushing("a doubt")
	if !hushing.hushes(warning) {
		t.Error("the warning is shown")
	}
	if hushing.hushes(failure) || hushing.hushes("upper: warning: a:3: another") || Tool("upper").hushes(warning) {
		t.Error("too much is hidden")
	}
}
