package test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	kit "treegraft/internal/testkit"
)

const induce = `"$ROOT"/scripts/induce `

func TestDemo(t *testing.T) {
	needs(t, "git")
	slow(t)
	p := newPlace(t)
	// fnet.model learns from nothing but the projected trees, so this score is theirs.
	want := regexp.MustCompile(`(?s)tokenizing the target.*Unlabeled attachment score: .* = [6-9]\d\..*model-labelled`)
	if r := p.ok(`"$ROOT"/scripts/demo 2>&1`); !want.MatchString(r.out) {
		t.Error(r)
	}
	// The second treebank has its sentences in the opposite order.
	p.ok(`mkdir UD_English-PUD UD_German-PUD
		convscheme --format conllu en.conll > UD_English-PUD/x_pud-ud-test.conllu
		fragfilter --fill random projected.conll | convscheme --format conllu |
			awk -v RS= '{ all = $0 "\n\n" all } END { printf "%s", all }' > UD_German-PUD/x_pud-ud-test.conllu
		for side in UD_*; do
			(cd $side; git init -q; git add .; git -c user.name=test -c user.email=test@example.org commit -qm data)
		done`)
	want = regexp.MustCompile(`(?s)Unlabeled attachment score: .* = [5-9]\d\..*86 translations`)
	if r := p.ok(`TREEGRAFT_UD_URL="file://$PWD" "$ROOT"/scripts/demo de`); !want.MatchString(r.out) {
		t.Error(r)
	}
}

func TestExperiment(t *testing.T) {
	slow(t)
	p := newPlace(t)
	const run = `"$ROOT"/scripts/experiment --k 3 --words 300 --out out `
	r := p.ok(run + "--source en.conll --target de.conll --links pairs --test de-test.conll --methods strict,direct --parsers 'fmalt,fmst --order 1'")
	want := p.ok(`uas --punct-tag PUNCT de-test.conll out/direct.parser2.* | awk '/^mean/ { m = $2 } /^standard/ { printf "%.1f ± %.1f", m, $3 }'`).out
	if !regexp.MustCompile(`\| direct \| \d+ \| .* \| ` + want + ` \| <?[01]\.\d+ \|\n$`).MatchString(r.out) {
		t.Error(want, r)
	}
	p.prints(run+"--treebank en.conll --test en.conll --removed 0,0.9 --parsers fmalt | awk 'NR == 3 { whole = $6 } NR == 4 { print $2, $6 < whole - 5 }'", "0.9 1\n")
}

func TestSpread(t *testing.T) {
	needs(t, "parallel")
	slow(t)
	p := newPlace(t)
	const spread = `"$ROOT"/scripts/spread --like de.txt --slices 5 --dir 'the $work' `
	for _, line := range []string{"ftag tag -m ftag.model de.txt", "symalign align -m symalign.model en.txt de.txt", project + "--method strict pairs"} {
		p.same(spread+"-- "+line, line)
	}
	// The first try at slice 3 fails.
	p.write("flaky", "#!/bin/sh\ncase \"$*\" in *45:66*) [ -f again ] || { touch again; echo lost the node >&2; exit 1; } ;; esac\necho >> runs\nexec fmst \"$@\"\n")
	const parse = " parse -m fmst.model de.conll"
	if r := p.says("chmod +x flaky; "+spread+"-- ./flaky"+parse, 1, "slice 3 failed: lost the node"); r.out != "" {
		t.Error(r)
	}
	p.ok(spread + "--only 3 -- ./flaky" + parse)
	p.same(spread+"-- ./flaky"+parse, "fmst"+parse)
	p.prints("cat runs", "\n\n\n\n\n")
}

// The manual's sh blocks run in order, one page at a time, on the sample under the names that the pages use.
func TestTheManualsCommands(t *testing.T) {
	slow(t)
	const names = `ln -s "$ROOT"/scripts "$ROOT"/examples .; mkdir moses
		gzip < forward.A3 > forward.A3.final.gz; gzip < reverse.A3 > reverse.A3.final.gz
		cp en.conll train.conll; cp en.conll gold.conll; cp de-test.conll test.conll; cp de-test.conll dev.conll; cp forward.links gold.links
		for run in a1 a2 a3 b1 b2 b3; do fragfilter --drop-arcs 0.1 --seed $(cksum <<< $run | cut -d' ' -f1) gold.conll > $run.conll; done
		`
	pages, _ := filepath.Glob(filepath.Join(kit.Root(), "docs", "*.md"))
	ran := 0
	for _, page := range pages {
		text, _ := os.ReadFile(page)
		script := ""
		for _, block := range regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(string(text), -1) {
			script += block[1]
		}
		if script != "" {
			ran++
			t.Run(filepath.Base(page), func(t *testing.T) {
				if t.Parallel(); strings.Contains(script, "spread") {
					needs(t, "parallel")
				}
				newPlace(t).ok(names + script)
			})
		}
	}
	if ran < len(tools) {
		t.Errorf("only %d pages have commands", ran)
	}
}

func TestEveryFlagIsInTheManual(t *testing.T) {
	p := newPlace(t)
	for _, tool := range tools {
		manual := p.ok(`cd "$ROOT"/docs; cat common.md ` + tool + ".md").out
		for _, flag := range regexp.MustCompile(`--[a-z-]+`).FindAllString(p.ok(tool+" --completions fish").out, -1) {
			if !strings.Contains(manual, flag) {
				t.Errorf("the manual lacks %s %s", tool, flag)
			}
		}
	}
}
