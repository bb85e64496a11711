package test

import (
	"strings"
	"testing"
)

// parsesRawText runs the command that induce printed, on the sample's test sentences as running text.
func parsesRawText(p place, printed string, least float64) {
	p.Helper()
	p.ok(`convscheme --format text de-test.conll | sed 's/ \([.,?!]\)/\1/g; G' > TEXT`)
	p.scores(strings.TrimSpace(printed)+" | uas --like conll18 --json de-test.conll", "uas", least, 100)
}

func TestInduce(t *testing.T) {
	const raw = `"$ROOT"/examples/sample/`
	for name, flags := range map[string]string{
		"parsed source, ready links": "--source en.conll --target de.conll --forward forward.A3 --reverse reverse.A3",
		"text and a tagged corpus":   "--treebank en.conll --source <(cat en.txt) --target de.txt --tagged de.conll",
		"a raw bitext":               "--treebank=en.conll --bitext <(paste " + raw + "en.txt " + raw + "de.txt)",
	} {
		t.Run(name, func(t *testing.T) {
			if strings.Contains(flags, "--treebank") {
				slow(t)
			}
			p := newPlace(t)
			r := p.says("cp "+induce+"copy; ./copy "+flags+` --out 'my "$out" dir'`, 0, "induce: projecting the trees")
			if tokenized := strings.Contains(r.err, "induce: tokenizing the target"); tokenized != (name == "a raw bitext") {
				t.Error(r)
			}
			parsesRawText(p, r.out, 55)
			p.scores("fmalt parse -m my*dir/fmalt.model de-test.conll | uas --json de-test.conll", "uas", 60, 100)
			p.prints("convscheme --format text my*dir/projected.conll.zst", p.read("de.txt"))
		})
	}
}

func TestInduceDependsOnTheLinks(t *testing.T) {
	slow(t)
	p := newPlace(t)
	const run = induce + "--source en.conll --target de.txt "
	const score = "fnet parse -m out/fnet.model de-test.conll | uas --json de-test.conll"
	p.ok(run + "--forward pairs --out out")
	p.scores(score, "uas", 75, 100)
	// Each word is linked to the one at the same distance from the other end.
	p.ok(`paste en.txt de.txt | awk -F'\t' '{ n = split($1, s, " "); m = split($2, t, " ")
		for (i = 0; i < n && i < m; i++) printf "%d-%d ", i, m - 1 - i; print "" }' > mirrored`)
	p.ok(run + "--forward mirrored --out out")
	p.scores(score, "uas", 0, 45)
	p.says(run+"--forward <(sed 's/.*//' pairs) --out out", 1, "links", "stopped while checking")
}

func TestInduceLearnsFromASpeaker(t *testing.T) {
	slow(t)
	p := newPlace(t)
	// The speaker's conventions are not the source's, and some of their trees are partial.
	p.ok(`sed 's/nsubj/nsubj:mine/; s/PRON/PRO/g' de-test.conll | fragfilter --drop-arcs 0.2 > gold.conll
		printf 'und\tX\n' > words.tsv`)
	p.ok(induce + "--source en.conll --target de.txt --forward pairs --words words.tsv --out out; cp -R out before")
	const parse = "convscheme --format text de-test.conll | fnet parse -m out/fnet.model | "
	p.prints(parse+"grep -c nsubj:mine || :", "0\n")
	p.prints("echo Hund und Katze | ftag tag -m out/ftag.model | cut -f2,4 | grep ^und", "und\tX\n")

	r := p.says(induce+"--out out --gold gold.conll", 0, "corrected sentences")
	if strings.Contains(r.err, "aligning") {
		t.Error(r)
	}
	p.scores(parse+"uas --json gold.conll", "las", 90, 100)
	p.prints("diff -rq -x .induce-steps -x corrections before out | cut -d' ' -f4 || :", "out/.induce\nout/fnet.model\nout/ftok.model\nout/report.html\n")
	p.says(induce+"--out nowhere --gold gold.conll", 1, "no finished run")
}

func TestInduceKeepsProjectedTagsThatTheListAllows(t *testing.T) {
	slow(t)
	p := newPlace(t)
	// The corpus stands twice, with another tag for "and" in the second copy. No tagger could tell the copies apart.
	p.ok(`awk -F'\t' -v OFS='\t' '$2 == "and" { $4 = $5 = "INTJ" } 1' en.conll | cat en.conll - > source.conll
		cat de.txt de.txt > target.txt
		cat pairs pairs > links
		printf 'und\tCCONJ INTJ\n' > words.tsv`)
	p.ok(induce + "--source source.conll --target target.txt --forward links --words words.tsv --out out")
	p.ok("projdep --source source.conll --target target.txt --project-tags --keep-all -o projected.conll links")
	const compare = `paste <(cut -f2,4 projected.conll) <(convscheme out/target.conll.zst | cut -f4) |
		awk '$1 == "und" && ($2 == "CCONJ" || $2 == "INTJ") { print $2, $3 }' | sort -u`
	p.prints(compare, "CCONJ CCONJ\nINTJ INTJ\n")
}

