package test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

// slow marks a test that takes seconds. It is skipped under -short, and otherwise runs beside the others.
func slow(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	t.Parallel()
}

// wrap makes a folder "spy" with induce and, beside it, a script in place of each tool. That runs the given lines
// with $real set to the tool, and then the tool itself.
func (p place) wrap(lines string) {
	p.Helper()
	p.write("wrapper", "#!/bin/bash\nreal=$(command -v \"${0##*/}\")\n"+lines+"\nexec \"$real\" \"$@\"\n")
	p.ok(`mkdir -p spy; chmod +x wrapper; cp "$(command -v induce)" spy
		for tool in ` + strings.Join(tools, " ") + `; do [ $tool = induce ] || ln -f wrapper spy/$tool; done`)
}

// sameFolders compares what two runs have published. The report names its own folder.
func (p place) sameFolders(a, b string) {
	p.Helper()
	p.ok(fmt.Sprintf("diff -r -x '.induce*' -x report.html %s %s >&2", a, b))
	p.same("sed 's|\\./"+a+"|DIR|g' "+a+"/report.html", "sed 's|\\./"+b+"|DIR|g' "+b+"/report.html")
}

const (
	// fewTrees makes a small treebank and a few corrections, to train on quickly.
	fewTrees = "convscheme -q --range :30 en.conll > few.conll; convscheme -q --range :4 de-test.conll > gold.conll\n"
	quickRun = " --source en.conll --target de.txt --forward pairs "
)

func TestARunKilledAtEveryStepGivesTheSameBytes(t *testing.T) {
	slow(t)
	p := newPlace(t)
	const flags = ` --treebank few.conll --source "$ROOT"/examples/sample/en.txt --target "$ROOT"/examples/sample/de.txt --gold gold.conll`
	p.ok(fewTrees + "induce --out calm" + flags)
	// The command that ends a step kills induce the first time that it is run, a moment after it has started its work.
	p.wrap(`case " $* " in *" -o "* | " train "*) ;; *) exec "$real" "$@" ;; esac
		if grep -qsxF -e "$*" killed; then echo "$*" >> finished; exec "$real" "$@"; fi
		echo "$*" >> killed
		(sleep 0.02; kill -KILL $PPID) > /dev/null 2>&1 &
		"$real" "$@"
		wait
		exit`)
	p.ok("for _ in $(seq 200); do if spy/induce --out killed.d" + flags + "; then exit; fi; done; exit 1")
	p.sameFolders("calm", "killed.d")
	p.same("cat finished", "cat killed")
	p.same("wc -l < killed", "find calm -name '*.done' | wc -l")
	p.prints("find killed.d -name '.treegraft-*'", "")
}

func TestAChangeRedoesOnlyWhatDependsOnIt(t *testing.T) {
	slow(t)
	p := newPlace(t)
	p.wrap(`echo "${0##*/} $*" >> log
		if [ -f full ] && [ "${0##*/}" = fmalt ]; then echo "fmalt: the disk is full" >&2; exit 1; fi`)
	const run = ": > log; spy/induce --treebank few.conll --source en.txt --target de.txt --forward pairs --out out "
	p.says(fewTrees+"touch full;"+run, 1, "the disk is full", "stopped while training fmst, and fmalt", "same command")
	p.prints("ls out", "")
	p.says("rm full;"+run+"--jobs 1 --on-error skip", 0, "steps were kept")
	p.prints("cut -d' ' -f1 log | sort", "fmalt\nfmst\nfnet\nfragfilter\n") // fmalt's pipe, and the report
	p.ok(run)
	p.prints("cat log", "")

	p.ok(`printf 'und\tX\n' > words.tsv;` + run + "--words <(cat words.tsv)")
	p.prints("grep -c 'train.*-m [^ ]*source[.]' log || :", "0\n")
	p.prints("grep -c 'fnet train.*base.fnet.model' log", "1\n")
	// A folder keeps its steps when it is moved.
	p.ok("mv out moved;" + strings.Replace(run, "--out out", "--out moved", 1) + "--words words.tsv")
	p.prints("cut -d' ' -f1,2 log", "convscheme check\nfnet report\n")
}

