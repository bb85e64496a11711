package test

import (
	"regexp"
	"strings"
	"testing"

	"treegraft/internal/nn/encoder/encodertest"
)

// These train teachers on the sample. One reads German, and calls subjects by a name that projection cannot give.
// The other knows only words that are in neither language.
const (
	germanTeacher = `fnet train -q --epochs 40 -m german.model <(sed 's/nsubj/csubj/' projected.conll de-test.conll)` + "\n"
	lostTeacher   = `awk -F'\t' -v OFS='\t' 'NF { $2 = "w" $1; $7 = $1 - 1; $8 = $1 == 1 ? "root" : "dep" } 1' en.conll |
		fnet train -q --epochs 3 -m lost.model` + "\n"
	countSubjects = " de.txt | awk '$8 == \"csubj\" { n++ } END { print (n > 50) }'"
)

func TestATeacherThatReadsTheLanguageNeedsNoSource(t *testing.T) {
	slow(t)
	p := newPlace(t)
	p.ok(germanTeacher + `convscheme --format text de-test.conll | tr '\n' ' ' > more.txt; head -n 70 de.txt > target.txt
		printf 'und\tX\ndie\tSYM\n' > words.tsv`)
	r := p.says("induce --teacher german.model --target target.txt --text more.txt --words words.tsv --out out", 0,
		"the teacher reads this language", "learn from its trees", "teacher.model is more accurate")
	if strings.Count(r.err, "the list overrules") != 1 {
		t.Error(r)
	}
	parsesRawText(p, r.out, 70)
	p.prints("fnet parse -m out/fnet.model"+countSubjects, "1\n")
	p.prints("convscheme out/taught.conll.zst | grep -c '^1\t'", "90\n") // the target, and the further text
	p.says("fnet train --epochs 1 -m again.model out/taught.conll.zst", 0, "words with alternatives")
	p.prints("echo Hund und Katze | ftag tag -m out/ftag.model | cut -f2,4 | grep ^und", "und\tX\n")
	p.ok("grep -q 'the teacher reads this language' out/report.html; fnet pick -m out/fnet.model out/target.conllu.zst")

	p.ok("sed 's/\tobj\t/\tobj:mine\t/' de-test.conll > gold.conll")
	p.says("induce --out out --gold gold.conll", 0, "the teacher reads this language", "cross-validated on 20")
	for _, model := range []string{"teacher.model", "fnet.model"} {
		p.scores("fnet parse -m out/"+model+" gold.conll | uas --json gold.conll", "las", 90, 100)
	}
	// A run without the teacher leaves none that a later round could take for its own.
	p.prints("induce --out out"+quickRun+"> /dev/null; ls out | grep -c 'teacher\\|taught\\|verdict' || :", "0\n")
}

func TestProjectionJudgesTheTeacher(t *testing.T) {
	slow(t)
	p := newPlace(t)
	p.ok(germanTeacher + lostTeacher)
	p.says("induce --teacher german.model --out both"+quickRun, 0, "it agrees with", "both its trees and the projected ones")
	p.prints("fnet parse -m both/fnet.model"+countSubjects, "1\n")

	r := p.says("induce --teacher lost.model --out projected"+quickRun, 0, "cannot read", "the projected trees alone")
	if strings.Contains(r.err, "teacher.model") {
		t.Error(r)
	}
	p.ok("induce --out plain" + quickRun + "; cmp plain/fnet.model projected/fnet.model; test ! -e projected/teacher.model")
}

func TestATeacherThatCannotReadStopsTheRun(t *testing.T) {
	p := withEncoder(t, encodertest.XLMRoberta)
	p.ok("fnet train -q --encoder encoder --epochs 1 -m teacher.model de-test.conll")
	p.says("induce --teacher teacher.model --target de.txt --out out", 1, "de.txt", "translations are needed", "--force")
	// The sentences have been encoded once, for both steps that read them.
	p.prints("ls out/.induce-steps/vectors | wc -l; ls out", "1\n")
	p.says("induce --teacher teacher.model --source en.txt --target de.txt --out out", 1, "cannot read the source, en.txt")
	p.says("induce --teacher fmst.model --target de.txt --out out", 1, "fmst.model: this is a model for fmst")
	p.says("induce --teacher teacher.model --target de.txt --text en.txt --out out", 1, "en.txt: this seems to be in another language")
}

func TestTheTeacherParsesTheSource(t *testing.T) {
	slow(t)
	p := newPlace(t)
	p.ok("fnet train -q --epochs 40 -m english.model en.conll")
	p.ok("induce --dry-run --teacher english.model --source en.txt --target de.txt --forward pairs --out out | sh")
	p.scores("uas --json en.conll out/source.conll.zst", "las", 90, 100)
	p.scores("fnet parse -m out/fnet.model de-test.conll | uas --json de-test.conll", "uas", 70, 100)
}

func TestExperimentPrintsTheTeachersTable(t *testing.T) {
	slow(t)
	p := newPlace(t)
	p.ok(germanTeacher + `fnet train -q --epochs 40 -m english.model en.conll; mkdir -p data/de
		cp en.txt data/de/source.txt; cp de.txt data/de/target.txt; cp de-test.conll data/de/test.conllu
		convscheme --range :2 de-test.conll > data/de/gold50.conllu; mkdir -p more/de; cp en.conll more/de/second`)
	r := p.ok(`"$ROOT"/scripts/experiment --teacher german.model --source-model english.model --data data --further more --out results`)
	p.ok("grep -q more/de/second results/de/weights.tsv")
	last := p.ok(`fnet parse -m results/de/teacher.model de-test.conll | uas --punct-tag PUNCT de-test.conll |
		awk '/Unlabeled/ { printf "%.1f", $(NF - 1) }'`).out
	if !regexp.MustCompile(`\n\| de \| yes \|( [\d.]+ / [\d.]+ \|){3} ` + last + ` / [\d.]+ \|\n$`).MatchString(r.out) {
		t.Error(last, r)
	}
}