func TestAFullRunWithCorrectionsTrainsANewNetwork(t *testing.T) {
	slow(t)
	p := newPlace(t)
	// The speaker has a label of their own, and a tag set that shares nothing with the source's.
	p.ok(`awk -F'\t' -v OFS='\t' 'NF { $4 = $5 = tolower($4); sub(/nsubj/, "nsubj:mine") } 1' de-test.conll > gold.conll`)
	p.says(induce+"--source en.conll --target de.txt --forward pairs --gold gold.conll --out out", 0, "gold.conll: its tags")
	const parse = "convscheme --format text de-test.conll | fnet parse -m "
	p.scores(parse+"out/fnet.model | uas --json gold.conll", "las", 90, 100)
	p.scores(parse+"out/fnet.model | uas --json gold.conll", "tags", 90, 100)
	// The report scores the corrections with the base model, which must not have seen them.
	p.prints(parse+"out/base.fnet.model | grep -c nsubj:mine || :", "0\n")
	// A second round repeats all but that last step.
	p.ok("cp out/fnet.model full.model; " + induce + "--out out --gold gold.conll")
	p.says("cmp full.model out/fnet.model >&2", 1, "differ")
}

func TestInduceReusesASourceModel(t *testing.T) {
	slow(t)
	p := newPlace(t)
	const sides = "--source en.txt --target de.txt --forward pairs "
	p.ok("sed 's/nsubj/nsubj:sub/' en.conll > subtypes.conll; " + induce + sides + "--treebank subtypes.conll --out first")
	p.prints("convscheme first/projected.conll.zst | grep -c nsubj: || :", "0\n")
	p.ok("test -f first/source.fmst.model -a -f first/source.ftag.model")
	r := p.ok(induce + sides + "--source-model first/source.fnet.model --out second")
	if strings.Contains(r.err, "for the source language") {
		t.Error(r)
	}
	p.same("convscheme second/projected.conll.zst", "convscheme first/projected.conll.zst")
	p.says(induce+sides+"--source-model <(cat first/source.fnet.model) --out second", 0, "steps were kept")
	p.says(induce+"--source de.txt --target en.txt --source-model first/source.fnet.model --out third", 1, "seem swapped")
}

func TestInduceStopsBeforeTraining(t *testing.T) {
	p := newPlace(t)
	p.ok("head -n 9 de.txt > short.txt")
	p.says(induce+"--source en.conll --target short.txt --out out", 1, "short.txt", "stopped while checking")
	p.says(induce+"--source en.txt --target de.txt --out out", 1, "--treebank")
	p.says(induce+"--source en.conll --target en.txt --out out", 1, "same", "--force")
	p.says(induce+"--source en.txt --target de.txt --source-model fmst.model --out out", 1, "fmst.model", "checking")
	p.says(induce+"--source en.conll --sauce x", 2, "--sauce")
	p.prints("ls -A out", "")
}

func TestInduceNamesTheUsersFileWhereTheSidesSlip(t *testing.T) {
	p := newPlace(t)
	p.ok("(tail -n +8 de.txt; head -n 7 de.txt) > 'my shifted.txt'")
	p.says(induce+"--source en.conll --target 'my shifted.txt' --out out", 1, ": my shifted.txt: ", "translations", "--force")
}

func TestInduceNamesTheUsersFileWhereItsWordsAreRough(t *testing.T) {
	slow(t)
	p := newPlace(t)
	p.ok("sed 's/.*/我们是学生。/' de.txt > unspaced.txt")
	// What becomes of such a run does not matter here.
	p.says(induce+"--source en.conll --target unspaced.txt --out out || :", 0, "warning: unspaced.txt: this script has no spaces")
}

func TestInduceLeavesTheUsersFilesAlone(t *testing.T) {
	p := newPlace(t)
	p.ok("mkdir out; convscheme -o out/source.conll.zst en.conll; cp out/source.conll.zst mine")
	p.says(induce+"--source out/source.conll.zst --target de.conll --out out", 1, "out/source.conll.zst", "not made by induce")
	p.prints("cmp mine out/source.conll.zst; ls -A out", "source.conll.zst\n")
}