func TestTheDryRunsScriptGivesTheSameModels(t *testing.T) {
	slow(t)
	p := newPlace(t)
	const flags = ` --source en.conll --target="-it's \$(here).txt" --gold gold.conll --seed 3`
	p.ok(fewTrees + `cp "$ROOT"/examples/sample/de.txt "./-it's \$(here).txt"`)
	p.prints("induce --dry-run --out script"+flags+" > run.sh; ls -d script* || :", "")
	p.ok("PATH=/usr/bin:/bin sh run.sh; induce --out program" + flags)
	p.sameFolders("script", "program")
	p.ok("induce --out script --gold gold.conll")
	p.says("echo mine > script/links.zst; sh run.sh", 1, "links.zst was not made by induce")
	p.prints("cat script/links.zst", "mine\n")
}

func TestChildrenEndWithInduce(t *testing.T) {
	slow(t)
	for signal, status := range map[string]string{"TERM": "143", "INT": "130", "KILL": "137"} {
		p := newPlace(t)
		// The tool waits on a pipe for ever. It is the wrapper's child, so only the lifeline can tell it of the end.
		p.wrap(`"$real" "$@" & echo $! > tool.pid; wait; exit`)
		r := p.ok(`mkfifo endless; exec 9<> endless; set -m
			spy/induce --source en.conll --target endless --out out 9>&- &
			until [ -s tool.pid ]; do sleep 0.01; done
			induce --out out` + quickRun + `|| :
			kill -` + signal + ` $!
			wait $! || echo $?
			for _ in $(seq 500); do
				grep -qs '^State:.[^Z]' /proc/"$(cat tool.pid)"/status || { echo gone; break; }
				sleep 0.01
			done`)
		if r.out != status+"\ngone\n" || !strings.Contains(r.err, "another run is using this folder") {
			t.Error(r)
		}
	}
}

func TestATerminalShowsTheStepAndAnEstimate(t *testing.T) {
	needs(t, "script")
	t.Parallel()
	p := newPlace(t)
	p.wrap(`if [ "$1" = train ]; then sleep 1.5; exit 1; fi`)
	r := p.ok("script -qc 'spy/induce --out out" + quickRun + "' /dev/null < /dev/null")
	if !regexp.MustCompile(`step 1 of \d\d, about \d+ s left: reading the sentences`).MatchString(r.out) {
		t.Error(r)
	}
}

func TestTheScriptNeverHandsOverToItself(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.ok("mkdir first; cp " + induce + "first/induce")
	p.same(`PATH=$PWD/first:$PATH timeout 10 induce --version`, "induce --version")
	p.says(`PATH=$PWD/first:/usr/bin:/bin timeout 10 induce --version`, 1, "go install")
	p.says(`mkdir alone; cp "$(command -v induce)" alone; PATH=/usr/bin:/bin alone/induce --out out`+quickRun, 1,
		"convscheme is neither beside induce nor on PATH")
}

func TestInducesUsageErrors(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	for flags, want := range map[string]string{
		quickRun:                                   "give --out",
		"--out out --source en.conll":              "give --source and --target",
		"--out out --gold a --words b":             "a second round takes only --gold",
		"--out out --tokenize maybe" + quickRun:    "--tokenize",
		"--out out --words a --words b" + quickRun: "--words is given twice",
		"--out out --bitext bitext --columns 1,1":  "two different columns",
		"--out out --target de.conll" + quickRun:   "--target is given twice",
	} {
		p.says("induce "+flags, 2, want)
	}
}

func TestInduceDoesNotWarnOfItsOwnRareTags(t *testing.T) {
	slow(t)
	p := newPlace(t)
	// The listed word is only in the last sentence, which has no links. So no parser is trained on its tag.
	p.ok(`(cat en.conll; printf '1\tHm\t_\tNOUN\tNOUN\t_\t0\troot\t_\t_\n\n') > source.conll
		(cat de.txt; echo der Mann Hmhm) > target.txt
		(cat pairs; printf '\t\n') > links
		printf 'und\tCCONJ\nHmhm\tSYM\n' > words.tsv`)
	r := p.says(induce+"--source source.conll --target target.txt --forward links --words words.tsv --out out", 0)
	if strings.Contains(r.err, "warning") {
		t.Error(r)
	}
	p.says("fmst parse -m out/fmst.model out/target.conll.zst > parsed", 0, "never seen the tag SYM")
}
