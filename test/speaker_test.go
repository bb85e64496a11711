package test

import (
	"html"
	"regexp"
	"strings"
	"testing"
)

// oldFolder is a run's folder of format 1, as release 1d48c11 wrote it for the sample.
// To keep it small, that release's tiny network stands in for both of its own.
const oldFolder = `cp -R "$ROOT"/test/testdata/run1 out; cp fnet.model out; cp fnet.model out/base.fnet.model` + "\n"

func TestAFolderOfFormat1TakesASecondRoundAndAFullRun(t *testing.T) {
	slow(t)
	p := newPlace(t)
	p.ok(oldFolder + "echo mine > out/notes; cp -R out before; sed 's/nsubj/nsubj:mine/' de-test.conll > gold.conll")
	p.says("induce --out out --gold gold.conll", 0, "cross-validated on")
	p.scores("fnet parse -m out/fnet.model gold.conll | uas --json gold.conll", "las", 90, 100)
	p.prints("diff -rq before out | grep -v '^Only in out' | cut -d' ' -f4 || :",
		"out/.induce\nout/fnet.model\nout/ftok.model\nout/report.html\n")
	p.ok("cmp before/ftok.model out/base.ftok.model; fnet pick -m out/fnet.model out/target.conllu.zst | grep Gloss=")

	p.says("induce --out out"+quickRun, 0, "corrected earlier are left out", "--gold ./out/corrections/001-gold.conll")
	p.ok("for file in before/*; do test -s out/${file##*/}; done; cmp gold.conll out/corrections/001-gold.conll")
	p.prints("cat out/notes", "mine\n")
}

// The commands are those of the report's page, and are given twice, as by one who has lost their place.
func TestTheReportsCommandsNeverLoseCorrections(t *testing.T) {
	slow(t)
	p := newPlace(t)
	p.ok("induce --out out" + quickRun)
	var commands []string
	for _, block := range regexp.MustCompile(`(?s)<pre>(.*?)</pre>`).FindAllStringSubmatch(p.read("out/report.html"), -1)[1:] {
		commands = append(commands, strings.Split(html.UnescapeString(block[1]), "\n")...)
	}
	pick, teach, pickMore, teachBoth, listWords := commands[0], commands[1], commands[2], commands[3], commands[4]
	pickMore = strings.Replace(pickMore, "-n 50", "-n 15", 1)
	p.ok(strings.Replace(pick, "-n 50", "-n 15", 1) + "; " + listWords)

	// The speaker has not started yet.
	p.says(teach, 0, "round1.conllu:1: the 15 sentences from here to line", "no estimate of accuracy")
	p.ok("sed -i.untouched 's/\troot\t/\troot:mine\t/' round1.conllu; cp round1.conllu work")
	if r := p.says(teach, 0, "cross-validated on 15"); strings.Contains(r.err, "warning") {
		t.Error(r)
	}
	p.ok(pickMore)
	p.says(teachBoth, 0, "round2.conllu:1: the 15 sentences", "cross-validated on 15")
	p.prints("grep -h -e '^# sent_id' -e '^# text =' round1.conllu round2.conllu | sort | uniq -d", "")

	for _, again := range []string{pick, pickMore, listWords} {
		p.says(again, 1, "exists already")
	}
	p.says("fnet pick -m out/fnet.model --except work -o work de.txt", 2, "would be lost")
	p.ok(`cmp work round1.conllu; cd out/corrections
		cmp 001-round1.conllu ../../round1.conllu.untouched; cmp 002-round1.conllu ../../work; cmp 003-* ../../round2.conllu`)
}

func TestASecondRoundTeachesTheTokenizer(t *testing.T) {
	slow(t)
	p := newPlace(t)
	// The speaker takes "im" for two words. Their trees come through a pipe.
	p.ok(oldFolder + `convscheme -q --range :2 de-test.conll > two.conll
		for noun in Haus Garten Wald; do
			printf '# text = im %s\n1-2\tim\t_\t_\t_\t_\t_\t_\t_\t_\n' $noun
			printf '%s\t%s\t_\t%s\t_\t_\t%s\t%s\t_\t_\n' 1 in ADP 3 case 2 dem DET 3 det 3 $noun NUON 0 root
			echo
		done > split.conllu`)
	const split = "echo Er ist im Park. | ftok split -m out/ftok.model"
	p.says("induce --out out --gold two.conll --gold <(cat split.conllu)", 0, `:5: the tag "NUON" may be a slip for "NOUN"`)
	p.prints(split, "Er ist in dem Park .\n")
	p.ok("cmp split.conllu out/corrections/002-gold.conllu")
	// Each round starts from the full run's tokenizer.
	p.says("induce --out out --gold two.conll", 0, "3 sentences that were corrected earlier")
	p.prints(split, "Er ist im Park .\n")
}

func TestASecondRoundSaysWhatItCannotUse(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	const round = "induce --out out --gold de-test.conll --dry-run"
	p.ok(oldFolder + "echo mine > out/ftok.model")
	p.says(round+" --teacher fnet.model", 0, "--teacher has no effect", "is not the one that induce made")
	// A second checksum for a result is the mark of a run that was cut off while it replaced that.
	p.says("echo base.fnet.model 1 1 >> out/.induce; "+round, 1, "cut off just before its end")
}

func TestTheReportCountsThePairsThatTheRunLeftOut(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	r := p.ok(`convscheme -q --range :40 projected.conll > trained.conll
		fnet report -m fnet.model --source en.conll --projected projected.conll --links pairs --trained-on trained.conll`)
	if !strings.Contains(r.err, "68 of 108 pairs are left out") {
		t.Error(r)
	}
}

func TestAWordListThatContradictsCommonWordsIsNamed(t *testing.T) {
	t.Parallel()
	p := newPlace(t)
	p.write("dictionary.tsv", "The\tSCONJ\nand\tCCONJ\n")
	if r := p.says("ftag train --words dictionary.tsv -m new en.conll", 0, "the (listed as SCONJ, but DET"); strings.Contains(r.err, "CCONJ") {
		t.Error(r)
	}
}
